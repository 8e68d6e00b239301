"""A grid's results as tables, with their notes."""
