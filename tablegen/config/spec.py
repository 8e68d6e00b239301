"""A validated config."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tablegen.config.files import Folder
from tablegen.config.request import Request
from tablegen.config.values import Axis


@dataclass(frozen=True)
class Group:
    """One column group. It repeats along any axis of the grid that it lacks or overrides."""

    name: str
    request: Request
    ignored: tuple[str, ...] = ()
    """The grid's parameters that its design lacks."""

    def row(self, positions: Mapping[str, int]) -> int:
        """The result row for a position on each of the grid's axes."""
        row = 0
        for name in self.request.axes:
            row = row * len(self.request.written[name]) + positions[name]
        return row


@dataclass(frozen=True)
class Grid:
    """What a table and a figure share."""

    id: str
    keys: Mapping[str, Any]
    """Its entry in the config."""
    groups: tuple[Group, ...]
    values: Mapping[str, Axis]
    """The parameters of ``grid`` that some group uses, in the order written."""

    @property
    def axes(self) -> tuple[str, ...]:
        return tuple(name for name, axis in self.values.items() if len(axis) > 1)

    def count(self, axes: tuple[str, ...]) -> int:
        return math.prod(len(self.values[name]) for name in axes)


@dataclass(frozen=True)
class TableSpec:
    grid: Grid
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    split: tuple[str, ...]
    show: tuple[tuple[str, ...], ...]
    """The result columns of each group."""
    digits: Mapping[str, int]
    saved_against: str | None = None
    chosen: tuple[str, int] | None = None
    """A group's name, and a row of its results."""


@dataclass(frozen=True)
class FigureSpec:
    grid: Grid
    x: str
    """Empty for a figure of distributions."""
    y: str
    level: float | None = None


@dataclass(frozen=True)
class Spec:
    keys: Mapping[str, Any]
    """The resolved config: merged with what it extends, with ids filled in and values parsed."""
    tables: tuple[TableSpec, ...]
    figures: tuple[FigureSpec, ...]
    folder: Folder

    @property
    def grids(self) -> list[Grid]:
        return [*(table.grid for table in self.tables), *(figure.grid for figure in self.figures)]

    @property
    def size(self) -> int:
        return sum(group.request.size for grid in self.grids for group in grid.groups)

    def stored(self) -> dict[str, Any]:
        return {**self.keys, "files": self.folder.stored()}
