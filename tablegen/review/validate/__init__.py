"""This installation against figures that were computed elsewhere."""
