"""The z tests of two proportions: their power by the normal approximation, and as a sum over the tables."""

from dataclasses import replace

import numpy as np
from scipy import special

from tablegen.core.arrays import Floats, Ints, round_up
from tablegen.core.design import ACCURACY, Approximation, Method
from tablegen.core.sizes import one
from tablegen.designs import _parts as parts
from tablegen.designs.proportions._two_groups import TwoProportions, either_proportion, gain, null
from tablegen.numerics import proportion_tests
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.numerics.search import crossing, smallest_whole
from tablegen.numerics.two_binomials import LARGEST_COUNT, z_test_power
from tablegen.solvers.non_monotone import NonMonotone
from tablegen.solvers.root import Root
from tablegen.solvers.sawtooth import Sawtooth
from tablegen.solvers.size import Monotone

LARGEST_EXACT = 2 * LARGEST_COUNT


def null_proportion(x: TwoProportions, gap: Floats) -> Floats:
    """The most likely p1 under p1 − p2 = gap, by bisection on the score.

    Farrington and Manning (1990) solve this cubic in closed form, which loses half of its digits near 0 and 1.
    """
    p, step = (1 + gap) / 2, (1 - np.abs(gap)) / 4
    for _ in range(54):
        control = p - gap
        p = p + step * np.sign(x.n * (x.p1 - p) * control * (1 - control) + x.n2 * (x.p2 - control) * p * (1 - p))
        step = step / 2
    return np.clip(p, 0, 1)


def error(x: TwoProportions, p1: Floats, p2: Floats) -> Floats:
    return np.sqrt(p1 * (1 - p1) / x.n + p2 * (1 - p2) / x.n2)


def score(x: TwoProportions) -> Floats:
    """The difference over its standard error under the null hypothesis. With no margin, that pools the groups."""
    if x.margin is None:
        null1 = null2 = (x.n * x.p1 + x.n2 * x.p2) / (x.n + x.n2)
    else:
        null1 = null_proportion(x, -x.sign * x.margin)
        null2 = np.clip(null1 + x.sign * x.margin, 0, 1)
    correction = (1 / x.n + 1 / x.n2) / 2 if x.method == "corrected" else 0
    needed, spread = z_upper(x.tail) * error(x, null1, null2) + correction, error(x, x.p1, x.p2)
    return z_rejection(needed / spread, x.beyond_null(x.p1 - x.p2) / spread, x.sides)


def arcsine(x: TwoProportions) -> Floats:
    h = 2 * (np.arcsin(np.sqrt(x.p1)) - np.arcsin(np.sqrt(x.p2)))
    return z_rejection(z_upper(x.tail), x.sign * h * np.sqrt(x.n * x.n2 / (x.n + x.n2)), x.sides)


def start(x: TwoProportions) -> Floats:
    variance = x.p1 * (1 - x.p1) + x.p2 * (1 - x.p2) / parts.starting_ratio(x)
    return variance * ((z_upper(x.tail) - z_upper(x.power)) / gain(x)) ** 2


def observed(x: TwoProportions, z: Floats) -> Floats:
    """The difference at which the statistic is z, if the control's proportion is as assumed. There the power is ½."""
    power = arcsine if x.method == "arcsine" else score

    def surplus(some: Ints, p1: Floats) -> Floats:
        return power(replace(x.take(some), p1=p1, alpha=special.ndtr(-z[some]), sides=1)) - 0.5

    worst, best = (1 - x.sign) / 2, (1 + x.sign) / 2
    rows, p1 = np.flatnonzero(surplus(np.arange(len(z)), worst) < 0), np.full(len(z), np.nan)
    p1[rows] = crossing(lambda some, p1: surplus(rows[some], p1), worst[rows], best[rows], np.ones(len(rows)))
    return np.asarray(p1 - x.p2)


def true_power(x: TwoProportions) -> Floats:
    tests = {"corrected": proportion_tests.corrected, "arcsine": proportion_tests.arcsine}
    test = tests.get(x.method, proportion_tests.pooled) if x.margin is None else proportion_tests.farrington_manning
    return z_test_power(test, x.n, x.n2, x.p1, x.p2, 0.0 if x.margin is None else x.margin, x.sign, x.alpha, x.sides)


def coarseness(x: TwoProportions) -> Floats:
    """One subject, in standard deviations of the count that varies less. The approximation errs in proportion."""
    return np.asarray(np.minimum(x.n * x.p1 * (1 - x.p1), x.n2 * x.p2 * (1 - x.p2)) ** -0.5)


def lead(x: TwoProportions, side: int) -> Floats:
    """The most (+1) or the least (−1) by which the true power can pass the target, in normal deviates.

    The allowance is measured, and grows in the tails as the effect of skewness does.
    """
    wanted = -z_upper(x.power)
    deviate = -z_upper(np.clip(score(x), 1e-300, 1))
    return np.asarray(deviate + side * (1.5 + wanted**2 / 4) * coarseness(x) - wanted)


def bounds(x: TwoProportions) -> tuple[Floats, Floats]:
    """The tiniest groups can pass the target by the luck of their discreteness, so no first size is ruled out."""
    low = np.ones(len(x.p1))
    high = np.floor(LARGEST_EXACT / np.maximum(parts.starting_ratio(x), low))

    def surplus(cells: Ints, n: Floats) -> Floats:
        some = x.take(cells)
        return lead(replace(some, n=n, n2=some.n2 if some.ratio is None else round_up(n * some.ratio)), -1)

    sure = smallest_whole(surplus, start(x), low, high)
    return low, np.where(np.isnan(sure), high + 1, sure)


def report(x: TwoProportions) -> dict[str, Floats]:
    return {"actual_alpha": true_power(replace(x, p1=null(x)))}


SMALLEST_MARGIN = Root[TwoProportions](
    worst=lambda x: np.maximum(x.sign * (x.p2 - x.p1), 0),
    best=lambda x: np.where(x.sign > 0, x.p2, 1 - x.p2) * (1 - 1e-9),
    monotone=False,
)
NORMAL = Approximation[TwoProportions](lambda x: 0.4 * coarseness(x), true_power, remedy="exact")
UNKNOWNS = either_proportion(monotone=False)

SCORE = Method(score, parts.unknowns(NonMonotone(start), UNKNOWNS), smallest=one, approximation=NORMAL)
WITH_MARGIN = replace(SCORE, unknowns={**SCORE.unknowns, "margin": SMALLEST_MARGIN})
ARCSINE = Method(
    arcsine, parts.unknowns(Monotone(start), either_proportion(monotone=True)), smallest=one, approximation=NORMAL
)
EXACT = Method(
    true_power,
    parts.unknowns(Sawtooth(bounds, may_reach=lambda x: lead(x, 1) >= 0, asymptote=score), UNKNOWNS),
    report,
    smallest=one,
    largest_group=LARGEST_EXACT,
    chunk=lambda _: 8,
    approximation=Approximation(lambda _: ACCURACY, true_power),
)
