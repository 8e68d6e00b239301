"""Where format 1's version put the axes and the results of a table."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from tablegen.config.spec import SAVED, Positions, TableSpec
from tablegen.config.values import normal
from tablegen.core import names
from tablegen.review.pages.expectation import Dues, Expectation
from tablegen.review.pages.format_1.release import NAMES, Released, shared, whole

_COMFORTABLE_WIDTH = 12
_DEEPEST_STUB = 3


class GridTables:
    """Of today's reading of the config it takes the grid and the keys as written, and none of the defaults."""

    def __init__(self, spec: TableSpec, groups: Sequence[Released]) -> None:
        self.keys, self.grid, self.groups = spec.keys, spec.grid, groups
        self.rows, self.across, self.split = self._placed()

    def parts(self) -> list[Positions]:
        return self.grid.positions(self.split)

    def caption(self, part: Positions) -> tuple[Dues, Dues]:
        """What follows the title, and the settings under it."""
        everywhere = self.grid.positions((*self.rows, *self.across))
        constants = (
            group.constants([self.row(index, part | at) for at in everywhere])
            for index, group in enumerate(self.groups)
        )
        placed = (*self.rows, *self.across, *self.split)
        fixed = {name: value for name, value in shared(constants).items() if name not in placed}
        return tuple(due for name in self.split for due in self._axis(name, part)), self.groups[0].settings(fixed)

    def table(self, part: Positions, place: str) -> Expectation:
        across = self.grid.positions(self.across)
        heads: list[list[Dues]] = [[()] for _ in self.rows]
        for at in across:
            for group, shown in zip(self.groups, self._show, strict=True):
                heads += [[*(self._axis(name, at) for name in self.across), self._held(group), ()]] * len(shown)
        rows = [
            [
                *(self._axis(name, down) for name in self.rows),
                *(cell for at in across for cell in self._cells(part | down | at)),
            ]
            for down in self.grid.positions(self.rows)
        ]
        return Expectation(place, rows, len(self.rows), heads)

    def row(self, group: int, at: Positions) -> int:
        """The stored row of a cell. That version left no cell out."""
        request = self.grid.groups[group].request
        return request.row(at) or 0

    def example(self, group: int) -> int | None:
        """The row of the worked example: an answered cell, from the middle if there is one."""
        grid, has_answer = self.grid, self.groups[group].result.has_answer
        middle = {name: 0 if name in self.split else (len(grid.values[name]) - 1) // 2 for name in grid.axes}
        others = grid.positions(tuple(name for name in grid.axes if name not in self.split))
        return next((row for at in ({}, *others) if has_answer[row := self.row(group, middle | at)]), None)

    def _axis(self, name: str, at: Positions) -> Dues:
        return self._axes[name][at[name]]

    @cached_property
    def _axes(self) -> dict[str, list[Dues]]:
        owners = {name: group for group in self.groups for name in group.listed("inputs")}
        return {
            name: [owners[name].given(name, value) for value in self.grid.listed(name)] for name in self.grid.values
        }

    def _held(self, group: Released) -> Dues:
        """The axes of the grid that a column group holds still."""
        held = [axis for axis in self.grid.axes if axis not in group.result.axes]
        constants = group.constants([0]) if group.result.group else {}
        return group.settings({name: value for name, value in constants.items() if name in held})

    def _cells(self, at: Positions) -> Iterator[Dues]:
        has_digits = self.keys.digits is not None
        for index, (group, shown) in enumerate(zip(self.groups, self._show, strict=True)):
            row = self.row(index, at)
            for name in shown:
                yield self._saved(group, row, at) if name == SAVED else group.cell(name, row, has_digits)

    def _saved(self, group: Released, row: int, at: Positions) -> Dues:
        assert self.keys.saved
        baseline = [each.name for each in self.grid.groups].index(self.keys.saved.against)
        totals = self.groups[baseline].columns[names.TOTAL][self.row(baseline, at)], group.columns[names.TOTAL][row]
        return () if None in totals else (whole(totals[0] - totals[1]),)

    def _placed(self) -> tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
        keys, grid = self.keys, self.grid
        rows, across, split = (_columns(written or ()) for written in (keys.rows, keys.columns, keys.split))
        free = [name for name in grid.axes if name not in rows + across + split]
        if keys.columns is None and (rows or (len(free) > 1 and len(grid.groups) == 1)):
            short = [name for name in free if len(grid.values[name]) * len(grid.groups) <= _COMFORTABLE_WIDTH]
            across += [name for name in short if name in NAMES["targets"]] or short[-1:]
            free = [name for name in free if name not in across]
        if keys.split is None:
            split += free if rows else free[:-_DEEPEST_STUB]
        rows += [name for name in free if name not in split]
        if not rows:
            owners = {name: group for group in self.groups for name in group.listed("inputs")}
            free = [name for name in grid.values if name not in across + split]
            rows = [name for name in free if name in owners[name].listed("stub")] or free[:1]
        return tuple(rows), tuple(across), tuple(split)

    @cached_property
    def _show(self) -> list[list[str]]:
        asked, saved = _columns(self.keys.show), self.keys.saved
        show = [[name for name in asked if name in group.columns] for group in self.groups]
        if not asked:
            show = self._defaults()
        for group, shown in zip(self.groups, show, strict=True):
            name, is_sized = group.result.group, bool(group.listed("sizes"))
            if saved and (name in saved.by if saved.by else is_sized and name != saved.against):
                shown.append(SAVED)
        return show

    def _defaults(self) -> list[list[str]]:
        for detail in (2, 1, 0):
            show = [list(dict.fromkeys(self._results(index, detail))) for index in range(len(self.groups))]
            if self.grid.count(self.across) * sum(map(len, show)) <= _COMFORTABLE_WIDTH:
                break
        return [
            [first, *(name for name in others if _says_something(group, name))]
            for group, (first, *others) in zip(self.groups, show, strict=True)
        ]

    def _results(self, index: int, detail: int) -> list[str]:
        """The answer; with more detail, also the total and then what it achieves."""
        group, written = self.groups[index], self.grid.groups[index].request.written
        if not group.listed("sizes"):
            return group.listed("outputs")[: None if detail else 1]
        n, *second, total = group.listed("sizes")
        splits = [written.get(name, ()) for name in NAMES["splits"]]
        is_equal = all(np.all(axis == 1) if isinstance(axis, np.ndarray) else set(axis) <= {"equal"} for axis in splits)
        counts = [n, *(second if not is_equal or detail == 2 or written.keys() & second else [])]
        if detail and (second or NAMES["several_groups"] in group.columns):
            counts.append(total)
        enrolled = [names.enrolled(name) for name in counts if names.enrolled(name) in group.columns]
        if group.result.solved != names.N:
            return [group.result.solved, *([] if n in written else counts), *(enrolled if detail else [])]
        beside = [name for name in NAMES["beside_sizes"] if name in group.columns]
        return [*counts, *beside, *([names.ACHIEVED] if detail == 2 else []), *enrolled]


def _columns(written: Sequence[str]) -> list[str]:
    return [names.TOTAL if name == "N" else normal(name) for name in written]


def _says_something(group: Released, name: str) -> bool:
    sizes = {names.enrolled(size): group.columns[size] for size in group.listed("sizes")}
    return any(value is not None for value in group.columns[name]) and group.columns[name] != sizes.get(name)
