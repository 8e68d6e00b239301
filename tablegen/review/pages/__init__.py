"""Reading the pages of an HTML or a PDF, and holding their figures to the results that the file carries."""
