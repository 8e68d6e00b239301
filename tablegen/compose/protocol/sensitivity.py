"""How a chosen size fares if the assumptions are off: a table, and a curve."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tablegen.compose.rules import null_effect
from tablegen.compose.what_if import achieved
from tablegen.compose.wording import numbers
from tablegen.compose.wording.settings import row_of
from tablegen.compose.wording.words import DASH, Words, sentence_case
from tablegen.designs import find_design
from tablegen.model import Cell, Column, Figure, Guide, Note, Result, Series, Table, Text
from tablegen.numerics import Floats

FACTORS = (0.8, 0.9, 1.0, 1.1, 1.2)
SPREADS = ("sd", "sd2", "cv")


def sensitivity(chosen: Result, words: Words) -> Table | None:
    """``chosen`` has one row. The spread and the effect are varied one at a time."""
    text, design = words.text, find_design(chosen.design)
    variants = [_with_spread(chosen, FACTORS), _with_effect(chosen, FACTORS)]
    rows, notes = [], []
    for name, edited in filter(None, variants):
        measured = achieved(chosen.design, edited)
        stub = Cell(sentence_case(words.name_and_symbol(name)))
        if edited[name].dtype == float:
            rows.append((stub, Cell(text("sensitivity.value")), *_cells(edited[name].to_numpy(), None)))
        rows.append((stub, Cell(words.name(design.target)), *_cells(measured, 3 if design.target == "power" else None)))
        if name not in SPREADS:
            notes.append(Note(text("sensitivity.effect")))
    if not rows:
        return None
    changes = [
        f"{factor - 1:+.0%}".replace("-", "−") if factor != 1 else text("sensitivity.planned") for factor in FACTORS
    ]
    columns = (Column(text("sensitivity.assumption"), align="left"), Column("", align="left"), *map(Column, changes))
    title = text("sensitivity.title", target=words.name(design.target))
    return Table(f"{chosen.table}.sensitivity", "", sentence_case(title), columns, tuple(rows), 2, notes=tuple(notes))


def curve(chosen: Result, words: Words, label: str) -> Figure:
    """Against the effect where that is one number, and otherwise against the size."""
    text, design, row = words.text, find_design(chosen.design), row_of(chosen, 0)
    variant = _with_effect(chosen, np.linspace(0, 1.75, 57).tolist())
    if variant is None or isinstance(row[variant[0]], tuple):
        variant = "n", _with_sizes(chosen, np.linspace(0.25, 2, 29))
    name, edited = variant
    x, y = edited[name].to_numpy(dtype=float), achieved(chosen.design, edited)
    target, axis = words.name(design.target), words.name(name)
    guides = (Guide("y", row[design.target]),) if design.target in chosen.inputs else ()
    series = (
        Series(tuple(x.tolist()), tuple(y.tolist())),
        Series((float(row[name]),), (row["achieved"],), text("sensitivity.planned"), "points"),
    )
    title: Text = text("sensitivity.curve" if name != "n" else "sensitivity.sizes", target=target, axis=axis)
    x_label, y_label = (sentence_case(words.name_and_symbol(column)) for column in (name, design.target))
    return Figure(f"{chosen.table}.curve", label, sentence_case(title), x_label, y_label, series, guides)


def _repeated(chosen: Result, count: int) -> pd.DataFrame:
    return chosen.rows.iloc[[0] * count].reset_index(drop=True)


def _with_spread(chosen: Result, factors: Sequence[float]) -> tuple[str, pd.DataFrame] | None:
    row = row_of(chosen, 0)
    scaled = {name: row[name] * np.array(factors) for name in SPREADS if row.get(name) is not None}
    return (next(iter(scaled)), _repeated(chosen, len(factors)).assign(**scaled)) if scaled else None


def _with_effect(chosen: Result, factors: Sequence[float]) -> tuple[str, pd.DataFrame] | None:
    """With the effect's distance from the null hypothesis scaled, in whichever parameters state it."""
    effect, row = find_design(chosen.design).effect, row_of(chosen, 0)
    stated = [name for name in (*effect.replaced_by, effect.name) if row.get(name) is not None] if effect else []
    if not effect or not stated:
        return None
    edited = _repeated(chosen, len(factors))
    for name in stated:
        origin = float(null_effect(chosen)[0]) if name == effect.name else 0.0
        if isinstance(row[name], tuple):
            edited[name] = pd.Series([tuple(factor * mean for mean in row[name]) for factor in factors], dtype=object)
        else:
            edited[name] = origin + np.array(factors) * (row[name] - origin)
    return stated[0], edited


def _with_sizes(chosen: Result, factors: Floats) -> pd.DataFrame:
    row, names = row_of(chosen, 0), filter(None, ("n", find_design(chosen.design).groups.second))
    sizes = {name: np.ceil(row[name] * factors) for name in names}
    return _repeated(chosen, len(factors)).assign(**sizes).drop_duplicates("n")


def _cells(values: Floats, decimals: int | None) -> list[Cell]:
    if decimals is None:
        decimals = min(
            numbers.decimals_as_written(values.tolist()), numbers.decimals_for(values[np.abs(values) > 1e-12])
        )
    return [
        Cell(DASH) if np.isnan(value) else Cell(numbers.fixed(value, decimals), value, chosen=factor == 1)
        for value, factor in zip(values.tolist(), FACTORS, strict=True)
    ]
