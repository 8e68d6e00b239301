"""The F test of a one-way analysis of variance, with equal groups."""

from dataclasses import replace

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs._densities import f_densities
from tablegen.designs.record import (
    Check,
    Densities,
    Design,
    Groups,
    Method,
    Output,
    Parameter,
    Range,
    Search,
    using,
)
from tablegen.numerics import Floats
from tablegen.numerics.distributions import chi2_upper, f_critical, f_noncentrality
from tablegen.numerics.noncentral_f import f_rejection

GROUPS = Parameter("groups", "whole", Range(2, 1000, "[]"), required=True)
NOT_NEGATIVE = Range(0, ends="[)")
Statistic = tuple[Floats, Floats, Floats, Floats]


def spread(*, groups: Floats, delta: Floats, means: tuple[float, ...] | None, f: Floats | None, sd: Floats) -> Floats:
    """√Σ(μ_i − μ)² / σ, so that λ = n × spread². Nagata (2005), slides 67 and 73."""
    if means is not None:
        offsets = np.subtract(means, means[0])  # so that equal means give exactly zero
        return np.asarray(np.hypot.reduce(offsets - offsets.mean()) / sd)
    return np.asarray(delta / sd / np.sqrt(2) if f is None else f * np.sqrt(groups))


@using(spread)
def statistic(*, n: Floats, groups: Floats, df: Floats | None, alpha: Floats, spread: Floats) -> Statistic:
    """Its critical value, both degrees of freedom and its noncentrality."""
    error_df = groups * (n - 1) if df is None else df
    return f_critical(alpha, groups - 1, error_df), groups - 1, error_df, n * spread**2


@using(statistic)
def power(*, statistic: Statistic) -> Floats:
    return f_rejection(*statistic)


@using(spread)
def formula(*, groups: Floats, df: Floats | None, alpha: Floats, power: Floats, spread: Floats) -> Floats:
    """Slide 75: λ for a known variance, unless ``df`` is given. The slide reads λ off a line; here it is computed."""
    return f_noncentrality(alpha, power, groups - 1, np.inf if df is None else df) / spread**2


@using(formula)
def start(*, groups: Floats, df: Floats | None, alpha: Floats, formula: Floats) -> Floats:
    """Estimating the variance costs about χ²_α / 2 subjects in all."""
    return formula + (chi2_upper(alpha, groups - 1) / (2 * groups) if df is None else 0)


@using(statistic)
def report(*, statistic: Statistic) -> dict[str, Floats]:
    return {"critical": statistic[0], "error_df": statistic[2], "noncentrality": statistic[3]}


@using(statistic)
def densities(*, statistic: Statistic) -> Densities:
    return f_densities(*statistic)


EXACT = Method(power, start, smallest=lambda df: 2.0 if df is None else 1.0, report=report)

DESIGN = Design(
    name="anova",
    parameters=(
        replace(GROUPS, derive=lambda means: None if means is None else len(means)),
        replace(v.DELTA, range=NOT_NEGATIVE),
        Parameter("means", "list", excludes=("delta",)),
        Parameter("f", range=NOT_NEGATIVE, excludes=("delta", "means", "sd")),
        v.SD,
        v.ALPHA,
        v.POWER,
        v.N,
        v.DF,
    ),
    methods={"exact": EXACT, "formula": replace(EXACT, start=formula, search=Search.FORMULA)},
    effect=replace(v.DIFFERENCE, gain=spread, replaced_by=("means", "f")),
    groups=Groups(arms=lambda groups: groups),
    checks=(
        Check(
            "means",
            lambda means: means is not None and not 2 <= len(means) <= GROUPS.range.high,
            "give from 2 to 1,000 means.",
        ),
        Check(
            "means",
            lambda means, groups: means is not None and groups != len(means),
            "give one mean for each of the {groups} groups.",
        ),
    ),
    outputs=(*v.T_OUTPUTS, Output("noncentrality")),
    densities=densities,
    example={"groups": 4, "delta": 1.0, "power": 0.8},
)
