"""The variances of two independent normal groups, by the F test."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Method, Search
from tablegen.designs.variances import _ratio as ratios
from tablegen.numerics import Floats
from tablegen.numerics.distributions import scaled_f_rejection


def power(*, n: Floats, n2: Floats, variance_ratio: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    above = scaled_f_rejection(alpha / sides, n - 1, n2 - 1, variance_ratio)
    below = scaled_f_rejection(alpha / sides, n2 - 1, n - 1, 1 / variance_ratio)
    return above + below if sides == 2 else np.where(sign > 0, above, below)


def start(*, ratio: Floats | None, variance_ratio: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    return ratios.degrees_of_freedom(variance_ratio, alpha / sides, power) * (2 if ratio is None else 1 + 1 / ratio) + 2


DESIGN = Design(
    name="two-variances",
    parameters=(ratios.PARAMETER, *v.TEST, v.RATIO, v.N2),
    methods={"exact": Method(power, start, Search.LOPSIDED, v.two_in_each, chunk=4096)},
    effect=ratios.EFFECT,
    groups=v.TWO_GROUPS,
    checks=(v.TWO_CONTROLS,),
    example={"variance_ratio": 0.5, "power": 0.8},
)
