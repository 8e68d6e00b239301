"""Exact sample-size tables from a grid of assumptions."""

__version__ = "0.1.0"
