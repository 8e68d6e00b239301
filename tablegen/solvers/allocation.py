"""Searches over the whole sizes of both groups.

Among the splits of one total, power has one hump, which is climbed. Only where it is hardly above α can a second hump
appear, at a tiny second group whose noise carries all arms over the line together; then the whole range is scanned.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from typing import ClassVar

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats, Ints
from tablegen.core.cells import Cells
from tablegen.core.common import LARGEST_GROUP
from tablegen.core.inputs import Rule, X
from tablegen.core.sizes import Counts
from tablegen.numerics.search import Surplus, smallest_whole
from tablegen.solvers.size import Search

MOST_UNEQUAL = 100
"""Neither group is more than so many times as large as the other."""
_LADDER = np.round(np.geomspace(25, LARGEST_GROUP, 50))
_SCAN_WITHIN = 0.4
"""The whole range is scanned where the best power found is less than this above α."""


@dataclass(frozen=True)
class Allocation(Search[X]):
    """The smallest total over all whole sizes of two groups; or, where a total is given, the best split of it.

    The second group's ratio is only where the search begins.
    """

    start: Rule[X]
    budget: Rule[X]
    """The total to split, where the size is given."""
    keeps_ratio: ClassVar[bool] = False
    chooses_split: ClassVar[bool] = True

    def search(self, cells: Cells) -> Counts:
        splits, rows = _Splits(cells), np.arange(len(cells))
        low, high = splits.arms * splits.smallest + 1, (splits.arms + 1) * LARGEST_GROUP
        total = np.clip(np.ceil(cells.each(self.start) * (splits.arms + splits.ratio)), low, high)

        # Near the best ratio, one evaluation tells nearly as much about a total as the search of all its splits.
        n, second, _ = splits.best(rows, total, 0.04)
        splits.ratio = second / n
        near = smallest_whole(splits.surplus_at_ratio, total, low, high)
        answer = np.full((2, len(cells)), np.nan)

        def surplus(some: Ints, total: Floats) -> Floats:
            n, second, excess = splits.best(some, total, 0.002)
            answer[:, some[excess >= 0]] = np.array([n, second])[:, excess >= 0]
            return excess

        smallest_whole(surplus, np.where(np.isnan(near), high, near), low, high)
        return {names.N: answer[0], splits.second: answer[1]}

    def given_sizes(self, cells: Cells) -> Mapping[str, Floats]:
        splits = _Splits(cells)
        n, second, _ = splits.best(np.arange(len(cells)), cells.each(self.budget), 0.04)
        return {names.N: n, splits.second: second}


class _Splits:
    """Ways to split a total into ``arms`` groups of n and one more. ``ratio`` is a guess at the best."""

    def __init__(self, cells: Cells) -> None:
        first, second = cells.design.sizes.groups
        self.cells, self.second = cells, second.name
        self.arms, self.ratio = cells.each(first.arms), cells.each(second.ratio)
        self.smallest = cells.each(cells.method.smallest)
        self.target = np.nan_to_num(cells[cells.design.target])  # it is 0 while the target itself is the unknown

    def power(self, cells: Ints, n: Floats, second: Floats) -> Floats:
        return self.cells.take(cells).given({names.N: n, self.second: second}).evaluate()

    def surplus_at_ratio(self, cells: Ints, total: Floats) -> Floats:
        n = np.maximum(total / (self.arms[cells] + self.ratio[cells]), self.smallest[cells])
        return self.power(cells, n, np.maximum(self.ratio[cells] * n, 1)) - self.target[cells]

    def best(self, cells: Ints, total: Floats, stride: float) -> tuple[Floats, Floats, Floats]:
        """The best sizes within each total, and their surplus. ``stride`` is the first step, as a share of n."""
        n = self._near(cells, total, self.ratio[cells])
        n, power = self._climb(cells, total, n, stride)
        found = np.array([n, total - self.arms[cells] * n, power])
        weak = np.flatnonzero(power < self.cells[names.ALPHA][cells] + _SCAN_WITHIN)
        if len(weak):
            found[:, weak] = self._scan(cells[weak], total[weak], found[:, weak])
        return found[0], found[1], found[2] - self.target[cells]

    def _bounds(self, cells: Ints, total: Floats) -> tuple[Floats, Floats]:
        """The range of n that keeps both groups, and their ratio, within the limits."""
        arms = self.arms[cells]
        low = np.ceil(np.maximum(total / (arms + MOST_UNEQUAL), (total - LARGEST_GROUP) / arms))
        high = np.minimum(total * MOST_UNEQUAL // (arms * MOST_UNEQUAL + 1), (total - 1) // arms)
        return np.maximum(low, self.smallest[cells]), np.minimum(high, LARGEST_GROUP)

    def _near(self, cells: Ints, total: Floats, ratio: Floats) -> Floats:
        return np.clip(np.round(total / (self.arms[cells] + ratio)), *self._bounds(cells, total))

    def _climb(self, cells: Ints, total: Floats, n: Floats, stride: float) -> tuple[Floats, Floats]:
        def power(some: Ints, n: Floats) -> Floats:
            return self.power(cells[some], n, total[some] - self.arms[cells[some]] * n)

        return _summit(power, n, np.ceil(stride * n), *self._bounds(cells, total))

    def _scan(self, cells: Ints, total: Floats, found: Floats) -> Floats:
        """``found``, or better: from a ladder of second groups, each with the largest n that fits the total.

        The ladder has every small size, where it may even pay to leave subjects unused.
        """
        arms, smallest = self.arms[cells, None], self.smallest[cells, None]
        ladder = np.concatenate([np.arange(1, 2 * arms.max() + 20), _LADDER])
        n = np.minimum((total[:, None] - ladder) // arms, np.minimum(MOST_UNEQUAL * ladder, LARGEST_GROUP))
        n, ladder = np.hstack([n, smallest]), np.append(ladder, 1)
        owner, rung = np.nonzero((n >= smallest) & (ladder <= MOST_UNEQUAL * n))
        power = np.full(n.shape, -np.inf)
        power[owner, rung] = self.power(cells[owner], n[owner, rung], ladder[rung])
        rung = power.argmax(axis=1)
        scanned = np.array([n[np.arange(len(cells)), rung], ladder[rung], power.max(axis=1)])
        n, power = self._climb(cells, total, self._near(cells, total, scanned[1] / scanned[0]), 0.04)
        for rival in (np.array([n, total - self.arms[cells] * n, power]), scanned):
            found = np.where(rival[2] > found[2], rival, found)
        return found


def _summit(height: Surplus, start: Floats, step: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The whole x at the top of the hump that ``start`` is on, and its height; three evaluations if that is ``start``.

    The best point so far lies between two lower ones, which begin just outside the range.
    """
    cells, unseen = np.arange(len(start)), np.full(len(start), -np.inf)
    x, y = np.array([low - 1, start, high + 1]), np.array([unseen, height(cells, start), unseen])
    for turn in count():
        cells = cells[x[2, cells] - x[0, cells] > 2]
        if not len(cells):
            break
        best = x[1, cells]
        probe = best + _move(
            x[:, cells], y[:, cells], step[cells] * 2.0 ** max(turn - 1, 0), turn > 8 and turn % 2 == 1
        )
        value = height(cells, probe)
        higher = value > y[1, cells]
        end = np.where((probe > best) == higher, 0, 2)
        x[end, cells], y[end, cells] = np.where(higher, best, probe), np.minimum(value, y[1, cells])
        x[1, cells], y[1, cells] = np.where(higher, probe, best), np.maximum(value, y[1, cells])
    return x[1], y[1]


def _move(x: Floats, y: Floats, step: Floats, halve: bool) -> Floats:
    """From the best point: a step into a side not yet seen, or to the parabola's vertex, or into the wider side."""
    left, right, left_drop, right_drop = x[1] - x[0], x[2] - x[1], y[1] - y[0], y[1] - y[2]
    with np.errstate(invalid="ignore"):
        vertex = (right**2 * left_drop - left**2 * right_drop) / (2 * (right * left_drop + left * right_drop))
    wider = np.where(right > left, 1.0, -1.0)
    move = wider * (np.maximum(left, right) // 2) if halve else np.round(np.nan_to_num(vertex))
    move = np.where(np.isinf(left_drop) & (left > 1), -step, move)
    move = np.where(np.isinf(right_drop) & (right > 1), step, move)
    move = np.clip(move, 1 - left, right - 1)
    return np.where(move == 0, wider, move)
