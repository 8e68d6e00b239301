"""Times to an event in two groups with proportional hazards, by the log-rank test."""

from dataclasses import replace
from functools import partial

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats, Ints, round_up
from tablegen.core.common import LARGEST_GROUP
from tablegen.core.design import Approximation, Design, Effect, Method
from tablegen.core.details import Details
from tablegen.core.sizes import one
from tablegen.core.solver import Solver
from tablegen.designs import _parts as parts
from tablegen.designs.survival._course import Survival
from tablegen.designs.survival._formulas import Formula, freedman, lachin_foulkes, schoenfeld
from tablegen.designs.survival._length import course_plots, length
from tablegen.designs.survival._terms import CHECKS, HAZARD_RATIOS, INPUTS, OUTPUTS
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.numerics.logrank_moments import moments_power
from tablegen.numerics.search import smallest_whole
from tablegen.solvers.non_monotone import NonMonotone
from tablegen.solvers.root import Root, effect_root

EVENTS_FROM = (5, 10, 30, 100)
MOMENTS_ERRORS = (np.inf, 0.12, 0.05, 0.025, 0.015)
"""The largest errors found below, between and past those numbers of events. docs/accuracy.md has the sweep."""


def moments(x: Survival) -> Floats:
    """It is blank where the sizes are."""
    power, sized = np.full(len(x.n), np.nan), np.flatnonzero(~np.isnan(x.n))
    if len(sized):
        x = x.take(sized)
        hazards = (x.hazard_ratio, x.margin, x.control_hazard)
        power[sized] = moments_power(x.n, x.n2, *hazards, x.observation, x.sign, x.alpha, x.sides)
    return power


def fewer_events(x: Survival) -> Floats:
    """Those of the group that expects fewer. Without a curve, the events are taken to be rare."""
    if not x.has_curve:
        return x.information() * np.minimum(x.hazard_ratio, x.allocation) / (x.hazard_ratio + x.allocation)
    treated, control = x.event_shares()
    return np.minimum(x.n * treated, x.n2 * control)


def moments_error(x: Survival) -> Floats:
    return np.asarray(MOMENTS_ERRORS)[np.searchsorted(EVENTS_FROM, fewer_events(x), side="right")]


def formula_gap(x: Survival) -> Floats:
    """A formula's error is of the first order in the effect with unequal groups, and otherwise of the second."""
    ratio = x.n2 / x.n if x.has_curve else x.allocation
    effect, imbalance = np.abs(np.log(x.hazard_ratio)), np.abs(1 - ratio) / (1 + ratio)
    coarseness = fewer_events(x) ** -0.5
    of_the_effect = 0.25 * (1 + z_upper(x.tail)) * effect * (imbalance + 0.2 * effect)
    return of_the_effect + 0.4 * (imbalance + coarseness) * coarseness + moments_error(x)


def size_for(x: Survival, events: Floats) -> Floats:
    """The real n whose expected events are so many. At a given rate of entry, it is only near that n."""
    ratio, n = parts.starting_ratio(x), events
    for _ in range(1 if x.accrual_rate is None else 6):
        found = n * events / replace(x, n=n, n2=ratio * n).expected_events()
        n = np.clip(found if x.accrual_rate is None else found**0.7 * n**0.3, 1, LARGEST_GROUP)
    return np.asarray(n)


def size_by(formula: Formula, x: Survival) -> Floats:
    ratio = parts.starting_ratio(x)
    law = (formula if x.accrual_rate is None else schoenfeld)(x, ratio)
    events = ((law.null_spread * z_upper(x.tail) - z_upper(x.power)) / law.drift) ** 2
    return size_for(x, np.clip(events, 1e-3, 10.0 * LARGEST_GROUP))


