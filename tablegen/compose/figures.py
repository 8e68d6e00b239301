"""A grid's results as curves, or one cell's distributions."""

from collections.abc import Iterator, Sequence

import numpy as np

from tablegen.compose.tables.arrangement import axis_values, positions, title
from tablegen.compose.wording.settings import row_of, shared_constants
from tablegen.compose.wording.words import Words, sentence_case
from tablegen.config.spec import FigureSpec
from tablegen.designs.record import Design, call
from tablegen.designs.vocabulary import whole_columns
from tablegen.errors import InputError
from tablegen.model import Figure, Guide, Result, Series, SeriesKind, Text
from tablegen.numerics import Floats
from tablegen.text import Catalogue

MOST_DOTS = 150
"""Past this, the dots at whole numbers would run together."""


def figure(spec: FigureSpec, results: Sequence[Result], text: Catalogue, label: str) -> Figure:
    grid, keys = spec.grid, spec.grid.keys
    words, fixed = Words.of(text, results, keys.get("labels")), shared_constants(results)
    x_label: Text
    y_label: Text
    if spec.x:
        series = tuple(_curves(spec, results, words))
        x_label, y_label = words.name_and_symbol(spec.x), words.name_and_symbol(spec.y)
        if words.parameters[spec.x].kind == "ratio" and spec.x not in words.labels:
            x_label = text("figure.ratio")  # it is plotted as a number, which a:b would turn upside down
        if not any(np.isfinite(curve.y).any() for curve in series):
            raise InputError(f"figure '{grid.id}' cannot be drawn: no cell has a value of {spec.y}.")
    else:
        series = tuple(_distributions(spec, results[0], text))
        x_label, y_label = text("figure.statistic"), text(f"figure.{'density' if series[0].kind == 'line' else 'mass'}")
        fixed |= {"n": row_of(results[0], 0)["n"]}
    return Figure(
        id=grid.id,
        label=label,
        title=title(grid, results, words),
        x_label=sentence_case(x_label),
        y_label=sentence_case(y_label),
        series=series,
        guides=() if spec.level is None else (Guide("y", spec.level),),
        log_x="x" in keys.get("log", []),
        log_y="y" in keys.get("log", []),
        settings=words.settings(fixed),
    )


def _curves(spec: FigureSpec, results: Sequence[Result], words: Words) -> Iterator[Series]:
    grid = spec.grid
    x = np.array(axis_values(grid, spec.x), dtype=float)
    order = [int(position) for position in np.argsort(x) if np.isfinite(x[position])]
    for group, result in zip(grid.groups, results, strict=True):
        y = result.rows[spec.y].to_numpy(dtype=float, na_value=np.nan)
        dotted = (
            spec.x in whole_columns(group.request.record) and len(x) <= MOST_DOTS and (np.diff(x[order]) == 1).all()
        )
        for at in positions(grid, tuple(name for name in grid.axes if name != spec.x and name in result.axes)):
            names = [words.setting(name, axis_values(grid, name)[position]) for name, position in at.items()]
            rows = [group.row(at | {spec.x: position}) for position in order]
            label = words.text.join([words.group(group.name), *names], "list")
            yield _series(x[order], y[rows], label, "dotted-line" if dotted else "line")


def _distributions(spec: FigureSpec, result: Result, text: Catalogue) -> Iterator[Series]:
    request = spec.grid.groups[0].request
    record, row = request.record, row_of(result, 0)
    assert isinstance(record, Design) and record.densities
    if row["status"] != "ok":
        raise InputError(f"figure '{spec.grid.id}' cannot be drawn. {text.plain('note.' + row['note'])}")
    found = {
        name: np.array([value], dtype=float)
        for name, value in row.items()
        if name not in result.inputs and isinstance(value, float | np.number)
    }
    shown = call(record.densities, next(request.parts()).values | found)
    null, alternative, rejection = text("figure.null"), text("figure.alternative"), text("figure.rejection")
    if shown.discrete:
        yield _series(shown.x[~shown.rejected], shown.alternative[~shown.rejected], alternative, "bars")
        yield _series(shown.x[shown.rejected], shown.alternative[shown.rejected], rejection, "filled-bars")
        yield _series(shown.x, shown.null, null, "dotted-line")
    else:
        yield _series(shown.x, shown.alternative, alternative, "line")
        yield _series(shown.x, shown.null, null, "line")
        yield _series(shown.x, np.where(shown.rejected, shown.alternative, np.nan), rejection, "area")


def _series(x: Floats, y: Floats, label: Text, kind: SeriesKind) -> Series:
    return Series(tuple(x.tolist()), tuple(y.tolist()), label, kind)
