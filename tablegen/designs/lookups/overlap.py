"""The standardised difference at which a share of one population lies above a share of the other.

Nagata (2005), slides 32 and 33.
"""

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Lookup, Output, Parameter
from tablegen.numerics.distributions import z_upper

DESIGN = Lookup(
    name="overlap",
    parameters=(
        Parameter("share", "share", v.PROBABILITY, required=True),
        Parameter("share2", "share", v.PROBABILITY, derive=lambda share: share),
    ),
    compute=lambda share, share2: {"delta": 0.0 - z_upper(share) - z_upper(share2)},
    outputs=(Output("delta"),),
    example={"share": 0.8},
)
