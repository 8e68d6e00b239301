"""Times to an event in two groups with proportional hazards, by the log-rank test."""

from collections.abc import Callable

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Effect, Method, Output, Parameter, Range, Search
from tablegen.numerics import Floats, Ints
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.numerics.search import round_up, smallest_whole

HAZARD_RATIO = Range(1e-4, 1e4, "[]")

Drift = Callable[[Floats, Floats], Floats]
"""From the hazard ratio and n2/n, the mean of the statistic for one event. It grows as the root of their number."""


def schoenfeld(hazard_ratio: Floats, ratio: Floats) -> Floats:
    return np.asarray(np.log(hazard_ratio) * np.sqrt(ratio) / (1 + ratio))


def freedman(hazard_ratio: Floats, ratio: Floats) -> Floats:
    return np.asarray((hazard_ratio - 1) * np.sqrt(ratio) / (ratio + hazard_ratio))


def expected_events(n: Floats, n2: Floats, hazard_ratio: Floats, survival: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(-n * np.expm1(hazard_ratio * np.log(survival)) + n2 * (1 - survival))


def rejection(shift: Floats, alpha: Floats, sides: int) -> Floats:
    return z_rejection(z_upper(alpha / sides), shift, sides)


def method(drift: Drift) -> Method:
    def measure(
        *, n: Floats, n2: Floats, hazard_ratio: Floats, survival: Floats, sign: Floats, alpha: Floats, sides: int
    ) -> Floats:
        events = expected_events(n, n2, hazard_ratio, survival)
        return rejection(sign * drift(hazard_ratio, n2 / n) * np.sqrt(events), alpha, sides)

    def start(
        *, ratio: Floats | None, hazard_ratio: Floats, survival: Floats, alpha: Floats, sides: int, power: Floats
    ) -> Floats:
        one = np.ones_like(power)
        ratio = one if ratio is None else ratio
        events = ((z_upper(alpha / sides) - z_upper(power)) / drift(hazard_ratio, ratio)) ** 2
        return events / expected_events(one, ratio, hazard_ratio, survival)

    def report(
        *,
        n: Floats,
        n2: Floats,
        hazard_ratio: Floats,
        survival: Floats,
        alpha: Floats,
        sides: int,
        power: Floats,
        solved: str,
    ) -> dict[str, Floats]:
        """The fewest events that give the row's power."""
        events = round_up(expected_events(n, n2, hazard_ratio, survival))
        if solved != "n":
            return {"events": events}
        each = np.abs(drift(hazard_ratio, n2 / n))

        def surplus(cells: Ints, events: Floats) -> Floats:
            return rejection(each[cells] * np.sqrt(events), alpha[cells], sides) - power[cells]

        return {"events": np.fmin(smallest_whole(surplus, events, np.ones_like(n), events), events)}

    return Method(measure, start, Search.LOPSIDED, smallest=lambda: 1.0, report=report, wavers=True)


METHODS = {"schoenfeld": method(schoenfeld), "freedman": method(freedman)}
EFFECT = Effect(
    "hazard_ratio",
    null=lambda: 1.0,
    far=lambda sign: np.where(sign > 0, HAZARD_RATIO.high, HAZARD_RATIO.low),
    side=lambda hazard_ratio: -1.0 if hazard_ratio is None else hazard_ratio - 1,
)

DESIGN = Design(
    name="logrank",
    parameters=(
        Parameter("hazard_ratio", range=HAZARD_RATIO, role="effect"),
        Parameter("survival", "share", Range(0, 1, "[)"), default=0.0),
        *v.TEST,
        v.RATIO,
        v.N2,
    ),
    methods=METHODS,
    effect=EFFECT,
    groups=v.TWO_GROUPS,
    outputs=(Output("events", whole=True),),
    example={"hazard_ratio": 0.7, "survival": 0.4, "power": 0.8},
)
