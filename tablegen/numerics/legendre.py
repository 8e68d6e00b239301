"""Integrals of smooth functions between finite ends."""

from collections.abc import Callable
from functools import cache

import numpy as np

from tablegen.numerics import Floats


@cache
def legendre(order: int) -> tuple[Floats, Floats]:
    """The nodes and weights of the Gauss rule from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def integral(integrand: Callable[[Floats], Floats], low: Floats, high: Floats, order: int) -> Floats:
    """The integrand gets a row of nodes for each element."""
    (nodes, weights), length = legendre(order), high - low
    return np.asarray(length * (integrand(low[:, None] + length[:, None] * nodes) * weights).sum(axis=1))
