"""c* = E[s] / σ, by which a sample standard deviation falls short on average. Sasaki (2017), equation 2.5."""

from dataclasses import replace

from tablegen.core.arrays import Floats
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Quantity
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import lookup
from tablegen.numerics.distributions import mean_scale


class DegreesOfFreedom(Inputs):
    df: Floats


DESIGN = lookup(
    name="c-star",
    reads=DegreesOfFreedom,
    inputs=(replace(v.DF, required=True),),
    output=Quantity("c_star"),
    compute=lambda x: mean_scale(x.df),
    example={"df": 8},
)
