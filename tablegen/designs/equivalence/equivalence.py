"""Equivalence of two means, by two one-sided t tests (Schuirmann, 1987)."""

from tablegen.designs import vocabulary as v
from tablegen.designs.equivalence import _tost as tost
from tablegen.designs.record import Check, Design, Method, Parameter, Search
from tablegen.numerics import Floats


def power(*, n: Floats, layout: str, delta: Floats, sd: Floats, lower: Floats, upper: Floats, alpha: Floats) -> Floats:
    return tost.power(n, layout, (delta - lower) / sd, (upper - delta) / sd, alpha)


def start(
    *, layout: str, delta: Floats, sd: Floats, lower: Floats, upper: Floats, alpha: Floats, power: Floats
) -> Floats:
    return tost.start(layout, (delta - lower) / sd, (upper - delta) / sd, alpha, power)


DESIGN = Design(
    name="equivalence",
    parameters=(
        v.DELTA,
        v.SD,
        Parameter("lower", required=True),
        Parameter("upper", required=True),
        tost.layout("parallel"),
        v.ALPHA,
        v.DIRECTION,
        v.POWER,
        v.N,
    ),
    methods={"exact": Method(power, start, Search.UNEVEN, report=tost.report, chunk=tost.CHUNK)},
    effect=tost.effect(
        "delta",
        centre=lambda lower, upper: (lower + upper) / 2,
        gain=lambda delta, lower, upper: tost.inside(delta, lower, upper),
    ),
    groups=tost.GROUPS,
    checks=(
        Check(
            "lower",
            lambda lower, upper: lower >= upper,
            "{lower} is not below upper, {upper}. The limits are differences with their signs, such as -5 and 5.",
        ),
    ),
    outputs=v.T_OUTPUTS,
    example={"delta": 1, "sd": 8, "lower": -5, "upper": 5, "power": 0.8},
)
