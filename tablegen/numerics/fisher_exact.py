"""The power of Fisher's exact test against p1 > p2, and smooth bounds on it.

Given the total m of responses, the test rejects when the first group has c(m) or more. As m grows by one, so does
either c or m − c, so the rejection region is a staircase and its probability is a single sum over m.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from tablegen.numerics import Floats, Ints
from tablegen.numerics.binomial import at_least

_DEPTH = 25.0  # tails under exp(−depth) are left out
_TIE = 1 + 1e-9  # a p value that equals the level in exact arithmetic rejects
_BLOCK = 16


class Powers(NamedTuple):
    exact: Floats
    above: Floats
    """Of the test that also rejects at c − 1 by lot, to spend all of the level (Tocher, 1950)."""
    below: Floats
    """Of that randomised test moved outwards by one response."""


def powers(n: Floats, n2: Floats, p1: Floats, p2: Floats, level: Floats) -> Powers:
    cells = np.array([n, n2, p1, p2, level])
    blocks = [_powers(*cells[:, begin : begin + _BLOCK]) for begin in range(0, len(n), _BLOCK)]
    return Powers(*np.clip(np.concatenate([np.empty((3, 0)), *blocks], axis=1), 0, 1))


def _powers(n: Floats, n2: Floats, p1: Floats, p2: Floats, level: Floats) -> Floats:
    cell, m = _likely_totals(n, n2, p1, p2)
    n, n2, p1, p2 = n[cell], n2[cell], p1[cell], p2[cell]
    c, lot = _critical(n, n2, m, level[cell])
    most = m - c  # responses of the second group
    first = np.diff(cell, prepend=-1) > 0
    edge = _binomial(most, n2, p2)
    width = np.where(np.diff(most, prepend=0) > 0, edge, 0)
    width[first] = at_least(n2[first] - most[first], n2[first], 1 - p2[first])
    stairs = np.flatnonzero(width)
    exact = np.bincount(cell[stairs], width[stairs] * at_least(c[stairs], n[stairs], p1[stairs]), cell[-1] + 1)
    gained = lot * _binomial(c - 1, n, p1) * _binomial(most + 1, n2, p2)
    lost = (1 - lot) * _binomial(c, n, p1) * edge
    return np.array([exact, exact + np.bincount(cell, gained), exact - np.bincount(cell, lost)])


def _reach(variance: Floats, depth: Floats | float) -> Floats:
    """Bernstein's bound on a sum of independent trials, which a hypergeometric count also is."""
    return np.asarray(depth / 3 + np.sqrt(depth**2 / 9 + 2 * depth * variance))


def _likely_totals(n: Floats, n2: Floats, p1: Floats, p2: Floats) -> tuple[Ints, Floats]:
    """All cells' totals, end to end, each with the index of its cell."""
    mean, reach = n * p1 + n2 * p2, _reach(n * p1 * (1 - p1) + n2 * p2 * (1 - p2), _DEPTH)
    low, high = np.maximum(np.ceil(mean - reach), 0), np.minimum(np.floor(mean + reach), n + n2)
    counts = (high - low + 1).astype(np.intp)
    cell = np.repeat(np.arange(len(n)), counts)
    return cell, np.arange(len(cell)) + (low - np.cumsum(counts) + counts)[cell]


def _critical(n: Floats, n2: Floats, m: Floats, level: Floats) -> tuple[Floats, Floats]:
    """c, and the chance of rejecting at c − 1 that would spend the rest of the level. Walks in from the far tail."""
    total = n + n2
    mean = m * n / total
    variance = mean * n2 / total * (total - m) / (total - 1)
    x = np.minimum(np.floor(mean + _reach(variance, _DEPTH - np.log(level))), np.minimum(n, m))
    mass = np.exp(_log_choose(n, x) + _log_choose(n2, m - x) - _log_choose(total, m))
    tail, spare, limit = np.zeros(len(m)), n2 - m, level * _TIE
    while (rejects := tail + mass <= limit).any():
        tail += mass * rejects
        mass *= np.where(rejects, x * (spare + x) / ((n + 1 - x) * (m + 1 - x)), 1)
        x -= rejects
    return x + 1, np.maximum(level - tail, 0) / mass


def _log_choose(n: Floats, x: Floats) -> Floats:
    return np.asarray(special.gammaln(n + 1) - special.gammaln(x + 1) - special.gammaln(n - x + 1))


def _binomial(x: Floats, n: Floats, p: Floats) -> Floats:
    inside = np.clip(x, 0, n)
    log = _log_choose(n, inside) + special.xlogy(inside, p) + special.xlog1py(n - inside, -p)
    return np.asarray(np.exp(log) * (inside == x))
