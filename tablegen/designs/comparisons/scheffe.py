"""Scheffé's method, which protects every contrast, applied to the pairs of groups."""

import numpy as np

from tablegen.designs.comparisons import _pairwise
from tablegen.numerics import Floats
from tablegen.numerics.distributions import f_critical


def critical(groups: int, alpha: Floats, df: Floats) -> Floats:
    return np.sqrt((groups - 1) * f_critical(alpha, np.full(len(df), groups - 1.0), df))


DESIGN = _pairwise.design("scheffe", critical)