@np.errstate(all="ignore")  # inputs that make no trial are for the checks to report
def size_from_events(x: Survival) -> Floats | None:
    """The smallest n whose expected events reach those that are given."""
    events, ratio = x.given_events, np.broadcast_to(parts.starting_ratio(x), len(x.alpha))
    if events is None or not x.has_curve or x.is_timed != (x.follow_up is not None):
        return None

    def surplus(cells: Ints, n: Floats) -> Floats:
        expected = replace(x.take(cells), n=n, n2=round_up(ratio[cells] * n)).expected_events()
        return expected * (1 + 2.0**-50) - events[cells]

    start = size_for(x, events)
    largest = np.where(np.isnan(start), 0, LARGEST_GROUP // np.maximum(ratio, 1))
    return smallest_whole(surplus, start, np.ones_like(events), largest)


def times(x: Survival) -> dict[str, Floats]:
    if not x.is_staggered:
        return {}
    observation = x.observation
    return {"accrual": x.accrual_time, "duration": np.add(observation.accrual, observation.follow_up)}


UNKNOWNS: dict[str, Solver[Survival]] = {
    "hazard_ratio": effect_root(
        lambda x: x.margin, far=lambda x: np.where(x.sign > 0, HAZARD_RATIOS.high, HAZARD_RATIOS.low), monotone=False
    ),
    "survival": Root(worst=one, best=lambda _: 0.0),
    "accrual": length("ramp_up", always="reached-with-any-accrual"),
    "follow_up": length(None, always="reached-without-follow-up"),
}


def method(formula: Formula) -> Method[Survival]:
    def power(x: Survival) -> Floats:
        drift, null_spread = formula(x, x.allocation)
        return z_rejection(null_spread * z_upper(x.tail), x.sign * drift * np.sqrt(x.information()), x.sides)

    def report(x: Survival) -> dict[str, Floats]:
        """The fewest events that give the row's power."""
        expected = round_up(x.information())
        if not x.solves_size:
            return {"events": expected, **times(x)}
        drift, null_spread = formula(x, x.allocation)
        critical = null_spread * z_upper(x.tail)

        def surplus(cells: Ints, events: Floats) -> Floats:
            return z_rejection(critical[cells], np.abs(drift[cells]) * np.sqrt(events), x.sides) - x.power[cells]

        fewest = smallest_whole(surplus, expected, np.ones_like(expected), expected)
        return {"events": np.fmin(fewest, expected), **times(x)}

    unknowns = parts.unknowns(NonMonotone(partial(size_by, formula)), UNKNOWNS)
    approximation = Approximation(formula_gap, moments, moments_error, remedy="moments")
    return Method(power, unknowns, report, smallest=one, approximation=approximation)


MOMENTS = Method[Survival](
    moments,
    parts.unknowns(NonMonotone(partial(size_by, schoenfeld)), UNKNOWNS),
    report=lambda x: {"events": round_up(x.expected_events()), **times(x)},
    smallest=one,
    chunk=lambda _: 256,
    approximation=Approximation(moments_error, moments, moments_error),
)


def side(x: Survival) -> Floats:
    """With a margin, a lower hazard is better unless the direction says otherwise."""
    return np.where(x.margin == 1, np.nan_to_num(x.hazard_ratio - 1, nan=-1.0), -1.0)


DESIGN = Design(
    name="logrank",
    reads=Survival,
    own_inputs=INPUTS,
    methods={
        "schoenfeld": method(schoenfeld),
        "freedman": method(freedman),
        "lachin-foulkes": method(lachin_foulkes),
        "moments": MOMENTS,
    },
    effect=Effect("hazard_ratio", null=lambda x: x.margin, side=side),
    sizes=parts.TWO_GROUPS,
    outputs=OUTPUTS,
    derived={"survival": lambda x: None if x.has_curve else np.nan, names.N: size_from_events},
    checks=CHECKS,
    details=(Details("course", plots=course_plots),),
    example={"hazard_ratio": 0.7, "median": 12, "accrual": 24, "follow_up": 12, "power": 0.8},
    variants=(
        {"hazard_ratio": 0.7, "survival": 0.4, "power": 0.8},
        {"hazard_ratio": 0.6, "survival": 0.5, "time": 12, "follow_up": 6, "power": 0.8}
        | {"accrual_rate": 10, "ramp_up": 6, "loss": 0.1, "loss_time": 12},
    ),
)
