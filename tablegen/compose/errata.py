"""Where a table differs from the printed one that its config names."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from tablegen.compose.rules import accuracy, safe_side
from tablegen.compose.tables.arrangement import Printed
from tablegen.compose.wording.settings import blank, row_of
from tablegen.config.files import Folder
from tablegen.config.spec import Group, Spec, TableSpec
from tablegen.designs.record import Design
from tablegen.engine.frame import Table
from tablegen.errors import InputError, Problem
from tablegen.model import Result

if TYPE_CHECKING:
    from tablegen.printed.cases import Case


def differences(table: TableSpec, results: Sequence[Result], folder: Folder) -> Printed:
    by_group, found = {result.group: result for result in results}, {}
    for case, position in _matches(table, folder):
        cell = replace(by_group[case.group], rows=by_group[case.group].rows.iloc[[position]])
        row, error = row_of(cell, 0), accuracy(cell) if isinstance(case.record, Design) else 0
        for name, figure in case.figures.items():
            computed = np.nan if row.get(name) is None else float(row[name])
            if not figure.agrees(computed, error, safe_side(cell, name)[0]):
                found[case.group, position, name] = figure.text
    return found


def check_printed(spec: Spec) -> None:
    """Raises for each printed table that cannot be read, or that shares no cell with its table."""
    problems: list[Problem] = []
    for table in spec.tables:
        try:
            _matches(table, spec.folder)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)


def _matches(table: TableSpec, folder: Folder) -> list[tuple["Case", int]]:
    """The printed cases that the table has too, each with its row among the results of its column group."""
    name = table.grid.keys.get("printed")
    if name is None:
        return []
    cases = _cases(table, folder.read(name), name)
    matches = [match for group in table.grid.groups for match in _in_group(group, cases)]
    if not matches:
        message = f"no row is a cell of the table '{table.grid.id}'. Their designs, settings or unknowns differ."
        raise InputError(Problem(message, name))
    return matches


def _cases(table: TableSpec, content: bytes, name: str) -> list["Case"]:
    """The file has one row a case, or else the same parameter across the top as the table."""
    from tablegen.printed.cases import Options
    from tablegen.printed.presets import presets
    from tablegen.printed.reader import read_printed

    groups = presets(table.grid)
    try:
        return read_printed(content, name, Options(presets=groups, solve_as_preset=True)).cases
    except InputError as error:
        for across in table.columns:
            try:
                return read_printed(content, name, Options({}, groups, groups[0].solved, across)).cases
            except InputError:
                continue
        raise error


def _in_group(group: Group, cases: Sequence["Case"]) -> Iterator[tuple["Case", int]]:
    request, inputs = group.request, Table(group.request)
    for part in request.parts():
        inputs.add_inputs(part)
    rows, indexes = inputs.frame(), dict[tuple[str, ...], dict[tuple[Any, ...], int]]()
    for case in cases:
        if (case.group, case.record.name, case.solved) == (group.name, request.record.name, request.solved):
            names = tuple(name for name in case.given if name != "direction" or rows[name].notna().any())
            if names not in indexes:
                keys = zip(*(map(_comparable, rows[name].tolist()) for name in names), strict=True)
                indexes[names] = {key: position for position, key in enumerate(keys)}
            position = indexes[names].get(tuple(_comparable(case.given[name]) for name in names))
            if position is not None:
                yield case, position


def _comparable(value: Any) -> Any:
    return None if blank(value) else float(f"{value:.12g}") if isinstance(value, float) else value
