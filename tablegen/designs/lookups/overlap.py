"""The standardised difference at which a share of one population lies above a share of the other.

Nagata (2005), slides 32 and 33.
"""

from dataclasses import replace

from tablegen.core.arrays import Floats
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Kind, Quantity
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import lookup
from tablegen.numerics.distributions import z_upper


class Overlap(Inputs):
    share: Floats
    share2: Floats


DESIGN = replace(
    lookup(
        name="overlap",
        reads=Overlap,
        inputs=(
            Quantity("share", Kind.SHARE, v.PROBABILITY, required=True),
            Quantity("share2", Kind.SHARE, v.PROBABILITY),
        ),
        output=Quantity("delta", spellings=v.DELTA.spellings),
        compute=lambda x: 0.0 - z_upper(x.share) - z_upper(x.share2),
        example={"share": 0.8},
    ),
    derived={"share2": lambda x: x.share},
)
