"""The variances of two independent normal groups, by the F test."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.designs import _parts as parts
from tablegen.designs import vocabulary as v
from tablegen.designs.variances._ratio import EFFECT, UNKNOWNS, VARIANCE_RATIO, Variances, degrees_of_freedom
from tablegen.numerics.distributions import scaled_f_rejection
from tablegen.solvers.non_monotone import NonMonotone


class TwoVariances(Variances, parts.TwoGroups):
    pass


def power(x: TwoVariances) -> Floats:
    above = scaled_f_rejection(x.tail, x.n - 1, x.n2 - 1, x.variance_ratio)
    below = scaled_f_rejection(x.tail, x.n2 - 1, x.n - 1, 1 / x.variance_ratio)
    return above + below if x.sides == 2 else np.where(x.sign > 0, above, below)


def start(x: TwoVariances) -> Floats:
    return degrees_of_freedom(x) * (1 + 1 / parts.starting_ratio(x)) + 2


EXACT = Method(power, parts.unknowns(NonMonotone(start), UNKNOWNS), smallest=parts.two_in_each, chunk=lambda _: 4096)

DESIGN = Design(
    name="two-variances",
    reads=TwoVariances,
    own_inputs=(VARIANCE_RATIO, *v.TEST, v.RATIO, v.N2),
    methods={"exact": EXACT},
    effect=EFFECT,
    sizes=parts.TWO_GROUPS,
    checks=(parts.TWO_CONTROLS,),
    example={"variance_ratio": 0.5, "power": 0.8},
)
