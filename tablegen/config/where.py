"""``where``: comparisons that leave cells out of a grid. They are parsed, and never run as code."""

import operator
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tablegen.config.mistakes import Mistake
from tablegen.config.values import exact, normal, read_ratio
from tablegen.core import names
from tablegen.core.arrays import Bools, Floats
from tablegen.core.cells import Cells
from tablegen.core.request import Request
from tablegen.errors import unknown

_OPERATORS = {
    "<=": operator.le,
    "≤": operator.le,
    "≦": operator.le,
    ">=": operator.ge,
    "≥": operator.ge,
    "≧": operator.ge,
    "!=": operator.ne,
    "≠": operator.ne,
    "==": operator.eq,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_OPERATOR = re.compile(f"({'|'.join(_OPERATORS)})")
_NAME = re.compile(r"[^\W\d]\w*")
_EXAMPLE = "Compare two parameters, or a parameter and a number, with one of < <= > >= == !=. Put several in a list."

Operand = str | float
"""A parameter's name, or a number."""


@dataclass(frozen=True)
class Condition:
    left: Operand
    operator: str
    right: Operand

    @property
    def parameters(self) -> list[str]:
        return [side for side in (self.left, self.right) if isinstance(side, str)]

    def holds(self, cells: Cells) -> Bools:
        return np.asarray(_OPERATORS[self.operator](_values(self.left, cells), _values(self.right, cells)))


def read_conditions(raw: Any, mistakes: list[Mistake]) -> list[Condition]:
    """From one comparison, or a list of them."""
    conditions = []
    for position, text in enumerate(raw if isinstance(raw, Iterable) and not isinstance(raw, str) else [raw]):
        try:
            conditions.append(_condition(str(text)))
        except Mistake as mistake:
            mistakes.append(Mistake(f"where: {mistake.message}", (names.WHERE, position)))
    return conditions


def restricted(request: Request, conditions: Sequence[Condition], mistakes: list[Mistake]) -> Request | None:
    """With only the cells that meet every condition."""
    kept = np.ones(request.size, bool)
    try:
        for rows, cells in request.parts():
            for condition in conditions:
                kept[rows] &= condition.holds(cells)
        if not kept.any():
            raise Mistake("no cell of the grid meets it.")
    except Mistake as mistake:
        mistakes.append(Mistake(f"where: {mistake.message}", (names.WHERE,)))
        return None
    return request if kept.all() else request.take(np.flatnonzero(kept))


def _condition(text: str) -> Condition:
    pieces = [piece.strip() for piece in _OPERATOR.split(normal(text))]
    try:
        left, sign, right = pieces
        condition = Condition(_operand(left), sign, _operand(right))
    except (Mistake, ValueError):
        raise Mistake(f"'{text[:60]}' is not one comparison. {_EXAMPLE}") from None
    if not condition.parameters:
        raise Mistake(f"'{text[:60]}' names no parameter. {_EXAMPLE}")
    return condition


def _operand(text: str) -> Operand:
    if text in ("inf", "∞"):
        return np.inf
    if _NAME.fullmatch(text):
        return text
    return read_ratio(text, several_arms=True) if ":" in text else float(exact(text))


def _values(operand: Operand, cells: Cells) -> Floats | float:
    if not isinstance(operand, str):
        return operand
    known = cells.design.parameters
    if operand not in known:
        raise Mistake(unknown(f"{cells.design.name} parameter", operand, known))
    value = cells.values[operand]
    if isinstance(value, str | tuple | bool):
        raise Mistake(f"{operand} is not a number, so it cannot be compared.")
    if value is None or np.isnan(value).any():
        raise Mistake(f"{operand} is not given, so it cannot be compared. Cells are left out before any is computed.")
    return cells[operand]
