"""One normal variance against a stated value, by the χ² test."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import unknowns
from tablegen.designs.variances._ratio import EFFECT, UNKNOWNS, VARIANCE_RATIO, Variances, degrees_of_freedom
from tablegen.numerics.distributions import chi2_rejection
from tablegen.solvers.size import Monotone


def power(x: Variances) -> Floats:
    above, below = (chi2_rejection(x.tail, x.n - 1, x.variance_ratio, upper) for upper in (True, False))
    return above + below if x.sides == 2 else np.where(x.sign > 0, above, below)


def start(x: Variances) -> Floats:
    return degrees_of_freedom(x) + 1


DESIGN = Design(
    name="one-variance",
    reads=Variances,
    own_inputs=(VARIANCE_RATIO, *v.TEST),
    methods={"exact": Method(power, unknowns(Monotone(start), UNKNOWNS))},
    effect=EFFECT,
    example={"variance_ratio": 0.5, "power": 0.8},
)
