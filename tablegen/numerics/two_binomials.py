"""The exact power of a z test of two proportions, as a sum over the tables that carry probability.

For each likely count in the second group, bisection finds the first count in the first group that rejects. The power
is the sum of the binomial tails from there.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from tablegen.numerics import Bools, Floats, Ints
from tablegen.numerics.distinct import flat
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.proportion_tests import Tables, ZTest

LARGEST_COUNT = 50_000
"""The power is NaN where a group expects more than this many of its rarer outcome, as none of up to 100,000 does."""

_DEPTH = 22.0  # Tails under exp(−depth) are left out.
_BLOCK = 12_000  # This many counts are held at a time, so that temporaries stay in the cache.


class _Counts(NamedTuple):
    """The likely counts of one group. Each cell has a row, which is filled out with counts of no probability."""

    first: Floats
    length: Ints
    mass: Floats


def z_test_power(
    test: ZTest,
    n: Floats,
    n2: Floats,
    p1: Floats,
    p2: Floats,
    margin: Floats | float,
    sign: Floats,
    alpha: Floats,
    sides: int,
) -> Floats:
    """The chance that ``test`` rejects sign × (p1 − p2) ≤ −margin. With two sides, each tail has α/2 and both count."""
    (n, n2, p1, p2, margin, sign, alpha), shape = flat(n, n2, p1, p2, margin, sign, alpha)
    critical = z_upper(alpha / sides)
    rarer = np.maximum(n * np.minimum(p1, 1 - p1), n2 * np.minimum(p2, 1 - p2))
    small_enough = rarer <= LARGEST_COUNT
    power = np.where(small_enough, 0.0, np.nan)
    for side in (sign, -sign)[:sides]:
        # A test for a lower proportion is the test for a higher one with the groups exchanged.
        groups = np.where(side > 0, [n, n2, p1, p2], [n2, n, p2, p1])
        cases = np.vstack([groups, critical, margin])
        for cells in _blocks(np.flatnonzero(small_enough), rarer):
            power[cells] += _upper_power(test, *cases[:, cells, None])
    return np.minimum(power, 1).reshape(shape)


def _blocks(cells: Ints, rarer: Floats) -> Iterator[Ints]:
    """Cells with about as many likely counts, the widest first, so that little of a block is filling."""
    cells = cells[np.argsort(-rarer[cells])]
    while len(cells):
        size = max(1, int(_BLOCK / (2 * _reach(rarer[cells[0]]))))
        yield cells[:size]
        cells = cells[size:]


def _upper_power(
    test: ZTest, n: Floats, n2: Floats, p1: Floats, p2: Floats, critical: Floats, margin: Floats
) -> Floats:
    """The arguments are columns."""
    counts, counts2 = _likely_counts(n, p1), _likely_counts(n2, p2)
    share2 = np.minimum(counts2.first + np.arange(counts2.mass.shape[1]), n2) / n2

    def rejects(count: Floats) -> Bools:
        return test(Tables(count / n, share2, n, n2), critical, margin)

    return _row_sums(counts2.mass * _chance_from_first(rejects, counts, share2.shape))


def _chance_from_first(holds: Callable[[Floats], Bools], counts: _Counts, shape: tuple[int, ...]) -> Floats:
    """The chance of a condition that holds for every count from some point on.

    The chance of a run of counts, such as two one-sided tests reject, is the difference of two of these.
    """
    failing = np.zeros(shape, np.intp)  # This many of the lowest counts are known to fail.
    for bit in reversed(range(int(counts.length.max()).bit_length())):
        trial = failing + (1 << bit)
        count = counts.first + (np.minimum(trial, counts.length) - 1)
        failing = np.where(holds(count) | (trial > counts.length), failing, trial)
    tails = np.cumsum(np.pad(counts.mass, ((0, 0), (0, 1)))[:, ::-1], axis=1)[:, ::-1]
    return np.take_along_axis(tails, failing, axis=1)


def _likely_counts(n: Floats, p: Floats) -> _Counts:
    """Each probability follows from its neighbour's, which keeps its digits however large n is."""
    p = np.clip(p, 1e-300, 1 - 2.0**-53)
    reach = _reach(n * p * (1 - p))
    first, last = np.maximum(np.ceil(n * p - reach), 0), np.minimum(np.floor(n * p + reach), n)
    length = (last - first + 1).astype(np.intp)
    position = np.arange(length.max())
    count = np.minimum(first + position, last)
    log_ratio = np.log((n - count + 1) / np.maximum(count, 1)) + np.log(p / (1 - p))
    log_mass = np.where(position < length, np.cumsum(log_ratio * (position > 0), axis=1), -np.inf)
    mass = np.exp(log_mass - log_mass.max(axis=1, keepdims=True))
    return _Counts(first, length, mass / _row_sums(mass)[:, None])


def _reach(variance: Floats) -> Floats:
    """How far from its mean a count can be, by Bernstein's bound."""
    return np.asarray(_DEPTH / 3 + np.sqrt(_DEPTH**2 / 9 + 2 * _DEPTH * variance))


def _row_sums(terms: Floats) -> Floats:
    """From left to right. NumPy's ``sum`` adds in pairs, so the zeros that fill a row would change its last bits."""
    return np.cumsum(terms, axis=1)[:, -1]
