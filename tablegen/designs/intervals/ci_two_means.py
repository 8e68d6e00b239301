"""The confidence interval of a difference of two means with a common variance. Sasaki (2017), chapter 3."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.intervals import _t_interval, ci_mean_z
from tablegen.designs.means import two_sample_t
from tablegen.designs.record import Check, Design
from tablegen.numerics import Bools, Floats


def width(*, n: Floats, n2: Floats, sd: Floats, alpha: Floats, assurance: Floats | None, method: str) -> Floats:
    return _t_interval.t_width(sd * np.sqrt(1 / n + 1 / n2), n + n2 - 2, alpha, assurance, method)


def formula(*, width: Floats, sd: Floats, alpha: Floats, ratio: Floats | None) -> Floats:
    """Equation 3.5, for any ratio."""
    return (2 if ratio is None else 1 + 1 / ratio) * ci_mean_z.formula(width=width, sd=sd, alpha=alpha)


def _is_erratic(*, assurance: Floats | None, ratio: Floats | None, solved: str) -> Bools | bool:
    """A low quantile of s grows with the degrees of freedom, which can outweigh a subject added to one group only."""
    return assurance is not None and solved == "n" and (assurance < 0.5) & (ratio is None or ratio != 1)


LOW_ASSURANCE = Check("assurance", _is_erratic, "to solve for unequal groups, give 0.5 or more. 0.8 or 0.9 is usual.")

DESIGN = Design(
    name="ci-two-means",
    parameters=(*_t_interval.PARAMETERS, v.RATIO, v.N2),
    methods=_t_interval.methods(
        width, formula, lambda n, n2, alpha: two_sample_t.report(n=n, n2=n2, alpha=alpha, sides=2)
    ),
    groups=v.TWO_GROUPS,
    checks=(_t_interval.CHECK, v.FORMULA_NEEDS_RATIO, LOW_ASSURANCE),
    outputs=v.T_OUTPUTS,
    example={"sd": 2, "width": 1.5},
)
