"""Critical values for k comparisons with one control. For a stepwise procedure, the k-th constant."""

from dataclasses import replace

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Check
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Domain, Kind, Quantity
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import lookup
from tablegen.numerics.dunnett_constants import STEPS, Null, constants


class Procedure(Inputs):
    k: int
    alpha: Floats
    sides: int
    procedure: str

    @property
    def is_stepwise(self) -> bool:
        return STEPS[self.procedure] is not None


class Statistics(Procedure):
    df: Floats
    rho: Floats


PROCEDURE = Quantity("procedure", Kind.WORD, default="single-step", words=tuple(STEPS))
STEPWISE_LIMIT = Check[Procedure](
    "k",
    lambda x: x.is_stepwise and x.k > 20,
    "{k} is too many for {procedure}. A stepwise procedure takes at most 20 arms.",
)


def critical(x: Statistics) -> Floats:
    return np.asarray(constants(x.procedure, x.k, Null(x.alpha, x.df, x.rho, x.sides))[-1])


DESIGN = lookup(
    name="dunnett-critical",
    reads=Statistics,
    inputs=(
        v.K,
        replace(v.DF, required=True),
        v.ALPHA,
        v.SIDES,
        Quantity("rho", domain=Domain(0, 0.995, "[]"), default=0.5),
        PROCEDURE,
    ),
    output=v.CRITICAL,
    compute=critical,
    checks=(STEPWISE_LIMIT,),
    example={"k": 3, "df": 20},
    chunk=lambda x: 512 // x.k if x.is_stepwise else 512,
)
