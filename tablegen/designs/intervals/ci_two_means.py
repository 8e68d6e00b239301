"""The confidence interval of a difference of two means with a common variance. Sasaki (2017), chapter 3."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.intervals import _t_interval, ci_mean_z
from tablegen.designs.means import two_sample_t
from tablegen.designs.record import Design
from tablegen.numerics import Floats


def width(*, n: Floats, n2: Floats, sd: Floats, alpha: Floats, assurance: Floats | None, method: str) -> Floats:
    return _t_interval.t_width(sd * np.sqrt(1 / n + 1 / n2), n + n2 - 2, alpha, assurance, method)


def formula(*, width: Floats, sd: Floats, alpha: Floats, ratio: Floats | None) -> Floats:
    """Equation 3.5, for any ratio."""
    return (2 if ratio is None else 1 + 1 / ratio) * ci_mean_z.formula(width=width, sd=sd, alpha=alpha)


DESIGN = Design(
    name="ci-two-means",
    parameters=(*_t_interval.PARAMETERS, v.RATIO, v.N2),
    methods=_t_interval.methods(
        width, formula, lambda n, n2, alpha: two_sample_t.report(n=n, n2=n2, alpha=alpha, sides=2)
    ),
    groups=v.TWO_GROUPS,
    checks=(_t_interval.CHECK, v.FORMULA_NEEDS_RATIO),
    outputs=v.T_OUTPUTS,
    example={"sd": 2, "width": 1.5},
)
