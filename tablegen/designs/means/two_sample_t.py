"""Two independent means with a common, unknown standard deviation."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Check, Design, Method, Search
from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical, t_rejection, z_upper


def power(
    *, n: Floats, n2: Floats, delta: Floats, margin: Floats | None, sign: Floats, sd: Floats, alpha: Floats, sides: int
) -> Floats:
    df = n + n2 - 2
    shift = v.distance(delta, margin, sign) / sd * np.sqrt(n * n2 / (n + n2))
    return t_rejection(t_critical(alpha / sides, df), df, shift, sides)


def formula(
    *,
    ratio: Floats | None,
    delta: Floats,
    margin: Floats | None,
    sign: Floats,
    sd: Floats,
    alpha: Floats,
    sides: int,
    power: Floats,
) -> Floats:
    """Nagata (2005), equation 17, with its z²/2 extra subjects shared between unequal groups."""
    z, r = z_upper(alpha / sides), 1.0 if ratio is None else ratio
    return (1 + 1 / r) * ((z - z_upper(power)) * sd / v.distance(delta, margin, sign)) ** 2 + z**2 / (2 + 2 * r)


def report(*, n: Floats, n2: Floats, alpha: Floats, sides: int) -> dict[str, Floats]:
    return {"critical": t_critical(alpha / sides, n + n2 - 2), "error_df": n + n2 - 2}


DESIGN = Design(
    name="two-sample-t",
    parameters=(v.DELTA, v.SD, v.MARGIN, *v.TEST, v.RATIO, v.N2),
    methods={
        "exact": Method(power, formula, report=report),
        "formula": Method(power, formula, Search.FORMULA, report=report),
    },
    effect=v.DIFFERENCE,
    groups=v.TWO_GROUPS,
    checks=(
        *v.MARGIN_CHECKS,
        Check(
            "n2",
            lambda method, n2, solved: method == "formula" and n2 is not None and solved == "n",
            "the formula needs a ratio, not a fixed n2. Give ratio, or use method: exact.",
        ),
    ),
    outputs=v.T_OUTPUTS,
    example={"delta": 0.5, "power": 0.8},
)
