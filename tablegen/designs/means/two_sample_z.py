"""Two independent means with known standard deviations."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs.means.one_sample_z import report
from tablegen.designs.record import Densities, Design, Method, Output, using
from tablegen.numerics import Floats
from tablegen.numerics.distributions import z_rejection, z_upper


def _shift(n: Floats, n2: Floats, distance: Floats, sd: Floats, sd2: Floats) -> Floats:
    return distance / np.hypot(sd / np.sqrt(n), sd2 / np.sqrt(n2))


@using(v.distance)
def power(*, n: Floats, n2: Floats, distance: Floats, sd: Floats, sd2: Floats, alpha: Floats, sides: int) -> Floats:
    return z_rejection(z_upper(alpha / sides), _shift(n, n2, distance, sd, sd2), sides)


@using(v.distance)
def formula(
    *, ratio: Floats | None, distance: Floats, sd: Floats, sd2: Floats, alpha: Floats, sides: int, power: Floats
) -> Floats:
    """Nagata (2005), slide 52, for any ratio of sizes and of variances."""
    spread = np.hypot(sd, sd2 if ratio is None else sd2 / np.sqrt(ratio))
    return np.asarray(((z_upper(alpha / sides) - z_upper(power)) * spread / distance) ** 2)


@using(v.distance)
def densities(
    *, n: Floats, n2: Floats, distance: Floats, sign: Floats, sd: Floats, sd2: Floats, alpha: Floats, sides: int
) -> Densities:
    return t_densities(z_upper(alpha / sides), np.array([np.inf]), _shift(n, n2, distance, sd, sd2), sign, sides)


DESIGN = Design(
    name="two-sample-z",
    parameters=(v.DELTA, v.SD, v.SD2, v.MARGIN, *v.TEST, v.RATIO, v.N2),
    methods=v.exact_and_formula(Method(power, formula, smallest=lambda: 1.0, report=report)),
    effect=v.DIFFERENCE,
    groups=v.TWO_GROUPS,
    checks=(*v.MARGIN_CHECKS, v.FORMULA_NEEDS_RATIO),
    outputs=(Output("critical"),),
    densities=densities,
    example={"delta": 0.5, "power": 0.8},
)
