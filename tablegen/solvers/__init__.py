"""The ways to find an unknown. A method holds one solver for each, with that solver's own settings."""
