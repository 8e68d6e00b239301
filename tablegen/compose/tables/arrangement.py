"""Laying a grid's results out as tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from tablegen.compose.tables.notes import Footnotes, general_notes
from tablegen.compose.wording import numbers
from tablegen.compose.wording.columns import column_cells, hints
from tablegen.compose.wording.settings import constants, shared_constants
from tablegen.compose.wording.words import DASH, Words
from tablegen.config.spec import Grid, Group, TableSpec
from tablegen.model import Cell, Column, Result, Table, Text
from tablegen.store.fingerprint import significant
from tablegen.text import Catalogue

Positions = dict[str, int]
Printed = Mapping[tuple[str, int, str], str]
"""What a printed table has where it differs, by column group, result row and column."""


def title(grid: Grid, results: Sequence[Result], words: Words) -> Text:
    """The author's, or what is solved for and in which designs."""
    if "title" in grid.keys:
        return str(grid.keys["title"])
    named = words.text.join((words.text(f"design.{design}.title") for design in words.designs), "settings")
    if "n" not in results[0].rows or "total" not in results[0].rows:
        return named
    solved = results[0].solved
    return words.text("table.title", design=named, solved=words.text("name.n") if solved == "n" else words.name(solved))


def positions(grid: Grid, axes: tuple[str, ...]) -> list[Positions]:
    return [dict(zip(axes, at, strict=True)) for at in product(*(range(len(grid.values[name])) for name in axes))]


def axis_values(grid: Grid, name: str) -> list[Any]:
    axis = grid.values[name]
    return list(axis) if isinstance(axis, tuple) else axis.tolist()


class Arrangement:
    def __init__(
        self, spec: TableSpec, results: Sequence[Result], text: Catalogue, printed: Printed | None = None
    ) -> None:
        self.spec = spec if spec.grid.keys.get("show") else _without_empty(spec, results)
        self.results, self.text, self.printed = results, text, printed or {}

    @cached_property
    def words(self) -> Words:
        return Words.of(self.text, self.results, self.spec.grid.keys.get("labels"))

    def words_for(self, result: Result) -> Words:
        return Words(self.text, (result.design,), self.words.labels)

    def tables(self, first_number: int | None = None) -> Iterator[Table]:
        """One for each combination of the ``split`` axes."""
        spec, grid = self.spec, self.spec.grid
        heading, placed = title(grid, self.results, self.words), (*spec.rows, *spec.columns, *spec.split)
        columns = (*map(self._stub_column, spec.rows), *self._body_columns())
        parts = positions(grid, spec.split)
        for part, at in enumerate(parts):
            results = [_part(result, group, at) for group, result in zip(grid.groups, self.results, strict=True)]
            fixed = {name: value for name, value in shared_constants(results).items() if name not in placed}
            footnotes = Footnotes()
            rows = tuple(tuple(self._row(at | down, footnotes)) for down in positions(grid, spec.rows))
            picked = self.text.join((self._setting(name, at[name]) for name in spec.split), "list")
            yield Table(
                id=grid.id if len(parts) == 1 else f"{grid.id}.{part + 1}",
                label="" if first_number is None else self.text.plain("table.label", number=str(first_number + part)),
                title=self.text("table.part", title=heading, part=picked) if picked else heading,
                columns=columns,
                rows=rows,
                stub=len(spec.rows),
                settings=self.words.settings(fixed),
                notes=(*general_notes(spec, results, self.words), *footnotes.notes()),
            )

    @cached_property
    def _axes(self) -> dict[str, list[Cell]]:
        """Each placed parameter's values, as they are printed."""
        axes = {}
        for name in (*self.spec.rows, *self.spec.columns, *self.spec.split):
            values = axis_values(self.spec.grid, name)
            show = self.words.formatter(name, values, self.spec.digits.get(name))
            numeric = self.words.parameters[name].kind != "ratio" and not self._is_worded(name)
            axes[name] = [Cell(show(value), value if numeric else None) for value in values]
        return axes

    def _is_worded(self, name: str) -> bool:
        values = axis_values(self.spec.grid, name)
        return any(not isinstance(value, int | float) or self.words.phrase(name, value) for value in values)

    def _setting(self, name: str, position: int) -> Text:
        return self.words.setting(name, self.spec.grid.values[name][position], self._axes[name][position].text)

    def _stub_column(self, name: str) -> Column:
        return Column(self.words.symbol(name), align="left" if self._is_worded(name) else "right")

    def _body_columns(self) -> Iterator[Column]:
        spec, words = self.spec, self.words
        single = len({name for names in spec.show for name in names}) == 1 == max(map(len, spec.show))
        for at in self._across:
            above = [self._setting(name, at[name]) for name in spec.columns]
            for result, names in zip(self.results, spec.show, strict=True):
                own = self.words_for(result)
                heads = [*above, *([self._group_head(result)] if result.group else [])]
                for name in names:
                    if single and self._bare_heads:
                        last = spec.columns[-1]
                        spanners = (own.name_and_symbol(name), *heads[:-1], words.symbol(last))
                        yield Column(self._axes[last][at[last]].text, spanners)
                    elif single and heads:  # the one quantity is named once, above everything
                        yield Column(heads[-1], (own.name_and_symbol(name), *heads[:-1]))
                    else:
                        worded = result.rows[name].dtype in (object, "category") if name in result.rows else False
                        yield Column(own.symbol(name), tuple(heads), "left" if worded else "right")

    def _group_head(self, result: Result) -> Text:
        """A group that holds one of the grid's axes still says so above its figures."""
        name, axes = self.words.group(result.group), self.spec.grid.axes
        held = {axis: value for axis, value in constants(result).items() if axis in axes and axis not in result.axes}
        return self.text("table.particular", name=name, what=self.words.settings(held)) if held else name

    @cached_property
    def _bare_heads(self) -> bool:
        """Whether so many columns stand side by side that the last axis is named once, above its values."""
        return len(self._across) > 4 and not self.results[0].group and not self._is_worded(self.spec.columns[-1])

    @cached_property
    def _across(self) -> list[Positions]:
        return positions(self.spec.grid, self.spec.columns)

    @cached_property
    def _body(self) -> list["_Columns"]:
        groups = zip(self.spec.grid.groups, self.results, self.spec.show, strict=True)
        return [_Columns(self, group, result, names) for group, result, names in groups]

    def _row(self, at: Positions, footnotes: Footnotes) -> Iterator[Cell]:
        yield from (self._axes[name][at[name]] for name in self.spec.rows)
        baseline = next((body for body in self._body if body.group.name == self.spec.saved_against), None)
        for across in self._across:
            for body in self._body:
                yield from body.cells(at | across, footnotes, baseline)


