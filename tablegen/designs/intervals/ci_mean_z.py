"""The confidence interval of one mean, with a known standard deviation. Sasaki (2017), chapter 1."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design, Method
from tablegen.core.sizes import one
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import unknowns
from tablegen.designs.intervals._interval import LARGEST_SD, MeanInterval, normal_size
from tablegen.numerics.distributions import z_upper
from tablegen.solvers.size import Monotone


def width(x: MeanInterval) -> Floats:
    return np.asarray(2 * z_upper(x.alpha / 2) * x.sd / np.sqrt(x.n))


EXACT = Method(
    width,
    unknowns(Monotone(normal_size), {"sd": LARGEST_SD}, "width"),
    report=lambda x: {"critical": z_upper(x.alpha / 2)},
    smallest=one,
)

DESIGN = Design(
    name="ci-mean-z",
    reads=MeanInterval,
    own_inputs=(v.SD, v.INTERVAL_ALPHA, v.WIDTH, v.N),
    methods={"exact": EXACT},
    outputs=(v.CRITICAL,),
    example={"sd": 2, "width": 1},
)
