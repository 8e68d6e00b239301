"""One mean, with an unknown standard deviation."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs._parts import MARGIN_CHECKS, unknowns, with_formula
from tablegen.designs.interim._wrapper import Monitoring, sequential
from tablegen.designs.means._difference import EFFECT, UNKNOWNS, Difference, Statistic
from tablegen.numerics.distributions import t_at, t_critical, t_rejection, z_upper
from tablegen.solvers.size import Monotone


def statistic(x: Difference) -> Statistic:
    return Statistic(t_critical(x.tail, x.n - 1), x.n - 1, x.distance / x.sd * np.sqrt(x.n))


def power(x: Difference) -> Floats:
    return t_rejection(*statistic(x), x.sides)


def observed(x: Difference, z: Floats) -> Floats:
    return x.at_distance(t_at(z, x.n - 1) * x.sd / np.sqrt(x.n))


def formula(x: Difference) -> Floats:
    """Nagata (2005), slide 46."""
    z = z_upper(x.tail)
    return ((z - z_upper(x.power)) * x.sd / x.distance) ** 2 + z**2 / 2


EXACT = Method(power, unknowns(Monotone(formula), UNKNOWNS), report=lambda x: statistic(x).outputs)

ONE_LOOK = Design(
    name="one-sample-t",
    reads=Difference,
    own_inputs=(v.DELTA, v.SD, v.MARGIN, *v.MARGIN_TEST),
    methods=with_formula(EXACT, formula),
    effect=EFFECT,
    checks=MARGIN_CHECKS,
    outputs=v.T_OUTPUTS,
    densities=lambda x: t_densities(*statistic(x), x.sign, x.sides),
    example={"delta": 0.5, "power": 0.8},
)
DESIGN = sequential(ONE_LOOK, Monitoring(observed))
