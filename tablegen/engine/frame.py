"""Collecting inputs and solutions into one DataFrame, with no Python object a cell."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tablegen.config.request import Part, Request
from tablegen.designs.vocabulary import parameters, whole_columns
from tablegen.engine.chunk import REMARKS, TOO_LARGE, Solution
from tablegen.numerics import Floats, Ints


class _Coded:
    """A column of few distinct values. Every cell starts with the first."""

    def __init__(self, size: int, first: object = None) -> None:
        self.codes, self.levels = np.zeros(size, dtype=np.int32), {first: 0}

    def fill(self, cells: Ints, value: object) -> None:
        if len(cells):
            self.codes[cells] = self.levels.setdefault(value, len(self.levels))

    def array(self) -> Any:
        levels = np.fromiter(self.levels, dtype=object)
        words = [level for level in levels if level is not None]
        if not words or not all(isinstance(level, str) for level in words):
            return pd.Series(levels[self.codes], dtype=object)
        return pd.Categorical.from_codes(self.codes - (levels[0] is None), pd.Index(words))


class Table:
    def __init__(self, request: Request) -> None:
        self.request, size = request, request.size
        self.numbers: dict[str, Floats] = {}
        self.coded = {
            name: _Coded(size)
            for name, parameter in parameters(request.record).items()
            if parameter.is_category and parameter.kind != "whole"
        } | {"solved": _Coded(size, request.solved), "status": _Coded(size, "ok"), "note": _Coded(size, "")}

    def add_inputs(self, part: Part) -> None:
        for name in parameters(self.request.record):
            if name in self.coded:
                self.coded[name].fill(part.cells, part.values[name])
            elif part.values[name] is not None:
                self._fill(part.cells, {name: part.values[name]})
        if self.request.directed(part.values):
            self.coded["direction"].fill(part.cells[part.values["sign"] > 0], "upper")
            self.coded["direction"].fill(part.cells[part.values["sign"] < 0], "lower")

    def add_solution(self, cells: Ints, solution: Solution) -> None:
        # A size that was given stays in a row that has no answer.
        self._fill(cells, {name: x for name, x in solution.columns.items() if name not in self.request.written})
        for code, some in solution.notes.items():
            self.coded["note"].fill(cells[some], code)
            if code not in REMARKS:
                self.coded["status"].fill(cells[some], "too-large" if code == TOO_LARGE else "unreachable")

    def _fill(self, cells: Ints, values: Mapping[str, Floats]) -> None:
        unbroken = cells[-1] - cells[0] == len(cells) - 1
        where = slice(cells[0], cells[-1] + 1) if unbroken else cells
        for name, column in values.items():
            if name not in self.numbers:
                self.numbers[name] = np.full(self.request.size, np.nan)
            self.numbers[name][where] = column

    def frame(self) -> pd.DataFrame:
        whole = whole_columns(self.request.record)
        return pd.DataFrame({name: self._column(name, name in whole) for name in self.request.columns}, copy=False)

    def _column(self, name: str, whole: bool) -> Any:
        if name in self.coded:
            return self.coded[name].array()
        values = self.numbers.pop(name) if name in self.numbers else np.full(self.request.size, np.nan)
        if not whole:
            return values
        missing = np.isnan(values)
        values[missing] = 0
        return pd.arrays.IntegerArray(values.astype(np.int64), missing)
