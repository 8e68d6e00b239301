"""The probability of x successes in n trials."""

from dataclasses import replace

from tablegen.designs import vocabulary as v
from tablegen.designs.record import LARGEST_GROUP, Lookup, Output, Parameter, Range
from tablegen.numerics.binomial import exactly

DESIGN = Lookup(
    name="binomial-pmf",
    parameters=(
        replace(v.N, role="setting", required=True),
        Parameter("p", "share", Range(0, 1, "[]"), required=True),
        Parameter("x", "whole", Range(0, LARGEST_GROUP, "[]"), required=True),
    ),
    compute=lambda n, p, x: {"probability": exactly(x, n, p)},
    outputs=(Output("probability"),),
    example={"n": 10, "p": 0.5, "x": 5},
)
