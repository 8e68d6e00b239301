"""What the intervals share. A t interval's width is 2 t s × the standard error's factor, at some value of s."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Check, Method
from tablegen.core.inputs import Inputs
from tablegen.core.quantity import Domain, Kind, Quantity, Role
from tablegen.core.solver import Solver
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import largest_spread, unknowns, with_formula
from tablegen.numerics.distributions import chi2_lower, mean_scale, t_critical, z_upper
from tablegen.solvers.non_monotone import NonMonotone
from tablegen.solvers.root import Root
from tablegen.solvers.size import ByCategory, Monotone


class Interval(Inputs):
    n: Floats
    alpha: Floats
    width: Floats


class MeanInterval(Interval):
    sd: Floats


class TInterval(MeanInterval):
    assurance: Floats | None
    method: str


T = TypeVar("T", bound=TInterval)

ASSURANCE = Quantity("assurance", Kind.SHARE, Domain(1e-6, 1 - 1e-6, "[]"))
RATIO_OF_LIMITS = Quantity("width", domain=Domain(1), role=Role.TARGET, at_most=True)
T_INPUTS = (v.SD, v.INTERVAL_ALPHA, v.WIDTH, v.N, ASSURANCE)
LARGEST_SD: Solver[MeanInterval] = largest_spread(lambda x: x.width)
ASSURANCE_IS_EXACT = Check[TInterval](
    "assurance",
    lambda x: x.assurance is not None and x.method != "exact",
    "it needs method: exact, not {method}.",
)


def normal_size(x: MeanInterval) -> Floats:
    """Sasaki (2017), equation 1.4."""
    return (2 * z_upper(x.alpha / 2) * x.sd / x.width) ** 2


def t_methods(
    standard_error: Callable[[T], Floats], df: Callable[[T], Floats], formula: Callable[[T], Floats]
) -> dict[str, Method[T]]:
    def report(x: T) -> dict[str, Floats]:
        return {"critical": t_critical(x.alpha / 2, df(x)), "error_df": df(x)}

    def width(x: T) -> Floats:
        """The expected width (Sasaki 2017, equation 2.4), the width at s = σ, or the quantile at the assurance."""
        at_sigma = 2 * t_critical(x.alpha / 2, df(x)) * standard_error(x)
        if x.assurance is not None:
            return np.asarray(at_sigma * np.sqrt(chi2_lower(x.assurance, df(x)) / df(x)))
        return at_sigma if x.method == "plug-in" else at_sigma * mean_scale(df(x))

    def search(x: T) -> Solver[T]:
        """A low quantile of s is tiny at few degrees of freedom, so that width first grows with either group."""
        return Monotone(formula) if x.assurance is None else NonMonotone(formula)

    assurance = Root[T](worst=lambda _: ASSURANCE.domain.high, best=lambda _: ASSURANCE.domain.low)
    exact = Method(width, unknowns(ByCategory(search), {"sd": LARGEST_SD, "assurance": assurance}, "width"), report)
    return {"exact": exact, "plug-in": exact} | with_formula(exact, formula)
