"""The noncentrality λ that the F test of a one-way analysis of variance needs for a given power."""

import math
from dataclasses import replace

from tablegen.designs import vocabulary as v
from tablegen.designs.comparisons.anova import GROUPS
from tablegen.designs.record import Lookup, Output
from tablegen.numerics import Floats
from tablegen.numerics.distributions import f_noncentrality


def compute(*, groups: Floats, alpha: Floats, power: Floats, df: Floats) -> dict[str, Floats]:
    return {"noncentrality": f_noncentrality(alpha, power, groups - 1, df)}


DESIGN = Lookup(
    name="anova-noncentrality",
    parameters=(GROUPS, v.ALPHA, replace(v.POWER, role="setting", required=True), replace(v.DF, default=math.inf)),
    compute=compute,
    outputs=(Output("noncentrality"),),
    example={"groups": 4, "power": 0.8},
)
