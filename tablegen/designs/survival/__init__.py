"""Tests of times to an event."""
