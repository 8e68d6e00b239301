"""One mean, with a known standard deviation."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs.record import Densities, Design, Method, Output, using
from tablegen.numerics import Floats
from tablegen.numerics.distributions import z_rejection, z_upper


@using(v.distance)
def power(*, n: Floats, distance: Floats, sd: Floats, alpha: Floats, sides: int) -> Floats:
    return z_rejection(z_upper(alpha / sides), distance / sd * np.sqrt(n), sides)


@using(v.distance)
def formula(*, distance: Floats, sd: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    """Nagata (2005), slide 34. It leaves out the far tail of a two-sided test."""
    return ((z_upper(alpha / sides) - z_upper(power)) * sd / distance) ** 2


def report(*, alpha: Floats, sides: int) -> dict[str, Floats]:
    return {"critical": z_upper(alpha / sides)}


@using(v.distance)
def densities(*, n: Floats, distance: Floats, sign: Floats, sd: Floats, alpha: Floats, sides: int) -> Densities:
    return t_densities(z_upper(alpha / sides), np.array([np.inf]), distance / sd * np.sqrt(n), sign, sides)


DESIGN = Design(
    name="one-sample-z",
    parameters=(v.DELTA, v.SD, v.MARGIN, *v.TEST),
    methods=v.exact_and_formula(Method(power, formula, smallest=lambda: 1.0, report=report)),
    effect=v.DIFFERENCE,
    checks=v.MARGIN_CHECKS,
    outputs=(Output("critical"),),
    densities=densities,
    example={"delta": 0.5, "power": 0.8},
)
