"""Times to an event in two groups with proportional hazards, by the log-rank test."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tablegen.core.arrays import Floats, Ints, round_up
from tablegen.core.design import Approximation, Design, Effect, Method
from tablegen.core.quantity import Domain, Kind, Quantity, Role
from tablegen.core.sizes import one
from tablegen.core.solver import Solver
from tablegen.designs import _parts as parts
from tablegen.designs import vocabulary as v
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.numerics.logrank_moments import moments_power
from tablegen.numerics.observation import Observation
from tablegen.numerics.search import smallest_whole
from tablegen.solvers.non_monotone import NonMonotone
from tablegen.solvers.root import Root, effect_root

HAZARD_RATIO = Domain(1e-4, 1e4, "[]")
EVENTS_FROM = (5, 10, 30, 100)
MOMENTS_ERRORS = (np.inf, 0.12, 0.05, 0.025, 0.015)
"""The largest errors found below, between and past those numbers of events. docs/accuracy.md has the sweep."""

Drift = Callable[[Floats, Floats | float], Floats]
"""From the hazard ratio and n2/n, the mean of the statistic for one event. It grows as the root of their number."""


class Survival(parts.Sided, parts.TwoGroups):
    hazard_ratio: Floats
    survival: Floats


def schoenfeld(hazard_ratio: Floats, ratio: Floats | float) -> Floats:
    return np.asarray(np.log(hazard_ratio) * np.sqrt(ratio) / (1 + ratio))


def freedman(hazard_ratio: Floats, ratio: Floats | float) -> Floats:
    return np.asarray((hazard_ratio - 1) * np.sqrt(ratio) / (ratio + hazard_ratio))


def expected_events(x: Survival, n: Floats | float, n2: Floats | float) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(-n * np.expm1(x.hazard_ratio * np.log(x.survival)) + n2 * (1 - x.survival))


def moments(x: Survival) -> Floats:
    """Time is counted in the control's mean times to the event."""
    with np.errstate(divide="ignore"):
        observation = Observation(follow_up=-np.log(x.survival))
    return moments_power(x.n, x.n2, x.hazard_ratio, 1.0, 1.0, observation, x.sign, x.alpha, x.sides)


def fewer_events(x: Survival) -> Floats:
    """Those of the group that expects fewer."""
    return np.minimum(expected_events(x, x.n, 0), expected_events(x, 0, x.n2))


def moments_error(x: Survival) -> Floats:
    return np.asarray(MOMENTS_ERRORS)[np.searchsorted(EVENTS_FROM, fewer_events(x), side="right")]


def formula_gap(x: Survival) -> Floats:
    """A formula's error is of the first order in the effect with unequal groups, and otherwise of the second."""
    effect, imbalance = np.abs(np.log(x.hazard_ratio)), np.abs(x.n - x.n2) / (x.n + x.n2)
    coarseness = fewer_events(x) ** -0.5
    of_the_effect = 0.25 * (1 + z_upper(x.tail)) * effect * (imbalance + 0.2 * effect)
    return of_the_effect + 0.4 * (imbalance + coarseness) * coarseness + moments_error(x)


def size_by(drift: Drift, x: Survival) -> Floats:
    ratio = parts.starting_ratio(x)
    events = ((z_upper(x.tail) - z_upper(x.power)) / drift(x.hazard_ratio, ratio)) ** 2
    return events / expected_events(x, 1, ratio)


UNKNOWNS: dict[str, Solver[Survival]] = {
    "hazard_ratio": effect_root(
        one, far=lambda x: np.where(x.sign > 0, HAZARD_RATIO.high, HAZARD_RATIO.low), monotone=False
    ),
    "survival": Root(worst=one, best=lambda _: 0.0),
}


def method(drift: Drift) -> Method[Survival]:
    def power(x: Survival) -> Floats:
        shift = x.sign * drift(x.hazard_ratio, x.n2 / x.n) * np.sqrt(expected_events(x, x.n, x.n2))
        return z_rejection(z_upper(x.tail), shift, x.sides)

    def report(x: Survival) -> dict[str, Floats]:
        """The fewest events that give the row's power."""
        expected = round_up(expected_events(x, x.n, x.n2))
        if not x.solves_size:
            return {"events": expected}
        each = np.abs(drift(x.hazard_ratio, x.n2 / x.n))

        def surplus(cells: Ints, events: Floats) -> Floats:
            return z_rejection(z_upper(x.tail[cells]), each[cells] * np.sqrt(events), x.sides) - x.power[cells]

        return {"events": np.fmin(smallest_whole(surplus, expected, np.ones_like(expected), expected), expected)}

    unknowns = parts.unknowns(NonMonotone(partial(size_by, drift)), UNKNOWNS)
    approximation = Approximation(formula_gap, moments, moments_error, remedy="moments")
    return Method(power, unknowns, report, smallest=one, approximation=approximation)


MOMENTS = Method[Survival](
    moments,
    parts.unknowns(NonMonotone(partial(size_by, schoenfeld)), UNKNOWNS),
    report=lambda x: {"events": round_up(expected_events(x, x.n, x.n2))},
    smallest=one,
    chunk=lambda _: 256,
    approximation=Approximation(moments_error, moments, moments_error),
)


DESIGN = Design(
    name="logrank",
    reads=Survival,
    own_inputs=(
        Quantity("hazard_ratio", domain=HAZARD_RATIO, role=Role.EFFECT),
        Quantity("survival", Kind.SHARE, Domain(0, 1, "[)"), default=0.0, stands_in=True, varies=True),
        *v.TEST,
        v.RATIO,
        v.N2,
    ),
    methods={"schoenfeld": method(schoenfeld), "freedman": method(freedman), "moments": MOMENTS},
    effect=Effect("hazard_ratio", null=one, side=lambda x: np.nan_to_num(x.hazard_ratio - 1, nan=-1.0)),
    sizes=parts.TWO_GROUPS,
    outputs=(Quantity("events", Kind.WHOLE, headline=True),),
    example={"hazard_ratio": 0.7, "survival": 0.4, "power": 0.8},
)
