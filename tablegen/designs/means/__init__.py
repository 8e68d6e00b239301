"""Tests of one or two means."""
