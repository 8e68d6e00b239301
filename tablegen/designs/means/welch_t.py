"""Two independent means with unknown standard deviations that may differ."""

from dataclasses import replace

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import ACCURACY, Approximation, Method
from tablegen.core.solver import Solver
from tablegen.designs import _parts as parts
from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs.means import two_sample_z
from tablegen.designs.means._difference import UNKNOWNS, Statistic
from tablegen.designs.means.two_sample_z import TwoSpreads
from tablegen.numerics.distributions import t_critical, t_rejection, z_upper
from tablegen.numerics.welch import welch_power
from tablegen.solvers.non_monotone import NonMonotone


def satterthwaite(x: TwoSpreads) -> Floats:
    share = 1 / (1 + (x.sd2 / x.sd) ** 2 * x.n / x.n2)
    return 1 / (share**2 / (x.n - 1) + (1 - share) ** 2 / (x.n2 - 1))


def statistic(x: TwoSpreads) -> Statistic:
    df = satterthwaite(x)
    return Statistic(t_critical(x.tail, df), df, x.distance / (x.sd**2 / x.n + x.sd2**2 / x.n2) ** 0.5)


def power(x: TwoSpreads) -> Floats:
    return t_rejection(*statistic(x), x.sides)


def true_power(x: TwoSpreads) -> Floats:
    return welch_power(x.n, x.n2, x.distance, x.sd, x.sd2, x.alpha, x.sides)


def gap(x: TwoSpreads) -> Floats:
    return np.asarray(0.05 * (1 + z_upper(x.tail) ** 2) / (np.minimum(x.n, x.n2) - 1))


def start(x: TwoSpreads) -> Floats:
    return two_sample_z.formula(x) + 1


# More scatter in the larger group raises the degrees of freedom, which can raise the power.
SPREAD: Solver[TwoSpreads] = parts.largest_spread(lambda x: x.distance, monotone=False)

SATTERTHWAITE = Method(
    power,
    parts.unknowns(NonMonotone(start), {**UNKNOWNS, "sd": SPREAD, "sd2": SPREAD}),
    report=lambda x: statistic(x).outputs,
    smallest=parts.two_in_each,
    approximation=Approximation(gap, true_power, remedy="exact"),
)
EXACT = replace(
    SATTERTHWAITE,
    evaluate=true_power,
    chunk=lambda _: 128,
    approximation=Approximation(lambda _: ACCURACY, true_power),
)

DESIGN = replace(
    two_sample_z.ONE_LOOK,
    name="welch-t",
    methods={"satterthwaite": SATTERTHWAITE, "exact": EXACT},
    checks=(*parts.MARGIN_CHECKS, parts.TWO_CONTROLS),
    outputs=v.T_OUTPUTS,
    densities=lambda x: t_densities(*statistic(x), x.sign, x.sides),
    example={"delta": 0.5, "sd": 1, "sd2": 1.5, "power": 0.8},
)
