"""The noncentrality λ that the F test of a one-way analysis of variance needs for a given power."""

import math
from dataclasses import replace

from tablegen.core.arrays import Floats
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Quantity, Role
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import lookup
from tablegen.designs.comparisons.anova import GROUPS
from tablegen.numerics.distributions import f_noncentrality


class FTest(Inputs):
    groups: Floats
    alpha: Floats
    power: Floats
    df: Floats


DESIGN = lookup(
    name="anova-noncentrality",
    reads=FTest,
    inputs=(GROUPS, v.ALPHA, replace(v.POWER, role=Role.SETTING, required=True), replace(v.DF, default=math.inf)),
    output=Quantity("noncentrality"),
    compute=lambda x: f_noncentrality(x.alpha, x.power, x.groups - 1, x.df),
    example={"groups": 4, "power": 0.8},
)
