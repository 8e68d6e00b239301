"""A result's figures as the cells of a table."""

from collections.abc import Mapping

import numpy as np

from tablegen import designs
from tablegen.assemble import numbers
from tablegen.assemble.words import DASH, Words, blank
from tablegen.config.request import Request
from tablegen.config.values import Axis
from tablegen.designs.record import Design, call
from tablegen.designs.vocabulary import parameters, whole_columns
from tablegen.model import Cell, Result, Text
from tablegen.numerics import Floats

_PROBABILITY_DECIMALS = {"power": 3, "achieved": 4, "actual_alpha": 4, "probability": 4}


def column_cells(result: Result, name: str, words: Words, digits: int | None = None) -> list[Cell]:
    values = [None if blank(value) else value for value in result.rows[name].tolist()]
    texts = column_texts(result, name, words, digits)
    return [
        Cell(text, value if isinstance(value, int | float) else None) for text, value in zip(texts, values, strict=True)
    ]


def column_texts(result: Result, name: str, words: Words, digits: int | None = None) -> list[Text]:
    column, record = result.rows[name], designs.find(result.design)
    values = column.tolist()
    if name == "note":
        return [words.text(f"note.{code}") if code else "" for code in values]
    if name in whole_columns(record) and name not in result.inputs:
        return [DASH if blank(value) else numbers.fixed(value, 0) for value in values]
    if name in result.inputs or column.dtype != float:
        show = words.formatter(name, values, digits)
        return [show(value) for value in values]
    digits = _decimals(result, name) if digits is None else digits
    towards = _rounding(result, name).tolist()
    return [DASH if blank(x) else numbers.fixed(x, digits, side) for x, side in zip(values, towards, strict=True)]


def _decimals(result: Result, name: str) -> int:
    values, record = result.rows[name].dropna(), designs.find(result.design)
    is_width = name == "achieved" and isinstance(record, Design) and record.target == "width"
    if name in _PROBABILITY_DECIMALS and not is_width:
        return _PROBABILITY_DECIMALS[name]
    if (values[np.isfinite(values)] % 1 == 0).all():
        return 0
    return numbers.decimals_for(values)


def _rounding(result: Result, name: str) -> Floats:
    """A solved effect is rounded away from the null hypothesis, so that the printed value keeps its power."""
    record = designs.find(result.design)
    if isinstance(record, Design) and record.effect and record.effect.name == name:
        return np.asarray(np.nan_to_num(np.sign(result.rows[name].to_numpy(dtype=float) - null_effect(result))))
    return np.zeros(len(result.rows))


def effect_end(result: Result, end: str) -> Floats:
    return null_effect(result, end)


def null_effect(result: Result, end: str = "null") -> Floats:
    """For each row, the effect's value on the edge of the null hypothesis."""
    record, rows = designs.find(result.design), result.rows
    assert isinstance(record, Design) and record.effect
    written: dict[str, Axis] = {
        name: tuple(None if blank(value) else value for value in rows[name].tolist())  # type: ignore[misc]
        if parameter.is_category
        else rows[name].to_numpy(dtype=float)
        for name, parameter in parameters(record).items()
        if name in result.inputs and rows[name].notna().any()
    }
    found = np.empty(len(rows))
    for part in Request(record, written, rows["solved"].iloc[0], crossed=False).parts():
        found[part.cells] = call(getattr(record.effect, end), part.values)
    return found


def hints(result: Result, words: Words, digits: Mapping[str, int]) -> list[str]:
    """What each row achieves, in words, for the sizes to show on hover."""
    if "achieved" not in result.rows or result.rows["solved"].iloc[0] != "n":
        return [""] * len(result.rows)
    name = words.text.plain("table.setting", name=words.name("achieved"), value="")
    texts = column_texts(result, "achieved", words, digits.get("achieved"))
    return ["" if text == DASH else f"{name}{text}" for text in texts]
