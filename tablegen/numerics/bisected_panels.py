"""Weighted means of functions that are smooth but may be very steep, by halving panels until they are resolved."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy import special

from tablegen.numerics import Floats, Ints

Weighted = Callable[[Ints, Floats], tuple[Floats, Floats]]
"""From each panel's element and its row of nodes, the function's values and the weights."""

_ORDER = 25
_MOST_HALVINGS = 30


def weighted_mean(integrand: Weighted, edges: Floats, tolerance: float) -> Floats:
    """Each element's first panels lie between its row of ``edges``. The weights need only add up to about 1.

    A panel is done once the last Legendre coefficients of its terms and of its weights are within ``tolerance``. The
    rule has twice their degree, so its error is smaller still.
    """
    nodes, weights, _ = _lobatto()
    size, panels = len(edges), edges.shape[1] - 1
    element = np.repeat(np.arange(size), panels)
    low, width = edges[:, :-1].ravel(), np.diff(edges).ravel()
    total, mass = np.zeros(size), np.zeros(size)
    for halvings in range(_MOST_HALVINGS + 1):
        values, density = integrand(element, low[:, None] + width[:, None] * nodes)
        density = density * width[:, None]
        terms = values * density
        error = np.maximum(_unresolved(terms), _unresolved(density))
        again = (error > tolerance) & (halvings < _MOST_HALVINGS)
        total += np.bincount(element, (terms * weights).sum(axis=1) * ~again, size)
        mass += np.bincount(element, (density * weights).sum(axis=1) * ~again, size)
        if not again.any():
            break
        element, width = np.repeat(element[again], 2), np.repeat(width[again] / 2, 2)
        low = np.repeat(low[again], 2) + width * (np.arange(len(width)) % 2)
    return total / mass


def _unresolved(values: Floats) -> Floats:
    """The size of each panel's last Legendre coefficients."""
    coefficients = (values[:, None] * _lobatto()[2]).sum(axis=-1)
    return np.asarray(np.abs(coefficients).sum(axis=-1))


@cache
def _lobatto() -> tuple[Floats, Floats, Floats]:
    """Nodes and weights from 0 to 1, and the weights that give the last three Legendre coefficients.

    The ends are nodes, so a step cannot go unseen.
    """
    nodes = np.concatenate([[-1], special.roots_jacobi(_ORDER - 2, 1, 1)[0], [1]])
    last = legvander(nodes, _ORDER - 1).T[-3:]
    weights = 1 / (_ORDER * (_ORDER - 1) * last[-1] ** 2)
    return (nodes + 1) / 2, weights, last * weights / (last**2 * weights).sum(axis=1, keepdims=True)
