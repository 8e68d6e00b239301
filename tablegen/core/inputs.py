"""What a design's functions are given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar, dataclass_transform

import numpy as np

from tablegen.core.arrays import Floats, Ints


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
class _Fields:
    """Makes each subclass a frozen dataclass."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        dataclass(frozen=True, kw_only=True, eq=False, repr=False)(cls)


class Inputs(_Fields):
    """The values of some cells. A design subclasses it, with a field for each quantity that its functions read.

    A number is an array with one element a cell, which is NaN while it is still to be solved for. A category (a word,
    flag, list, or whole number to branch on) is one plain value that the cells share. What is left out is None.
    A field that the design lacks fails when the design is imported, and an attribute that is no field fails mypy.
    """

    sign: Floats
    """It is +1 or −1: the side on which a one-sided test looks, or else the side of the effect."""
    stated: frozenset[str]
    """The inputs that the user wrote, in any of their forms."""
    solved: str
    """The name of the unknown."""
    solves_size: bool

    def take(self, cells: Ints) -> Self:
        """The cells with these indices, which may repeat."""
        taken: dict[str, Any] = {name: x[cells] for name, x in vars(self).items() if isinstance(x, np.ndarray)}
        return replace(self, **taken)


X = TypeVar("X", bound=Inputs, contravariant=True)
Rule = Callable[[X], Floats | float]
"""A number for each cell, or one for them all."""
