"""One normal variance against a stated value, by the χ² test."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Method
from tablegen.designs.variances import _ratio as ratios
from tablegen.numerics import Floats
from tablegen.numerics.distributions import chi2_rejection


def power(*, n: Floats, variance_ratio: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    above, below = (chi2_rejection(alpha / sides, n - 1, variance_ratio, upper) for upper in (True, False))
    return above + below if sides == 2 else np.where(sign > 0, above, below)


def start(*, variance_ratio: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    return ratios.degrees_of_freedom(variance_ratio, alpha / sides, power) + 1


DESIGN = Design(
    name="one-variance",
    parameters=(ratios.PARAMETER, *v.TEST),
    methods={"exact": Method(power, start)},
    effect=ratios.EFFECT,
    example={"variance_ratio": 0.5, "power": 0.8},
)
