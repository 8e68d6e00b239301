"""Average bioequivalence: two one-sided t tests on the logarithms."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.equivalence import _tost as tost
from tablegen.designs.record import Design, Method, Parameter, Range, Search
from tablegen.numerics import Floats


def distances(layout: str, gmr: Floats, cv: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """In a paired study ``cv`` is within subjects, as in a crossover, so a difference has twice its variance."""
    sd = np.sqrt(np.log1p(cv**2) * (2 if layout == "paired" else 1))
    return np.log(gmr / lower) / sd, np.log(upper / gmr) / sd


def power(*, n: Floats, layout: str, gmr: Floats, cv: Floats, lower: Floats, upper: Floats, alpha: Floats) -> Floats:
    return tost.power(n, layout, *distances(layout, gmr, cv, lower, upper), alpha)


def start(
    *, layout: str, gmr: Floats, cv: Floats, lower: Floats, upper: Floats, alpha: Floats, power: Floats
) -> Floats:
    return tost.start(layout, *distances(layout, gmr, cv, lower, upper), alpha, power)


DESIGN = Design(
    name="bioequivalence",
    parameters=(
        Parameter("gmr", "share", Range(0, 10), role="effect"),
        Parameter("cv", "share", Range(0, 3, "(]"), required=True),
        Parameter("lower", "share", Range(0, 1), default=0.8),
        Parameter("upper", "share", Range(1, 10), default=1.25),
        tost.layout("crossover"),
        v.ALPHA,
        v.DIRECTION,
        v.POWER,
        v.N,
    ),
    methods={"exact": Method(power, start, Search.UNEVEN, report=tost.report, chunk=tost.CHUNK)},
    effect=tost.effect(
        "gmr",
        centre=lambda lower, upper: np.sqrt(lower * upper),
        gain=lambda gmr, lower, upper: tost.inside(gmr, lower, upper),
    ),
    groups=tost.GROUPS,
    outputs=v.T_OUTPUTS,
    example={"gmr": 0.95, "cv": 0.25, "power": 0.8},
)
