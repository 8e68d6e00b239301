"""A request: one design, and the values of its parameters in every cell."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tablegen.config.values import Axis
from tablegen.designs.record import Design, Record, call
from tablegen.designs.vocabulary import ENROLMENT, columns, parameters
from tablegen.numerics import Floats, Ints


@dataclass(frozen=True)
class Part:
    """Cells that share their categories, with the values that a record's functions may name."""

    cells: Ints
    values: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Request:
    record: Record
    written: Mapping[str, Axis]
    solved: str
    crossed: bool = True
    """Whether the cells are all combinations of the values, or the values side by side."""

    @cached_property
    def size(self) -> int:
        lengths = [len(axis) for axis in self.written.values()]
        return math.prod(lengths) if self.crossed else max(lengths, default=1)

    @property
    def axes(self) -> tuple[str, ...]:
        return tuple(name for name, axis in self.written.items() if len(axis) > 1)

    @property
    def columns(self) -> list[str]:
        """Of its results."""
        return columns(self.record, enrolment=not ENROLMENT.isdisjoint(self.written))

    def parts(self, most: int | None = None) -> Iterator[Part]:
        """A part for each combination of categories; or several, of at ``most`` so many cells."""
        categories = [name for name in self.axes if isinstance(self.written[name], tuple)]
        step = most or self.size
        for group in self._grouped(categories):
            for begin in range(0, len(group), step):
                piece = group[begin : begin + step]
                cells = np.arange(piece.start, piece.stop) if isinstance(piece, range) else piece
                values = {name: self._values(name, cells) for name in self.written}
                yield Part(cells, self._completed(values, len(cells)))

    def _positions(self, name: str, cells: Ints) -> Ints:
        """Which of an axis's values each cell takes. The last axis runs fastest."""
        if not self.crossed:
            return cells
        later = self.axes[self.axes.index(name) + 1 :]
        return cells // math.prod(len(self.written[other]) for other in later) % len(self.written[name])

    def _grouped(self, categories: list[str]) -> Sequence[Ints | range]:
        if not categories:
            return [range(self.size)]
        cells, keys = np.arange(self.size), []
        for name in categories:
            first: dict[object, int] = {}
            codes = np.array([first.setdefault(value, len(first)) for value in self.written[name]], dtype=np.int32)
            keys.append(codes[self._positions(name, cells)])
        order = np.lexsort(keys[::-1])
        return np.split(order, np.flatnonzero(np.diff(np.array(keys)[:, order]).any(axis=0)) + 1)

    def _values(self, name: str, cells: Ints) -> Any:
        axis = self.written[name]
        if len(axis) == 1:
            return axis[0] if isinstance(axis, tuple) else np.broadcast_to(axis[0], len(cells))
        if isinstance(axis, tuple):
            return axis[self._positions(name, cells[:1])[0]]
        return axis[self._positions(name, cells)]

    def _completed(self, values: dict[str, Any], size: int) -> dict[str, Any]:
        """With the defaults, the derived values and the sign."""
        known = parameters(self.record)
        values |= {"solved": self.solved, "written": frozenset(self.written)}
        excluded = {other for name in self.written for other in known[name].excludes}
        left_out = [parameter for name, parameter in known.items() if name not in self.written]
        for parameter in sorted(left_out, key=lambda parameter: parameter.derive is not None):
            value = call(parameter.derive, values) if parameter.derive else None
            value = parameter.default if value is None else value
            if value is not None and not parameter.is_category:
                value = np.broadcast_to(np.asarray(value, dtype=float), size)
            values[parameter.name] = None if parameter.name in excluded else value
        return values | {"sign": np.broadcast_to(self._sign(values), size)}

    def directed(self, values: Mapping[str, Any]) -> bool:
        """Whether ``direction`` has a say: in a one-sided test, and in choosing the side of a solved effect."""
        effect = self.record.effect if isinstance(self.record, Design) else None
        return "direction" in values and (
            values.get("sides") == 1 or (effect is not None and effect.name == self.solved)
        )

    def _sign(self, values: Mapping[str, Any]) -> Floats | float:
        if values.get("direction") and self.directed(values):
            return 1.0 if values["direction"] == "upper" else -1.0
        if isinstance(self.record, Design) and self.record.effect:
            return np.where(call(self.record.effect.side, values) < 0, -1.0, 1.0)
        return 1.0
