"""Expectations over a standard normal variable, and over an estimated standard deviation S = √(χ²_ν / ν).

A rule is sized from the *sharpness* b² of its integrand: the integrand changes no faster than Φ(b z) does. An
N-point Gauss–Hermite rule then errs by about (b² / (2 + b²))^N, which gives the N for an error of exp(−depth).
Each element gets its own rule and is summed in a fixed order, so it cannot depend on the others.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from tablegen.numerics import Floats, Ints

FULL_DEPTH = 23.0

Integrand = Callable[[Ints, Floats], Floats]
"""Takes the indices of some elements and the nodes. Its result has a leading axis, for several integrals at once."""

# Few distinct orders mean few passes over the elements.
_ORDERS = np.unique(np.ceil(1.2 ** np.arange(70))).astype(np.intp)
_BLOCK = 12_000  # nodes at a time, so that temporaries stay in the cache
_LARGEST_SCALE_ORDER = 300
_PANEL_DEGREE = 24


def over_normal(integrand: Integrand, sharpness: Floats, depth: float) -> Floats:
    """E f(Z). The nodes are shared: the integrand returns an array of (integrals, elements, nodes)."""
    orders = _round_up(_order(sharpness, depth))
    elements, sums = [], []
    for order in np.unique(orders):
        nodes, weights = _hermite(int(order), depth)
        alike, step = np.flatnonzero(orders == order), max(1, _BLOCK // nodes.size)
        for start in range(0, alike.size, step):
            elements.append(alike[start : start + step])
            sums.append((integrand(elements[-1], nodes) * weights).sum(axis=-1))
    return _add_up(elements, sums, sharpness.size)


def over_scale(integrand: Integrand, df: Floats, sharpness: Floats, depth: float) -> Floats:
    """E f(S), where f changes no faster than Φ(b s). The integrand gets one s an index: (integrals, indices).

    The variable of integration is the normal score of S. Where f is too steep for a Gauss rule, panels are halved
    until it is resolved.
    """
    # Each constant allows for the curvature of S in its score, which grows as ν falls.
    needed = _order((sharpness + 1) * (1 + 4 / df) / (2 * df), depth) + np.minimum(depth, 8 * depth / df)
    orders = np.where(needed > _LARGEST_SCALE_ORDER, 0, _round_up(needed))
    cells, sums = [], []
    if orders.any():
        cell, s, weight = _scale_nodes(df, orders, depth)
        cells.append(cell)
        sums.append(integrand(cell, s) * weight)
    cell = np.flatnonzero(orders == 0)
    cell, middle, half = np.repeat(cell, 4), np.tile([-5.4, -1.8, 1.8, 5.4], cell.size), 1.8
    while cell.size:
        integrals, error = _panels(integrand, cell, df[cell], middle, half)
        done = error < np.exp(-depth)
        cells.append(cell[done])
        sums.append(integrals[:, done])
        half /= 2
        cell, middle = np.repeat(cell[~done], 2), (middle[~done, None] + [-half, half]).ravel()
    return _add_up(cells, sums, df.size)


def _order(sharpness: Floats, depth: float) -> Floats:
    return depth / np.log1p(2 / np.maximum(sharpness, 1e-30))


def _round_up(order: Floats) -> Ints:
    return _ORDERS[np.searchsorted(_ORDERS[:-1], order)]


def _add_up(elements: list[Ints], terms: list[Floats], size: int) -> Floats:
    index = np.concatenate(elements)
    return np.array([np.bincount(index, row, size) for row in np.concatenate(terms, axis=1)])


@cache
def _hermite(order: int, depth: float) -> tuple[Floats, Floats]:
    """The Gauss rule for the standard normal density, less the outer nodes that carry no weight."""
    nodes, weights = special.roots_hermitenorm(order)
    weights /= weights.sum()
    kept = np.minimum(np.cumsum(weights), np.cumsum(weights[::-1])[::-1]) > np.exp(-depth - 3)
    return nodes[kept], weights[kept]


def _scale_at(df: Floats, score: Floats) -> Floats:
    """The quantile of S at Φ(score), from the nearer tail."""
    shape, score = np.broadcast_arrays(np.minimum(df, 1e300) / 2, score)
    gamma = shape.copy()
    for side, inverse in ((score <= 0, special.gammaincinv), (score > 0, special.gammainccinv)):
        side &= shape < 1e30
        gamma[side] = inverse(shape[side], special.ndtr(-np.abs(score[side])))
    return np.asarray(np.sqrt(gamma / shape))


def _scale_nodes(df: Floats, orders: Ints, depth: float) -> tuple[Ints, Floats, Floats]:
    """The Gauss rules of all cells, end to end: each node's cell, its s and its weight."""
    cells = np.flatnonzero(orders)
    # Pairs as complex numbers: on a few cells, one sort is quicker than the hashing in numerics.distinct.
    distinct, which = np.unique(df[cells] + 1j * orders[cells], return_inverse=True)
    used, rule = np.unique(distinct.imag, return_inverse=True)
    scores, weights = zip(*(_hermite(int(order), depth) for order in used), strict=True)
    lengths = np.array([len(nodes) for nodes in scores])
    # In a small table the calls cost more than the numbers, so all rules go through one.
    owner, node = _end_to_end(lengths, rule)
    s, weight = _scale_at(distinct.real[owner], np.concatenate(scores)[node]), np.concatenate(weights)[node]
    owner, node = _end_to_end(lengths[rule], which)
    return cells[owner], s[node], weight[node]


def _end_to_end(lengths: Ints, chosen: Ints) -> tuple[Ints, Ints]:
    """Some of the runs that lie end to end in an array: for each of their items, whose it is and where it lies."""
    counts = lengths[chosen]
    owner = np.repeat(np.arange(len(chosen)), counts)
    return owner, np.arange(len(owner)) + (np.cumsum(lengths)[chosen] - np.cumsum(counts))[owner]


@cache
def _chebyshev() -> tuple[Floats, Floats, Floats]:
    """Clenshaw–Curtis nodes and weights, and the weights that give the last three Chebyshev coefficients."""
    j = np.arange(_PANEL_DEGREE + 1)
    ends = np.where(j % _PANEL_DEGREE == 0, 0.5, 1.0)
    coefficients = np.cos(np.pi * np.outer(j, j) / _PANEL_DEGREE) * np.outer(ends, ends) * 2 / _PANEL_DEGREE
    weights = (coefficients[::2] * (2 / (1 - j[::2, None] ** 2))).sum(axis=0)
    return np.cos(np.pi * j / _PANEL_DEGREE), weights, coefficients[-3:]


def _panels(integrand: Integrand, cell: Ints, df: Floats, middle: Floats, half: float) -> tuple[Floats, Floats]:
    """Integrals over panels of the score, and their errors. The ends are nodes, so a step cannot go unseen."""
    nodes, weights, last = _chebyshev()
    score = middle[:, None] + half * nodes
    values = integrand(np.repeat(cell, nodes.size), _scale_at(df[:, None], score).ravel()).reshape(-1, *score.shape)
    values = values * (half * np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi))
    if not np.isfinite(values).all():
        raise FloatingPointError("an integrand is not finite")
    error = np.abs((values[:, :, None] * last).sum(axis=-1)).sum(axis=-1).max(axis=0)
    return (values * weights).sum(axis=-1), error
