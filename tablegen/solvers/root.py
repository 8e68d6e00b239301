"""A continuous input: the least favourable value at which the target is still reached."""

from dataclasses import dataclass, field

import numpy as np

from tablegen.core.arrays import Floats, Ints
from tablegen.core.cells import Cells
from tablegen.core.inputs import Rule, X
from tablegen.core.sizes import one
from tablegen.core.solver import Solution, Solver
from tablegen.numerics.search import Surplus, crossing, first_multimodal

RUNGS, STEPS = 64, 2**16
"""Where there may be several crossings, the range has this many rungs, and each rung this many steps."""


@dataclass(frozen=True)
class Root(Solver[X]):
    worst: Rule[X]
    """The end of the input's range at which the target is hardest to reach."""
    best: Rule[X]
    """The other end, which may be infinite."""
    step: Rule[X] = one
    """The size of a first step towards an infinite end."""
    monotone: bool = True
    """If not, the power may fall again on the way to a finite end, and the first crossing is looked for."""
    directed: bool = False
    """There is an answer on each side, and the ends depend on the sign."""
    always: str = field(default="reached-at-any-value", kw_only=True)
    """The note for a target that is reached even at the worst end."""
    never: str = field(default="no-value-suffices", kw_only=True)

    @property
    def is_directed(self) -> bool:
        return self.directed

    def safe_side(self, cells: Cells) -> Floats:
        return np.asarray(np.sign(cells.each(self.best) - cells.each(self.worst)))

    def __call__(self, cells: Cells) -> Solution:
        def surplus(some: Ints, x: Floats) -> Floats:
            trial = cells.take(some)
            return trial.given(_following(trial, self._value(trial, x))).surplus()

        rows, (near, far) = np.arange(len(cells)), self._ends(cells)
        always = surplus(rows, near) >= 0
        sought = rows[~always]
        search = crossing if self.monotone else _first_crossing
        step = cells.each(self.step)[sought]
        x = search(lambda some, x: surplus(sought[some], x), near[sought], far[sought], step)
        found = ~np.isnan(x)
        solved = cells.take(sought[found])
        values = _following(solved, self._value(solved, x[found])) if len(solved) else {}
        return Solution(sought[found], values, {self.always: rows[always], self.never: sought[~found]})

    def _ends(self, cells: Cells) -> tuple[Floats, Floats]:
        """On the scale of the search."""
        return cells.each(self.worst), cells.each(self.best)

    def _value(self, cells: Cells, x: Floats) -> Floats:
        """The input's value at a point of the search."""
        return x


@dataclass(frozen=True)
class LogRoot(Root[X]):
    """For a positive input whose ends are finite, and many powers of ten apart.

    The search runs from 1 to 2, since its tolerance is relative and would never be met near 0.
    """

    def _ends(self, cells: Cells) -> tuple[Floats, Floats]:
        return np.full(len(cells), 1.0), np.full(len(cells), 2.0)

    def _value(self, cells: Cells, x: Floats) -> Floats:
        return np.asarray(cells.each(self.worst) ** (2 - x) * cells.each(self.best) ** (x - 1))


def effect_root(null: Rule[X], far: Rule[X], step: Rule[X] = one, monotone: bool = True) -> Root[X]:
    """The effect nearest to the null hypothesis. ``far`` is the end of its range on the side of the sign."""
    return Root(null, far, step, monotone, directed=True, always="reached-without-effect", never="no-effect-suffices")


def _following(cells: Cells, value: Floats) -> dict[str, Floats]:
    """The unknown at this value, and what depends on it: the inputs of a form, derived numbers, and the sizes."""
    values = {cells.solved: value}
    if cells.solved in cells.design.forms:
        values |= cells.given(values).converted(cells.solved)
    derived = cells.given(values).derived()
    values |= {name: x for name, x in derived.items() if isinstance(cells.values[name], np.ndarray)}
    return values | dict(cells.size_solver.given_sizes(cells.given(values)))


def _first_crossing(surplus: Surplus, near: Floats, far: Floats, step: Floats) -> Floats:
    """The first of several crossings on the way to a finite ``far``. The rungs are closer together at both ends."""

    def at(cells: Ints, position: Floats) -> Floats:
        share = np.sin(np.pi / 2 * position / (RUNGS * STEPS)) ** 2
        return np.asarray((1 - share) * near[cells] + share * far[cells])

    def surplus_on_ladder(cells: Ints, position: Floats) -> Floats:
        return surplus(cells, at(cells, position))

    cells = np.arange(len(near))
    bottom, top = np.zeros(len(near)), np.full(len(near), float(RUNGS * STEPS))
    first = first_multimodal(surplus_on_ladder, bottom, top, lambda position: position + STEPS)
    first = np.fmin(first, top)
    return crossing(surplus, at(cells, first - 1), at(cells, first), step)
