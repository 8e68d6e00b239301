"""The confidence interval of a ratio of two variances, from equal groups. Sasaki (2017), chapter 6."""

import numpy as np

from tablegen.core import common
from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.core.sizes import Group, Sizes
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import unknowns, with_formula
from tablegen.designs.intervals._interval import RATIO_OF_LIMITS, Interval
from tablegen.numerics.distributions import t_critical, z_upper
from tablegen.solvers.size import Monotone


def width(x: Interval) -> Floats:
    """F², by equation 6.3. With ν degrees of freedom on both sides, √ν sinh(log F / 2) is Student's t."""
    return np.asarray(np.exp(4 * np.arcsinh(t_critical(x.alpha / 2, x.n - 1) / np.sqrt(x.n - 1))))


def formula(x: Interval) -> Floats:
    """Equation 6.4."""
    return np.asarray((4 * z_upper(x.alpha / 2) / np.log(x.width)) ** 2 + 1)


DESIGN = Design(
    name="ci-variance-ratio",
    reads=Interval,
    own_inputs=(v.INTERVAL_ALPHA, RATIO_OF_LIMITS, v.N),
    methods=with_formula(Method(width, unknowns(Monotone(formula), {}, "width")), formula),
    sizes=Sizes((Group(v.N), Group(common.count("n2")))),
    example={"width": 4},
)
