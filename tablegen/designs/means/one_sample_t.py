"""One mean, with an unknown standard deviation."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs.record import Densities, Design, Method, using
from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical, t_rejection, z_upper


@using(v.distance)
def power(*, n: Floats, distance: Floats, sd: Floats, alpha: Floats, sides: int) -> Floats:
    return t_rejection(t_critical(alpha / sides, n - 1), n - 1, distance / sd * np.sqrt(n), sides)


@using(v.distance)
def formula(*, distance: Floats, sd: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    """Nagata (2005), slide 46."""
    z = z_upper(alpha / sides)
    return ((z - z_upper(power)) * sd / distance) ** 2 + z**2 / 2


def report(*, n: Floats, alpha: Floats, sides: int) -> dict[str, Floats]:
    return {"critical": t_critical(alpha / sides, n - 1), "error_df": n - 1}


@using(v.distance)
def densities(*, n: Floats, distance: Floats, sign: Floats, sd: Floats, alpha: Floats, sides: int) -> Densities:
    return t_densities(t_critical(alpha / sides, n - 1), n - 1, distance / sd * np.sqrt(n), sign, sides)


DESIGN = Design(
    name="one-sample-t",
    parameters=(v.DELTA, v.SD, v.MARGIN, *v.TEST),
    methods=v.exact_and_formula(Method(power, formula, report=report)),
    effect=v.DIFFERENCE,
    checks=v.MARGIN_CHECKS,
    outputs=v.T_OUTPUTS,
    densities=densities,
    example={"delta": 0.5, "power": 0.8},
)
