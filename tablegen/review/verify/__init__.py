"""A stored build against the config inside it."""
