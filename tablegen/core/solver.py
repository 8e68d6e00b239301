"""What the engine asks of a solver. A method names one for each unknown, and ``solvers/`` holds the usual ones."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Generic

import numpy as np

from tablegen.core.arrays import Floats, Ints
from tablegen.core.inputs import X

if TYPE_CHECKING:
    from tablegen.core.cells import Cells

TOO_LARGE = "size-limit"
"""The one failure whose status is ``too-large``. That of any other is ``unreachable``."""
MISSES_TARGET = "misses-target"
EXCEEDS_LEVEL = "exceeds-level"
"""The remark on a given rule that rejects a true null hypothesis more often than α."""


@dataclass(frozen=True)
class Solution:
    answered: Ints
    """The cells that have an answer."""
    values: Mapping[str, Floats]
    """For those cells: the unknown, the sizes, and whatever else the solver has learnt."""
    failures: Mapping[str, Ints] = field(default_factory=dict)
    """The other cells, by the code of the note that says why."""
    remarks: Mapping[str, Ints] = field(default_factory=dict)
    """Cells that have an answer and also a note."""
    advice: Mapping[str, Floats] = field(default_factory=dict)
    """Outputs that say what would be enough. They have a value for every cell, which is NaN where it has an answer."""


class Solver(ABC, Generic[X]):
    @abstractmethod
    def __call__(self, cells: "Cells") -> Solution: ...

    def chosen(self, cells: "Cells") -> "Solver[X]":
        """The solver that serves these cells, which is this one unless it depends on their category."""
        return self

    def safe_side(self, cells: "Cells") -> Floats:
        """It is +1 or −1 where an answer that is rounded that way still reaches the target, and otherwise 0."""
        return np.zeros(len(cells))

    @property
    def is_directed(self) -> bool:
        """Whether there is an answer on each side, so that the direction chooses one."""
        return False


class SizeSolver(Solver[X]):
    """The solver for n. It also decides how the groups are sized where the size is given."""

    is_formula: ClassVar[bool] = False
    """It gives a textbook's size, which may miss the target."""
    is_sawtoothed: ClassVar[bool] = False
    """A size a little above its answer may miss the target."""
    is_rounded: ClassVar[bool] = False
    """It rounds a real size up, so a smaller n may reach the target once the other groups are whole too."""
    keeps_ratio: ClassVar[bool] = True
    """Each further group is its ratio times n, rounded up."""
    chooses_split: ClassVar[bool] = False
    """It looks for the best allocation, so there is no fixed ratio."""

    def given_sizes(self, cells: "Cells") -> Mapping[str, Floats]:
        """Every group's size, for cells whose size is stated."""
        return cells.design.sizes.following(cells, cells.n)
