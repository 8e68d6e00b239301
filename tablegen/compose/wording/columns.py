"""A result's figures as the cells of a table."""

from collections.abc import Mapping

import numpy as np

from tablegen import designs
from tablegen.compose.rules import safe_side
from tablegen.compose.wording import numbers
from tablegen.compose.wording.settings import blank
from tablegen.compose.wording.words import DASH, Words
from tablegen.designs.record import Design
from tablegen.designs.vocabulary import whole_columns
from tablegen.model import Cell, Result, Text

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
    towards = safe_side(result, name).tolist()
    return [DASH if blank(x) else numbers.fixed(x, digits, side) for x, side in zip(values, towards, strict=True)]


def _decimals(result: Result, name: str) -> int:
    values, record = result.rows[name].dropna(), designs.find(result.design)
    is_width = name == "achieved" and isinstance(record, Design) and record.target == "width"
    if name in _PROBABILITY_DECIMALS and not is_width:
        return _PROBABILITY_DECIMALS[name]
    if (values[np.isfinite(values)] % 1 == 0).all():
        return 0
    return numbers.decimals_for(values)


def hints(result: Result, words: Words, digits: Mapping[str, int]) -> list[str]:
    """What each row achieves, in words, for the sizes to show on hover."""
    if "achieved" not in result.rows or result.solved != "n":
        return [""] * len(result.rows)
    name = words.text.plain("table.setting", name=words.name("achieved"), value="")
    texts = column_texts(result, "achieved", words, digits.get("achieved"))
    return ["" if text == DASH else f"{name}{text}" for text in texts]
