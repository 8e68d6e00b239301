"""c* = E[s] / σ, by which a sample standard deviation falls short on average. Sasaki (2017), equation 2.5."""

from dataclasses import replace

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Lookup, Output
from tablegen.numerics.distributions import mean_scale

DESIGN = Lookup(
    name="c-star",
    parameters=(replace(v.DF, required=True),),
    compute=lambda df: {"c_star": mean_scale(df)},
    outputs=(Output("c_star"),),
    example={"df": 8},
)
