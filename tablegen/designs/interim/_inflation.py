"""From a test with one look to the same test with several.

The size is the inflation factor times the real size that one look needs for the same power. Read backwards, that
rule gives the drift of the statistic, and so the power, at any size.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from scipy import special

from tablegen.core import names
from tablegen.core.arrays import Floats, Ints
from tablegen.core.cells import Cells
from tablegen.core.inputs import Inputs, Rule
from tablegen.core.sizes import Counts
from tablegen.designs.interim._looks import HIGHEST_PLANNED, Looks
from tablegen.numerics.crossings import Boundaries, fixed_drift
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.search import smallest_whole
from tablegen.numerics.secant import secant_root
from tablegen.solvers.size import Search

_MOST_STEPS, _SETTLED = 40, 1e-10
_NEARLY_SURE = 1 - 1e-8
"""A higher power no longer tells the drift, which is then read at a smaller size."""

T = TypeVar("T", bound=Inputs)


class Sequential(Looks):
    n: Floats
    power: Floats
    method: str
    planned_power: Floats | None


@dataclass(frozen=True)
class OneLook:
    """A method as it is without interim analyses."""

    power: Callable[[Any], Floats]
    smallest: Rule[Any]
    proportional: tuple[str, ...]
    """The inputs that grow in proportion to the information."""

    def shrunk(self, x: T, factor: Floats) -> T:
        amounts = {name: getattr(x, name) for name in self.proportional}
        return replace(x, **{name: amount / factor for name, amount in amounts.items() if amount is not None})

    def power_at(self, x: Sequential, factor: Floats) -> Floats:
        """With the information divided by a factor."""
        return self.power(self.shrunk(x, self._within_reach(x, factor)))

    def drift_from(self, x: Sequential, factor: Floats) -> Floats:
        """The drift at the cells' own size, as read from the power with the information divided by a factor."""
        factor = self._within_reach(x, factor)
        power = np.array(self.power_at(x, factor))
        for _ in range(_MOST_STEPS):
            further = self._within_reach(x, 4 * factor)
            if not len(rows := np.flatnonzero((power > _NEARLY_SURE) & (further > factor))):
                break
            factor[rows] = further[rows]
            power[rows] = self.power_at(x.take(rows), factor[rows])
        return np.asarray(np.sqrt(factor) * fixed_drift(x.alpha, power, x.sides))

    def _within_reach(self, x: Sequential, factor: Floats) -> Floats:
        return np.asarray(np.fmin(factor, x.n / self.smallest(x)))


def planned_bounds(fixed: OneLook, x: Sequential) -> Boundaries:
    """β is spent for the planned power, or else for the target, or else for the power that the size proves to have."""
    if not x.spends_beta:
        return x.bounds()
    if x.planned_power is not None:
        return x.bounds(x.planned_power)
    return x.bounds(_consistent_power(fixed, x) if x.solved == names.POWER else x.power)


def _consistent_power(fixed: OneLook, x: Sequential) -> Floats:
    def allowed(some: Sequential, power: Floats) -> Floats:
        return np.clip(power, some.lowest_planned, HIGHEST_PLANNED)

    def surplus(rows: Ints, z: Floats) -> Floats:
        some = x.take(rows)
        power = allowed(some, special.ndtr(z))
        inflation = some.bounds(power).inflation(some.alpha, power)
        return np.asarray(z - special.ndtri(allowed(some, fixed.power_at(some, inflation))))

    start = allowed(x, fixed.power_at(x, np.full(len(x.alpha), 1.05)))
    return allowed(x, special.ndtr(secant_root(surplus, special.ndtri(start))))


def drift_and_inflation(fixed: OneLook, x: Sequential, bounds: Boundaries) -> tuple[Floats, Floats]:
    """Each follows from the other, but only weakly, so they are found in turn. For a z test one turn settles them."""
    inflation, rows = np.ones(len(x.alpha)), np.arange(len(x.alpha))
    drift, critical = fixed.drift_from(x, inflation), z_upper(x.alpha / x.sides)
    for _ in range(_MOST_STEPS):
        if not len(rows):
            break
        some = x.take(rows)
        # Near no effect the factor is 0/0, and near a power of 1 it is lost in rounding, so it is held constant there.
        held = np.clip(drift[rows], np.maximum(critical[rows] - 0.75, 0.5), critical[rows] + 5.5)
        alone = fixed_drift(some.alpha, 1 - bounds.take(rows).miss(held), x.sides)
        inflation[rows] = (held / np.maximum(alone, 0.05)) ** 2
        before, drift[rows] = drift[rows], fixed.drift_from(some, inflation[rows])
        rows = rows[np.abs(drift[rows] - before) > _SETTLED]
    return drift, inflation


@dataclass(frozen=True)
class Inflated(Search[Sequential]):
    """The inflation factor times the real size of one look at the exact ratio, rounded up."""

    fixed: OneLook
    start: Rule[Any]
    """A real size close to that of one look."""

    def search(self, cells: Cells) -> Counts:
        factor = cells.ask(lambda x: target_inflation(self.fixed, x))

        def surplus(some: Ints, n: Floats) -> Floats:
            trial = cells.take(some).sized(n, whole=False)
            return np.asarray(trial.ask(lambda x: self.fixed.power_at(x, factor[some]) - x.power))

        return {names.N: smallest_whole(surplus, factor * cells.each(self.start), *cells.size_limits())}

    def earliest(self, cells: Cells, n: Floats) -> Floats:
        return n - 2


def target_inflation(fixed: OneLook, x: Sequential) -> Floats:
    return planned_bounds(fixed, x).inflation(x.alpha, x.power)
