"""Reading tables that people typed in: a file's cells, their headers, and the cases that they state."""
