"""What the t intervals share: a width of 2 t s × the standard error's factor, at some value of the random s."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Check, Method, Parameter, Range, Rule, Search
from tablegen.numerics import Floats
from tablegen.numerics.distributions import chi2_lower, mean_scale, t_critical

PARAMETERS = (v.SD, v.ALPHA, v.WIDTH, v.N, Parameter("assurance", "share", Range(1e-6, 1 - 1e-6, "[]")))
CHECK = Check(
    "assurance",
    lambda assurance, method: assurance is not None and method != "exact",
    "it needs method: exact, not {method}.",
)


def t_width(standard_error: Floats, df: Floats, alpha: Floats, assurance: Floats | None, method: str) -> Floats:
    """The expected width (Sasaki 2017, equation 2.4), the width at s = σ, or the quantile at ``assurance``."""
    at_sigma = 2 * t_critical(alpha / 2, df) * standard_error
    if assurance is not None:
        return np.asarray(at_sigma * np.sqrt(chi2_lower(assurance, df) / df))
    return at_sigma if method == "plug-in" else at_sigma * mean_scale(df)


def _search(assurance: Floats | None) -> Search:
    """A low quantile of s is tiny at few degrees of freedom, so that width first grows with either group."""
    return Search.MONOTONE if assurance is None else Search.LOPSIDED


def methods(width: Callable[..., Floats], formula: Rule, report: Callable[..., dict[str, Floats]]) -> dict[str, Method]:
    exact = Method(width, formula, _search, report=report)
    return {"exact": exact, "plug-in": exact, "formula": replace(exact, search=Search.FORMULA)}
