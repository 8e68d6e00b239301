"""Two independent means with a common, unknown standard deviation."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs.record import Densities, Design, Method, using
from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical, t_rejection, z_upper


def _statistic(n: Floats, n2: Floats, effect: Floats, tail: Floats) -> tuple[Floats, Floats, Floats]:
    """Its critical value, degrees of freedom and noncentrality."""
    df = n + n2 - 2
    return t_critical(tail, df), df, effect * np.sqrt(n * n2 / (n + n2))


@using(v.distance)
def power(*, n: Floats, n2: Floats, distance: Floats, sd: Floats, alpha: Floats, sides: int) -> Floats:
    return t_rejection(*_statistic(n, n2, distance / sd, alpha / sides), sides)


@using(v.distance)
def formula(*, ratio: Floats | None, distance: Floats, sd: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    """Nagata (2005), equation 17, with its z²/2 extra subjects shared between unequal groups."""
    z, r = z_upper(alpha / sides), 1.0 if ratio is None else ratio
    return (1 + 1 / r) * ((z - z_upper(power)) * sd / distance) ** 2 + z**2 / (2 + 2 * r)


def report(*, n: Floats, n2: Floats, alpha: Floats, sides: int) -> dict[str, Floats]:
    return {"critical": t_critical(alpha / sides, n + n2 - 2), "error_df": n + n2 - 2}


@using(v.distance)
def densities(
    *, n: Floats, n2: Floats, distance: Floats, sign: Floats, sd: Floats, alpha: Floats, sides: int
) -> Densities:
    return t_densities(*_statistic(n, n2, distance / sd, alpha / sides), sign, sides)


DESIGN = Design(
    name="two-sample-t",
    parameters=(v.DELTA, v.SD, v.MARGIN, *v.TEST, v.RATIO, v.N2),
    methods=v.exact_and_formula(Method(power, formula, report=report)),
    effect=v.DIFFERENCE,
    groups=v.TWO_GROUPS,
    checks=(*v.MARGIN_CHECKS, v.FORMULA_NEEDS_RATIO),
    outputs=v.T_OUTPUTS,
    densities=densities,
    example={"delta": 0.5, "power": 0.8},
)
