"""Where a grid's axes and results go in a table or a figure: as the config says, or by default."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from tablegen import designs
from tablegen.config.chosen import read_chosen
from tablegen.config.request import Request
from tablegen.config.spec import FigureSpec, Grid, TableSpec
from tablegen.config.values import Mistake, normal, read_value
from tablegen.designs.record import Design, Parameter
from tablegen.designs.vocabulary import POWER, columns, parameters, sizes
from tablegen.errors import unknown

COMFORTABLE_WIDTH = 12
"""Columns of results that fit an upright page."""
DEEPEST_STUB = 3
MOST_DIGITS = 12


def read_table(grid: Grid, mistakes: list[Mistake]) -> TableSpec:
    rows, across, split = _placed(grid, mistakes)
    names = _result_names(grid)
    digits = grid.keys.get("digits", {})
    if isinstance(digits, int):
        digits = {name: digits for name in names if name not in grid.values}
    if not all(0 <= count <= MOST_DIGITS for count in digits.values()):
        mistakes.append(Mistake(f"digits: allowed are whole numbers from 0 to {MOST_DIGITS}.", ("digits",)))
    mistakes += [Mistake(unknown("column", name, names), ("digits", name)) for name in digits if name not in names]
    show = _show(grid, grid.count(across), mistakes)
    against, savers = _saved(grid, mistakes)
    show = [(*own, "saved") if group.name in savers else own for group, own in zip(grid.groups, show, strict=True)]
    _check_labels(grid, mistakes)
    return TableSpec(grid, rows, across, split, tuple(show), digits, against, read_chosen(grid, mistakes))


def check_names(keys: Mapping[str, Any], mistakes: list[Mistake]) -> None:
    """For a table whose grid has mistakes: the names in its layout that no mending of the grid could make right."""
    stated = [keys.get("design"), *((own or {}).get("design") for own in keys.get("compare", {}).values())]
    used = [normal(str(name)) for name in stated if name]
    if not used or not set(used) <= set(designs.names()):
        return
    records = [designs.find(name) for name in used]
    known = {name: None for record in records for name in parameters(record)}
    for key in ("rows", "columns", "split"):
        _names(keys, key, "parameter", known, mistakes)
    _names(keys, "show", "column", {name: None for record in records for name in columns(record)}, mistakes)


def read_figure(grid: Grid, mistakes: list[Mistake]) -> FigureSpec:
    _check_labels(grid, mistakes)
    first = grid.groups[0].request
    if grid.keys.get("kind") == "distributions":
        if grid.axes or len(grid.groups) > 1:
            mistakes.append(Mistake("a figure of distributions takes one value for each parameter.", ("grid",)))
        if not (isinstance(first.record, Design) and first.record.densities):
            mistakes.append(Mistake(f"{first.record.name} has no figure of distributions.", ("kind",)))
        return FigureSpec(grid, "", "")
    numeric = [name for name in grid.axes if all(isinstance(value, float | int) for value in grid.values[name])]
    x = grid.keys.get("x") or max(numeric, key=lambda name: len(grid.values[name]), default="")
    if x not in numeric:
        message = unknown("axis of numbers", x, numeric) if x else "a figure needs a parameter with several numbers."
        mistakes.append(Mistake(message, ("x",)))
    y = grid.keys.get("y", first.solved)
    shared = [name for name in _result_names(grid) if all(name in _numeric(group.request) for group in grid.groups)]
    if y not in shared:
        mistakes.append(Mistake(unknown("result", y, shared), ("y",)))
    if "x" in grid.keys.get("log", []) and x in numeric and np.array(grid.values[x], dtype=float).min() <= 0:
        mistakes.append(Mistake(f"log: {x} has values that are not above 0.", ("log",)))
    return FigureSpec(grid, x, y, _level(grid, y, mistakes))


def _level(grid: Grid, y: str, mistakes: list[Mistake]) -> float | None:
    if "level" not in grid.keys:
        return None
    try:
        level = read_value(POWER if y == "power" else Parameter(y), grid.keys["level"])
    except Mistake as mistake:
        mistakes.append(Mistake(f"level: {mistake.message}", ("level",)))
        return None
    assert isinstance(level, float)
    return level


def _result_names(grid: Grid) -> list[str]:
    return list(dict.fromkeys(name for group in grid.groups for name in group.request.columns))


def _numeric(request: Request) -> set[str]:
    categories = {name for name, parameter in parameters(request.record).items() if parameter.is_category}
    return set(request.columns) - categories - {"solved", "status", "note"}


def _names(
    keys: Mapping[str, Any], key: str, kind: str, allowed: Collection[str], mistakes: list[Mistake]
) -> list[str]:
    names = ["total" if name == "N" else normal(name) for name in keys.get(key, [])]
    for position, name in enumerate(names):
        if name not in allowed:
            hint = " The numbers to enrol need dropout in the grid." * name.startswith("enrolled")
            mistakes.append(Mistake(f"{key}: {unknown(kind, name, allowed)}{hint}", (key, position)))
    return [name for name in names if name in allowed]


def _placed(grid: Grid, mistakes: list[Mistake]) -> tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
    placed: dict[str, list[str]] = {}
    for key in ("rows", "columns", "split"):
        placed[key] = []
        for name in _names(grid.keys, key, "grid parameter", grid.values, mistakes):
            if any(name in names for names in placed.values()):
                mistakes.append(Mistake(f"{key}: {name} is placed twice.", (key,)))
            placed[key].append(name)
    rows, across, split = placed.values()
    free = [name for name in grid.axes if name not in rows + across + split]
    if "columns" not in grid.keys and (rows or (len(free) > 1 and len(grid.groups) == 1)):
        across += _best_across(grid, free)
        free = [name for name in free if name not in across]
    if "split" not in grid.keys:
        split += free if rows else free[:-DEEPEST_STUB]
    rows += [name for name in free if name not in split]
    return tuple(rows or _stated(grid, across + split)), tuple(across), tuple(split)


def _best_across(grid: Grid, free: list[str]) -> list[str]:
    """The target if it is short enough, as in the books, or else the last short axis."""
    short = [name for name in free if len(grid.values[name]) * len(grid.groups) <= COMFORTABLE_WIDTH]
    return [name for name in short if name in ("power", "width")] or short[-1:]


def _stated(grid: Grid, taken: list[str]) -> list[str]:
    """A stub for a table of one row."""
    known = {name: parameter for group in grid.groups for name, parameter in parameters(group.request.record).items()}
    free = [name for name in grid.values if name not in taken]
    return [name for name in free if known[name].role != "setting"] or free[:1]


def _show(grid: Grid, repeats: int, mistakes: list[Mistake]) -> list[tuple[str, ...]]:
    if grid.keys.get("show"):
        asked = _names(grid.keys, "show", "column", _result_names(grid), mistakes)
        return [tuple(name for name in asked if name in group.request.columns) for group in grid.groups]
    for detail in (2, 1, 0):
        show = [tuple(dict.fromkeys(_results(group.request, detail))) for group in grid.groups]
        if repeats * sum(map(len, show)) <= COMFORTABLE_WIDTH:
            break
    return show


def _results(request: Request, detail: int) -> Iterable[str]:
    """The answer; with more detail, also the total and then what it achieves."""
    record, names = request.record, request.columns
    if not isinstance(record, Design):
        return [output.name for output in record.outputs][: None if detail else 1]
    n, *second, total = sizes(record)
    settings = [request.written.get(name, ()) for name in ("ratio", "allocation")]
    equal = all(np.all(axis == 1) if isinstance(axis, np.ndarray) else set(axis) <= {"equal"} for axis in settings)
    counts = [n, *(second if not equal or detail == 2 or request.written.keys() & second else [])]
    counts += [total] if detail and (second or "groups" in names) else []
    enrolled = [f"enrolled_{name}" for name in counts if f"enrolled_{name}" in names]
    if request.solved != "n":
        chosen_split = [] if n in request.written else counts
        return [request.solved, *chosen_split, *(enrolled if detail else [])]
    return [
        *counts,
        *(name for name in ("n_stable", "events") if name in names),
        *(["achieved"] if detail == 2 else []),
        *enrolled,
    ]


def _saved(grid: Grid, mistakes: list[Mistake]) -> tuple[str | None, list[str]]:
    if "saved" not in grid.keys:
        return None, []
    names = [group.name for group in grid.groups if group.name and isinstance(group.request.record, Design)]
    against = grid.keys["saved"].get("against") or ""
    savers = grid.keys["saved"].get("by") or [name for name in names if name != against]
    for key, name in [("against", against), *(("by", name) for name in savers)]:
        if name not in names:
            mistakes.append(Mistake(f"saved: {key}: {unknown('column group', name, names)}", ("saved", key)))
    return against, savers


def _check_labels(grid: Grid, mistakes: list[Mistake]) -> None:
    allowed = [*_result_names(grid), "saved", *(group.name for group in grid.groups if group.name)]
    for name in grid.keys.get("labels", {}):
        if name not in allowed and normal(name) not in allowed:
            mistakes.append(Mistake(f"labels: {unknown('column or group', name, allowed)}", ("labels", name)))
