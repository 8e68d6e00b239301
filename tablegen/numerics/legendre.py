"""Integrals of smooth functions between finite ends."""

from collections.abc import Callable
from functools import cache

import numpy as np

from tablegen.numerics import Floats

_rule = cache(np.polynomial.legendre.leggauss)


def integral(integrand: Callable[[Floats], Floats], low: Floats, high: Floats, order: int) -> Floats:
    """By a Gauss–Legendre rule. The integrand gets a row of nodes for each element."""
    nodes, weights = _rule(order)
    half = (high - low) / 2
    return np.asarray(half * (integrand((low + half)[:, None] + half[:, None] * nodes) * weights).sum(axis=1))
