"""Confidence intervals of a given width."""