def _without_empty(spec: TableSpec, results: Sequence[Result]) -> TableSpec:
    """Default columns after the first are left out where they would say nothing."""
    kept = [{"saved", *significant(result)} for result in results]
    show = [
        (*names[:1], *(name for name in names[1:] if name in own)) for names, own in zip(spec.show, kept, strict=True)
    ]
    return replace(spec, show=tuple(show))


def _part(result: Result, group: Group, at: Positions) -> Result:
    """The rows at these positions of some axes, so that a table's notes speak of that table alone."""
    shape = [len(group.request.written[name]) for name in result.axes]
    rows = np.arange(len(result.rows)).reshape(shape)[tuple(at.get(name, slice(None)) for name in result.axes)]
    return replace(result, rows=result.rows.iloc[np.ravel(rows)])


class _Columns:
    """The cells of one column group."""

    def __init__(self, layout: Arrangement, group: Group, result: Result, names: tuple[str, ...]) -> None:
        self.layout, self.group, self.result, self.names = layout, group, result, names
        words, digits = layout.words_for(result), layout.spec.digits
        self.figures = {name: column_cells(result, name, words, digits.get(name)) for name in names if name != "saved"}
        self.totals = (
            column_cells(result, "total", words) if layout.spec.saved_against and "total" in result.rows else []
        )
        self.hints, self.notes = hints(result, words, digits), result.rows["note"].tolist()
        self.answer = group.request.solved if group.request.solved in names else next(iter(names), "")

    def cells(self, at: Positions, footnotes: Footnotes, baseline: "_Columns | None") -> Iterator[Cell]:
        text, row = self.layout.text, self.group.row(at)
        printed = {
            name: value for name in self.names if (value := self.layout.printed.get((self.group.name, row, name)))
        }
        for name in self.names:
            if name == "saved" and baseline:
                yield _difference(baseline.totals[baseline.group.row(at)], self.totals[row])
                continue
            cell, notes = self.figures[name][row], list[Text]()
            if name == self.answer and self.notes[row]:
                notes.append(text(f"note.{self.notes[row]}"))
            if name in printed:
                notes.append(self._as_printed(printed))
            marks = ",".join(map(footnotes.mark, notes))
            yield Cell(cell.text, cell.value, marks, self.hints[row], row == self.result.chosen)

    def _as_printed(self, printed: Mapping[str, str]) -> Text:
        """One footnote for all that differs in a case."""
        words = self.layout.words_for(self.result)
        named = (words.text("table.setting", name=words.symbol(name), value=value) for name, value in printed.items())
        values = words.text.join(named if len(self.names) > 1 else printed.values(), "list")
        return words.text("table.printed", value=values)


def _difference(baseline: Cell, own: Cell) -> Cell:
    if not (isinstance(baseline.value, int) and isinstance(own.value, int)):
        return Cell(DASH)
    return Cell(numbers.fixed(baseline.value - own.value, 0), baseline.value - own.value)
