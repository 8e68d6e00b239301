"""Interim analyses: the wrapper that gives them to a design, and the look-up table of their bounds."""
