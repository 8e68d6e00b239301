"""A verdict on each figure of a table that someone typed in."""
