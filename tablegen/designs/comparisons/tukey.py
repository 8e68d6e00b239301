"""Tukey's comparisons of all pairs, by the studentised range."""

from tablegen.designs.comparisons import _pairwise
from tablegen.numerics import Floats
from tablegen.numerics.ranges import largest_difference


def critical(groups: int, alpha: Floats, df: Floats) -> Floats:
    """q / √2, where q is the upper α point of the studentised range."""
    return largest_difference(groups, 2).critical(alpha, df)


DESIGN = _pairwise.design("tukey", critical)
