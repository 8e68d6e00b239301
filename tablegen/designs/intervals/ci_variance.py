"""The confidence interval of a variance; its width is the upper limit over the lower. Sasaki (2017), chapter 5."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import unknowns, with_formula
from tablegen.designs.intervals._interval import RATIO_OF_LIMITS, Interval
from tablegen.numerics.distributions import chi2_lower, chi2_upper, z_upper
from tablegen.solvers.size import Monotone


def width(x: Interval) -> Floats:
    return chi2_upper(x.alpha / 2, x.n - 1) / chi2_lower(x.alpha / 2, x.n - 1)


def formula(x: Interval) -> Floats:
    """Equation 5.4, in which (√w + 1) / (√w − 1) is coth(log w / 4)."""
    return np.asarray((z_upper(x.alpha / 2) / np.tanh(np.log(x.width) / 4)) ** 2 / 2 + 1.5)


DESIGN = Design(
    name="ci-variance",
    reads=Interval,
    own_inputs=(v.INTERVAL_ALPHA, RATIO_OF_LIMITS, v.N),
    methods=with_formula(Method(width, unknowns(Monotone(formula), {}, "width")), formula),
    example={"width": 3},
)
