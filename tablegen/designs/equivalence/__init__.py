"""Two one-sided tests of equivalence."""
