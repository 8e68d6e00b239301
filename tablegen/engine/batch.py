"""Cells of one design and one category, as the searches see them."""

from collections.abc import Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

import numpy as np

from tablegen.designs.record import Design, Method, Rule, Search, call
from tablegen.numerics import Floats, Ints
from tablegen.numerics.search import round_up


def select(values: Mapping[str, Any], cells: Ints | slice) -> dict[str, Any]:
    """The values of some cells. A constant stays one number in memory."""

    def chosen(array: Floats) -> Floats:
        if array.strides == (0,) and not isinstance(cells, slice) and len(cells) <= len(array):
            return array[: len(cells)]
        return array[cells]

    return {name: chosen(value) if isinstance(value, np.ndarray) else value for name, value in values.items()}


@dataclass
class Interest:
    """Whether anyone still waits for a run. A thread cannot be interrupted, so it asks before each evaluation."""

    lost: bool = False


@dataclass(frozen=True)
class Batch:
    design: Design
    values: Mapping[str, Any]

    def __len__(self) -> int:
        return len(self.values["sign"])

    def __call__(self, rule: Rule) -> Floats:
        """One of the record's functions, with a value for each cell."""
        return np.broadcast_to(np.asarray(call(rule, self.values), dtype=float), len(self))

    @property
    def method(self) -> Method:
        return self.design.methods[self.values["method"]]

    @property
    def search(self) -> Search:
        search = self.method.search
        return search if isinstance(search, Search) else call(search, self.values)

    @property
    def has_ratio(self) -> bool:
        """Whether there is a second group whose size follows from n."""
        second = self.design.groups.second
        return second is not None and second not in self.values["written"] and self.search is not Search.ALLOCATIONS

    def take(self, cells: Ints) -> "Batch":
        """The cells with these indices, which may repeat."""
        return Batch(self.design, select(self.values, cells))

    def given(self, values: Mapping[str, Floats]) -> "Batch":
        return Batch(self.design, {**self.values, **values})

    def sized(self, n: Floats, whole: bool = True) -> "Batch":
        """With this n, and the second group that goes with it."""
        if not self.has_ratio:
            return self.given({"n": n})
        second = self(self.design.groups.ratio) * n
        return self.given({"n": n, str(self.design.groups.second): round_up(second) if whole else second})

    def measure(self) -> Floats:
        """The power or width."""
        if (interest := self.values.get("interest")) and interest.lost:
            raise CancelledError
        measured = self(self.method.measure) if len(self) else np.empty(0)
        if np.isnan(measured).any():
            cell = select(self.values, np.flatnonzero(np.isnan(measured))[:1])
            raise FloatingPointError(f"{self.design.name} has no value at {cell}. Please report this.")
        return measured

    def surplus(self, measured: Floats | None = None) -> Floats:
        """By how much the target is met: power above it, or width below it."""
        excess: Floats = (self.measure() if measured is None else measured) - self.values[self.design.target]
        return excess if self.design.target == "power" else -excess
