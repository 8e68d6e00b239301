"""The confidence interval of a ratio of two variances, from equal groups. Sasaki (2017), chapter 6."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.intervals import ci_variance
from tablegen.designs.record import Design, Groups, Method
from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical, z_upper


def width(*, n: Floats, alpha: Floats) -> Floats:
    """F², by equation 6.3. With ν degrees of freedom on both sides, √ν sinh(log F / 2) is Student's t."""
    return np.asarray(np.exp(4 * np.arcsinh(t_critical(alpha / 2, n - 1) / np.sqrt(n - 1))))


def formula(*, width: Floats, alpha: Floats) -> Floats:
    """Equation 6.4."""
    return np.asarray((4 * z_upper(alpha / 2) / np.log(width)) ** 2 + 1)


DESIGN = Design(
    name="ci-variance-ratio",
    parameters=ci_variance.DESIGN.parameters,
    methods=v.exact_and_formula(Method(width, formula)),
    groups=Groups(second="n2"),
    example={"width": 4},
)
