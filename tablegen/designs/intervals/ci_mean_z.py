"""The confidence interval of one mean, with a known standard deviation. Sasaki (2017), chapter 1."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Method, Output
from tablegen.numerics import Floats
from tablegen.numerics.distributions import z_upper


def width(*, n: Floats, sd: Floats, alpha: Floats) -> Floats:
    return np.asarray(2 * z_upper(alpha / 2) * sd / np.sqrt(n))


def formula(*, width: Floats, sd: Floats, alpha: Floats) -> Floats:
    """Equation 1.4."""
    return (2 * z_upper(alpha / 2) * sd / width) ** 2


DESIGN = Design(
    name="ci-mean-z",
    parameters=(v.SD, v.ALPHA, v.WIDTH, v.N),
    methods={
        "exact": Method(width, formula, smallest=lambda: 1.0, report=lambda alpha: {"critical": z_upper(alpha / 2)})
    },
    outputs=(Output("critical"),),
    example={"sd": 2, "width": 1},
)
