"""The exact search for Simon's designs.

A rule is feasible if it keeps the level and reaches the power. Four facts account for every rule that is not tried.

1. No rule is more powerful than the randomised test of all n subjects (Neyman and Pearson). That gives the first n.
2. Rejection needs X1 > r1, and also X1 + X2 > r, so each alone must have the power. That gives the largest r1 and r.
3. The level and the power both rise as r falls. So r walks down from its largest value, and an r1 is settled at the
   first r where it reaches the power or breaks the level.
4. For each n1, the largest r1 gives the least expected size, and that rises with n. The search ends at the n past
   which none of these is below the best that has been found.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tablegen.numerics import Floats, Ints
from tablegen.numerics.binomial import randomised_power
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.search import smallest_whole
from tablegen.numerics.two_stage import TIE, StoppingRule

_NULL, _TRUE = 0, 1
_SAME_SIZE = 1e-10
"""Expected sizes that are closer than this are equal. The smaller n, and then the smaller n1, is preferred."""
_MOST_ENTRIES = 1 << 19
"""Cells are searched together while their number, times the square of their first n, is within this."""
_MOST_TERMS = 1 << 15
_FIRST_STRIDE, _LONGEST_STRIDE = 3, 24
"""So many values of n are tried at once. The best so far prunes the rules, so the first strides are short."""


class Frontier(NamedTuple):
    """The feasible rules whose expected size is below that of every rule with a smaller n, by cell and then by n.

    A cell's first is its minimax design, and its last is its optimal one.
    """

    cell: Ints
    rule: StoppingRule
    bound: Floats
    """For each cell, no larger n has a smaller expected size. It is NaN where the search ended before proving one."""


class _Found(NamedTuple):
    cell: Ints
    r1: Ints
    n1: Ints
    r: Ints
    n: Ints
    expected: Floats

    def take(self, rows: Ints) -> "_Found":
        return _Found._make(column[rows] for column in self)


def _joined(parts: list[_Found]) -> _Found:
    none = np.empty(0, np.intp)
    return _Found._make(map(np.concatenate, zip(_Found._make([none] * 6), *parts, strict=True)))


def frontier(p0: Floats, p1: Floats, alpha: Floats, power: Floats, limit: int, first_only: bool = False) -> Frontier:
    """For p1 above p0, and n up to the limit. With ``first_only`` it ends at the minimax design."""
    first, bound, parts = _first_sizes(p0, p1, alpha, power, limit), np.full(len(p0), np.nan), []
    for cells in _batches(first):
        search = _Batch(np.array([p0[cells], p1[cells]]), alpha[cells], power[cells], limit)
        found, bound[cells] = search.run(first[cells].astype(np.intp), first_only)
        parts.append(found._replace(cell=cells[found.cell]))
    found = _improvements(_joined(parts))
    rule = StoppingRule._make(column.astype(float) for column in (found.r1, found.n1, found.r, found.n))
    return Frontier(found.cell, rule, bound)


def admissible(n: Floats, expected: Floats) -> tuple[Ints, Floats, Floats]:
    """Those of one frontier that minimise q n + (1 − q) E(N) for a range of q, and its ends (Jung et al., 2004)."""
    saved, added = expected[:, None] - expected, n - n[:, None]
    even = np.divide(saved, saved + added, out=np.zeros_like(saved), where=added != 0)  # the q at which two are equal
    low, high = np.where(added > 0, even, 0).max(axis=1), np.where(added < 0, even, 1).min(axis=1)
    kept = np.flatnonzero(high - low > TIE)
    return kept, low[kept], high[kept]


def _first_sizes(p0: Floats, p1: Floats, alpha: Floats, power: Floats, limit: int) -> Floats:
    """By fact 1. It is NaN past the limit."""

    def surplus(i: Ints, n: Floats) -> Floats:
        return randomised_power(alpha[i], n, p0[i], p1[i]) - power[i] + 1e-9

    spread = z_upper(alpha) * np.sqrt(p0 * (1 - p0)) - z_upper(power) * np.sqrt(p1 * (1 - p1))
    return smallest_whole(surplus, (spread / (p1 - p0)) ** 2, np.full(len(p0), 2.0), np.full(len(p0), float(limit)))


def _batches(first: Floats) -> Iterator[Ints]:
    """Cells of like size, few enough for their tables to be small."""
    waiting = np.argsort(first)[: np.count_nonzero(~np.isnan(first))]
    while len(waiting):
        entries = np.arange(1, len(waiting) + 1) * (first[waiting] + _LONGEST_STRIDE) ** 2
        count = max(int(np.count_nonzero(entries <= _MOST_ENTRIES)), 1)
        yield waiting[:count]
        waiting = waiting[count:]


def _improvements(found: _Found) -> _Found:
    """The best rule for each cell and n, where it is better than all with a smaller n."""
    level = np.round(found.expected / _SAME_SIZE).astype(np.int64)
    order = np.lexsort((found.n1, level, found.n, found.cell))
    _, rank = np.unique(level[order], return_inverse=True)
    key = rank - found.cell[order] * len(order)  # each cell starts below all those before it
    is_record = np.diff(np.minimum.accumulate(key), prepend=len(order)) < 0
    return found.take(order[is_record])


class _Batch:
    """The search for some cells, with tables of their binomial distributions that grow as n does."""

    def __init__(self, p: Floats, alpha: Floats, power: Floats, limit: int) -> None:
        self.p, self.limit = p, limit
        self.alpha, self.power = alpha * (1 + TIE), power * (1 - TIE / 4)
        self.best, self.size = np.full(len(alpha), np.inf), 0

    def run(self, n: Ints, first_only: bool) -> tuple[_Found, Floats]:
        """From each cell's first n. It gives the feasible rules that it meets, and the bounds."""
        parts, stride = [], np.full(len(n), _FIRST_STRIDE)
        bound = np.full(len(n), np.inf)
        while (is_open := n <= np.minimum(bound, self.limit)).any():
            last = np.where(is_open, np.minimum(n + stride - 1, np.minimum(bound, self.limit)), 0).astype(np.intp)
            self._tabulate(int(last.max()))
            cell, step = np.nonzero(np.arange(stride.max()) <= (last - n)[:, None])
            parts.append(found := self._feasible(cell, n[cell] + step))
            np.minimum.at(self.best, found.cell, found.expected)
            has_one = np.isfinite(self.best)
            bound = np.where(has_one, 0 if first_only else self._bounds(), np.inf)
            n, stride = n + stride, np.where(has_one, np.minimum(2 * stride, _LONGEST_STRIDE), stride)
        found = _improvements(_joined(parts))
        np.maximum.at(bound, found.cell, found.n)
        return found, np.where(first_only | (bound > self.limit), np.nan, bound)

    def _tabulate(self, n: int) -> None:
        """P(X = x) and P(X > x) by Pascal's rule, indexed by the hypothesis, the cell, the number of trials and x."""
        if n <= self.size:
            return
        self.size = size = min(n + n // 3 + _FIRST_STRIDE, self.limit)
        tables = np.zeros((2, *self.p.shape, size + 1, size + 2))  # the first column is x = −1
        tables[0, ..., 0, 1], tables[1, ..., 0] = 1, 1
        p, q = self.p[..., None], 1 - self.p[..., None]
        for m in range(size):
            tables[..., m + 1, 1 : m + 3] = p * tables[..., m, : m + 2] + q * tables[..., m, 1 : m + 3]
        self.mass, self.above = tables[..., 1:]
        self.largest = np.count_nonzero(self.above[_TRUE] >= self.power[:, None, None], axis=-1) - 1  # fact 2
        at_largest = np.take_along_axis(self.above[_NULL], self.largest[..., None], axis=-1)[..., 0]
        self.least_continuing = np.where(self.largest < 0, np.nan, at_largest)

    def _bounds(self) -> Floats:
        """By fact 4, the largest n at which some first stage could still have an expected size below the best."""
        n1 = np.arange(self.size + 1)
        room = self.best[:, None] - _SAME_SIZE - n1
        second_stage = room / np.maximum(self.least_continuing, 1e-200)
        return np.asarray(np.where(second_stage > 0, n1 + np.floor(second_stage), 0).max(axis=1))

    def _feasible(self, cell: Ints, n: Ints) -> _Found:
        """For pairs of a cell and an n, the feasible rules that may improve on the cell's best."""
        sizes = np.arange(n.max())[:, None]
        least = sizes + self.least_continuing.T[: len(sizes), cell] * (n - sizes)
        n1, pair = np.nonzero((sizes < n) & (least < self.best[cell]))
        cell, n = cell[pair], n[pair]
        rows = max(_MOST_TERMS // (self.largest[cell, n1].max(initial=0) + 1), 1)
        pieces = (slice(begin, begin + rows) for begin in range(0, len(n), rows))
        return _joined([found for some in pieces for found in self._walk(cell[some], n1[some], n[some])])

    def _walk(self, cell: Ints, n1: Ints, n: Ints) -> Iterator[_Found]:
        """By fact 3. In each row, the values of r1 from ``low`` to ``high`` are still to be settled."""
        r, high = self.largest[cell, n], self.largest[cell, n1]
        expected = n1[:, None] + self.above[_NULL, cell, n1, : high.max() + 1] * (n - n1)[:, None]
        low = np.count_nonzero(expected >= self.best[cell, None], axis=1)
        while True:
            high = np.minimum(high, r)
            too_often = self._rejection(_NULL, cell, n1, n, r, high) > self.alpha[cell, None]
            low = np.maximum(low, np.count_nonzero(too_often, axis=1))
            cell, n1, n, r, low, high = (column[low <= high] for column in (cell, n1, n, r, low, high))
            if not len(cell):
                return
            often_enough = self._rejection(_TRUE, cell, n1, n, r, high) >= self.power[cell, None]
            r1 = np.minimum(np.count_nonzero(often_enough, axis=1) - 1, high)
            found = _Found(cell, r1, n1, r, n, n1 + self.above[_NULL, cell, n1, r1] * (n - n1))
            yield found.take(np.flatnonzero(r1 >= low))
            low, r = np.maximum(low, r1 + 1), r - 1
            cell, n1, n, r, low, high = (column[low <= np.minimum(high, r)] for column in (cell, n1, n, r, low, high))
            if not len(cell):
                return

    def _rejection(self, under: int, cell: Ints, n1: Ints, n: Ints, r: Ints, high: Ints) -> Floats:
        """With a column for each r1: P(X1 + X2 > r), less its part in which X1 ≤ r1. It never rises along a row."""
        x = np.arange(high.max() + 1)
        above = self.above[under]
        terms = self.mass[under, cell, n1, : len(x)] * above[cell[:, None], (n - n1)[:, None], r[:, None] - x]
        return np.asarray(above[cell, n, r][:, None] - np.cumsum(terms, axis=1))
