"""The inputs that plan a trial's looks, and the bounds that follow from them."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, cast

import numpy as np
from scipy import special

from tablegen.core import names
from tablegen.core.arrays import Floats
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Domain, Kind, MustState, Quantity, Shorthand, Value, where_written
from tablegen.designs import vocabulary as v
from tablegen.numerics.boundaries import SHAPES, Schedule, boundaries
from tablegen.numerics.crossings import Boundaries
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.spending import SPENDING

MOST_LOOKS = 20
HAYBITTLE_PETO, DEFAULT_EFFICACY = "haybittle-peto", "obf-spending"
GAMMAS = {"hsd": (-40, 10), "power-spending": (0.1, 20), "wang-tsiatis": (-0.5, 1)}
"""The rules that have a parameter, and its range."""
HIGHEST_PLANNED = 0.9999999
PLANNING = ("looks", "timing")
"""Either of these plans interim analyses."""

Numbers = tuple[float, ...]


class Looks(Inputs):
    alpha: Floats
    sides: int
    looks: int
    timing: Numbers | None
    efficacy: str | None
    gamma: Floats | None
    nominal: Numbers | None
    efficacy_at: Numbers | None
    futility: str | None
    futility_gamma: Floats | None
    futility_z: Numbers | None
    futility_at: Numbers | None
    binding: bool | None

    @property
    def count(self) -> int:
        """All analyses, the final one included."""
        return len(self.timing) if self.timing else self.looks

    @property
    def fractions(self) -> Numbers:
        return as_fractions(self.timing or tuple(range(1, self.count + 1)))

    @property
    def spends_beta(self) -> bool:
        return self.count > 1 and self.futility in SPENDING

    @property
    def has_futility(self) -> bool:
        return self.spends_beta or (self.count > 1 and self.futility_z is not None)

    @property
    def lowest_planned(self) -> Floats:
        """Futility bounds are not planned for a power that is hardly above α."""
        return self.alpha + (1 - self.alpha) / 5

    def stopping_at(self, looks: Numbers | None) -> tuple[bool, ...]:
        """For each interim look, whether it is among these. None stands for all."""
        return tuple(looks is None or look in looks for look in range(1, self.count))

    @cached_property
    def schedule(self) -> Schedule:
        efficacy_at = self.stopping_at(self.efficacy_at)
        futility_at = self.stopping_at(self.futility_at if self.has_futility else ())
        efficacy: str | Numbers = self.efficacy or DEFAULT_EFFICACY
        if self.nominal:
            efficacy = _spread(tuple(z_upper(np.array(self.nominal) / self.sides).tolist()), efficacy_at, np.inf)
        elif efficacy == HAYBITTLE_PETO:
            efficacy = _spread((3.0,), efficacy_at, np.inf)
        futility = str(self.futility) if self.spends_beta else _spread(self.futility_z or (), futility_at, -np.inf)
        return Schedule(self.fractions, self.sides, efficacy, futility, efficacy_at, futility_at, bool(self.binding))

    def bounds(self, power: Floats | None = None) -> Boundaries:
        """``power`` is that for which β is spent, if it is."""
        unused = np.broadcast_to(0.5, len(self.alpha))
        gamma = self.gamma if self.efficacy in GAMMAS and self.gamma is not None else unused
        futility_gamma = self.futility_gamma if self.futility in GAMMAS and self.futility_gamma is not None else unused
        is_planned = self.spends_beta and power is not None
        planned = np.clip(cast(Floats, power), self.lowest_planned, HIGHEST_PLANNED) if is_planned else unused
        return boundaries(self.schedule, self.alpha, gamma, planned, futility_gamma)

    def efficacy_bounds(self) -> Boundaries:
        """Those of a trial that never stops for futility."""
        return replace(self, futility=None, futility_z=None).bounds()

    def nominal_alpha(self, critical: Floats) -> Floats:
        """The p value at a bound, on the scale of α."""
        return np.asarray(self.sides * special.ndtr(-critical))


def as_fractions(timing: Numbers) -> Numbers:
    return tuple(each / timing[-1] for each in timing)


def _spread(values: Numbers, at: tuple[bool, ...], otherwise: float) -> Numbers:
    """A value for each look at which the trial may stop. A single one serves them all."""
    left = iter(values * len(at))
    return tuple(next(left) if stops else otherwise for stops in at)


def _last_count(timing: Value) -> float | None:
    last = cast(Numbers, timing)[-1]
    return last if last > 1 else None


def look_inputs(counted: str | None) -> tuple[Quantity, ...]:
    """``counted`` is what ``timing`` counts, if it is not in fractions."""
    shorthand = Shorthand(counted, _last_count, lambda counts: as_fractions(cast(Numbers, counts))) if counted else None
    some_looks, any_gamma = Domain(1, MOST_LOOKS, "[]"), Domain(-40, 20, "[]")
    must_state = MustState(
        "with interim analyses, write efficacy out in the grid: obf-spending is usual.", PLANNING, ("looks", 1)
    )
    return (
        Quantity("looks", Kind.WHOLE, some_looks, default=1, category=True, brought_by=PLANNING, unsaid=1),
        where_written(Quantity("timing", Kind.LIST, Domain(0, 1e9, "(]"), shorthand=shorthand)),
        Quantity(
            "efficacy",
            Kind.WORD,
            words=(*SPENDING, *SHAPES, HAYBITTLE_PETO),
            must_state=must_state,
            brought_by=(*PLANNING, "efficacy"),
        ),
        where_written(Quantity("gamma", domain=any_gamma)),
        where_written(Quantity("nominal", Kind.LIST, Domain(1e-15, 0.5, "[)"), excludes=("efficacy", "gamma"))),
        where_written(Quantity("efficacy_at", Kind.LIST, some_looks)),
        where_written(Quantity("futility", Kind.WORD, default="none", words=("none", *SPENDING), unsaid="none")),
        where_written(Quantity("futility_gamma", domain=any_gamma)),
        where_written(Quantity("futility_z", Kind.LIST, Domain(-3, 8, "[]"), excludes=("futility", "futility_gamma"))),
        where_written(Quantity("futility_at", Kind.LIST, some_looks)),
        Quantity("binding", Kind.FLAG, brought_by=("binding", "futility", "futility_z")),
    )


PLANNED_POWER = where_written(
    Quantity("planned_power", Kind.SHARE, replace(v.PROBABILITY, ends="[]"), keeps=(names.POWER, "futility"))
)

DERIVED: dict[str, Callable[[Looks], Any]] = {
    "looks": lambda x: x.count,
    "efficacy": lambda x: DEFAULT_EFFICACY if x.count > 1 else None,
    "binding": lambda x: False if x.has_futility else None,
}
