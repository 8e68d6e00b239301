"""The probability of x successes in n trials."""

from dataclasses import replace

from tablegen.core.arrays import Floats
from tablegen.core.common import LARGEST_GROUP
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Domain, Kind, Quantity, Role
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import lookup
from tablegen.numerics.binomial import exactly


class Successes(Inputs):
    n: Floats
    p: Floats
    x: Floats


DESIGN = lookup(
    name="binomial-pmf",
    reads=Successes,
    inputs=(
        replace(v.N, role=Role.SETTING, required=True),
        Quantity("p", Kind.SHARE, Domain(0, 1, "[]"), required=True),
        Quantity("x", Kind.WHOLE, Domain(0, LARGEST_GROUP, "[]"), required=True),
    ),
    output=Quantity("probability", decimals=4),
    compute=lambda given: exactly(given.x, given.n, given.p),
    example={"n": 10, "p": 0.5, "x": 5},
)
