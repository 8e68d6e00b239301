"""One mean, with a known standard deviation."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.core.sizes import one
from tablegen.designs import vocabulary as v
from tablegen.designs._densities import z_densities
from tablegen.designs._parts import MARGIN_CHECKS, unknowns, with_formula
from tablegen.designs.interim._wrapper import Monitoring, sequential
from tablegen.designs.means._difference import EFFECT, UNKNOWNS, Difference
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.solvers.size import Monotone


def shift(x: Difference) -> Floats:
    return np.asarray(x.distance / x.sd * np.sqrt(x.n))


def power(x: Difference) -> Floats:
    return z_rejection(z_upper(x.tail), shift(x), x.sides)


def observed(x: Difference, z: Floats) -> Floats:
    return x.at_distance(z * x.sd / np.sqrt(x.n))


def formula(x: Difference) -> Floats:
    """Nagata (2005), slide 34. It leaves out the far tail of a two-sided test."""
    return ((z_upper(x.tail) - z_upper(x.power)) * x.sd / x.distance) ** 2


def report(x: Difference) -> dict[str, Floats]:
    return {"critical": z_upper(x.tail)}


ONE_LOOK = Design(
    name="one-sample-z",
    reads=Difference,
    own_inputs=(v.DELTA, v.SD, v.MARGIN, *v.MARGIN_TEST),
    methods=with_formula(Method(power, unknowns(Monotone(formula), UNKNOWNS), report, smallest=one), formula),
    effect=EFFECT,
    checks=MARGIN_CHECKS,
    outputs=(v.CRITICAL,),
    densities=lambda x: z_densities(z_upper(x.tail), shift(x), x.sign, x.sides),
    example={"delta": 0.5, "power": 0.8},
)
DESIGN = sequential(ONE_LOOK, Monitoring(observed))
