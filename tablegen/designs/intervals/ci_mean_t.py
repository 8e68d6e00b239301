"""The confidence interval of one mean, with an unknown standard deviation. Sasaki (2017), chapter 2."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.intervals import _t_interval, ci_mean_z
from tablegen.designs.means import one_sample_t
from tablegen.designs.record import Design
from tablegen.numerics import Floats


def width(*, n: Floats, sd: Floats, alpha: Floats, assurance: Floats | None, method: str) -> Floats:
    return _t_interval.t_width(sd / np.sqrt(n), n - 1, alpha, assurance, method)


DESIGN = Design(
    name="ci-mean-t",
    parameters=_t_interval.PARAMETERS,
    methods=_t_interval.methods(
        width, ci_mean_z.formula, lambda n, alpha: one_sample_t.report(n=n, alpha=alpha, sides=2)
    ),
    checks=(_t_interval.CHECK,),
    outputs=v.T_OUTPUTS,
    example={"sd": 2, "width": 1},
)
