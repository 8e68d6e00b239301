"""The confidence interval of a variance; its width is the upper limit over the lower. Sasaki (2017), chapter 5."""

from dataclasses import replace

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Method, Range
from tablegen.numerics import Floats
from tablegen.numerics.distributions import chi2_lower, chi2_upper, z_upper


def width(*, n: Floats, alpha: Floats) -> Floats:
    return chi2_upper(alpha / 2, n - 1) / chi2_lower(alpha / 2, n - 1)


def formula(*, width: Floats, alpha: Floats) -> Floats:
    """Equation 5.4, in which (√w + 1) / (√w − 1) is coth(log w / 4)."""
    return np.asarray((z_upper(alpha / 2) / np.tanh(np.log(width) / 4)) ** 2 / 2 + 1.5)


DESIGN = Design(
    name="ci-variance",
    parameters=(v.ALPHA, replace(v.WIDTH, range=Range(1)), v.N),
    methods=v.exact_and_formula(Method(width, formula)),
    example={"width": 3},
)
