"""Scheffé's method, which protects every contrast, applied to the pairs of groups."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.designs.comparisons import _pairwise
from tablegen.numerics.distributions import f_critical


def critical(x: _pairwise.AllPairs, df: Floats) -> Floats:
    return np.sqrt((x.groups - 1) * f_critical(x.alpha, np.full(len(df), x.groups - 1.0), df))


DESIGN = _pairwise.design("scheffe", critical)
