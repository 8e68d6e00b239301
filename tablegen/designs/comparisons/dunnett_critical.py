"""Critical values for k comparisons with one control. For a stepwise procedure, the k-th constant."""

from dataclasses import replace

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Check, Lookup, Output, Parameter, Range
from tablegen.numerics import Floats
from tablegen.numerics.dunnett_constants import STEPS, Null, constants

PROCEDURE = Parameter("procedure", "word", default="single-step", words=tuple(STEPS))
STEPWISE_LIMIT = Check(
    "k",
    lambda k, procedure: STEPS[procedure] is not None and k > 20,
    "{k} is too many for {procedure}. A stepwise procedure takes at most 20 arms.",
)


def compute(*, k: int, df: Floats, alpha: Floats, sides: int, rho: Floats, procedure: str) -> dict[str, Floats]:
    return {"critical": constants(procedure, k, Null(alpha, df, rho, sides))[-1]}


DESIGN = Lookup(
    name="dunnett-critical",
    parameters=(
        v.K,
        replace(v.DF, required=True),
        v.ALPHA,
        v.SIDES,
        Parameter("rho", range=Range(0, 0.995, "[]"), default=0.5),
        PROCEDURE,
    ),
    compute=compute,
    outputs=(Output("critical"),),
    checks=(STEPWISE_LIMIT,),
    example={"k": 3, "df": 20},
    chunk=lambda k, procedure: 512 // k if STEPS[procedure] else 512,
)
