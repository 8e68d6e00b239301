"""Tukey's comparisons of all pairs, by the studentised range."""

from tablegen.core.arrays import Floats
from tablegen.designs.comparisons import _pairwise
from tablegen.numerics.ranges import largest_difference


def critical(x: _pairwise.AllPairs, df: Floats) -> Floats:
    """q / √2, where q is the upper α point of the studentised range."""
    return largest_difference(x.groups, 2).critical(x.alpha, df)


DESIGN = _pairwise.design("tukey", critical)
