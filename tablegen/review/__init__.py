"""Checking what exists: diff, audit, verify and validate."""
