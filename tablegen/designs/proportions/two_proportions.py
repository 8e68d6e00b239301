"""The proportions of two independent groups."""

from dataclasses import replace

import numpy as np
from scipy import special

from tablegen.core import common
from tablegen.core.arrays import Floats, Ints
from tablegen.core.design import Check, Design, Effect, Method
from tablegen.core.quantity import Kind, Quantity
from tablegen.core.sizes import one
from tablegen.designs import _parts as parts
from tablegen.designs import vocabulary as v
from tablegen.designs.interim._wrapper import Monitoring, sequential
from tablegen.designs.proportions import _fisher as fisher
from tablegen.designs.proportions._two_groups import P1, P2, TwoProportions, either_proportion, null
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.numerics.search import crossing
from tablegen.solvers.non_monotone import NonMonotone
from tablegen.solvers.root import Root
from tablegen.solvers.size import Monotone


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


def gain(x: TwoProportions) -> Floats:
    """0.7 lies on the margin of 0.1 below 0.8, although in binary it does not."""
    distance = x.beyond_null(x.p1 - x.p2)
    return distance if x.margin is None else np.where(np.abs(distance) < 1e-15, 0, distance)


SMALLEST_MARGIN = Root[TwoProportions](
    worst=lambda x: np.maximum(x.sign * (x.p2 - x.p1), 0),
    best=lambda x: np.where(x.sign > 0, x.p2, 1 - x.p2) * (1 - 1e-9),
    monotone=False,
)
SCORE = Method(score, parts.unknowns(NonMonotone(start), either_proportion(monotone=False)), smallest=one)
METHODS = {
    "pooled": SCORE,
    "corrected": SCORE,
    "arcsine": Method(arcsine, parts.unknowns(Monotone(start), either_proportion(monotone=True)), smallest=one),
    "fisher": fisher.METHOD,
    "farrington-manning": replace(SCORE, unknowns={**SCORE.unknowns, "margin": SMALLEST_MARGIN}),
}

LOOKING = ("pooled", "corrected", "arcsine", "farrington-manning")
"""The methods that take interim analyses."""


def observed(x: TwoProportions, z: Floats) -> Floats:
    """The difference at which the statistic is z, if the control's proportion is as assumed. There the power is ½."""

    def surplus(some: Ints, p1: Floats) -> Floats:
        trial = replace(x.take(some), p1=p1, alpha=special.ndtr(-z[some]), sides=1)
        return METHODS[x.method].evaluate(trial) - 0.5

    worst, best = (1 - x.sign) / 2, (1 + x.sign) / 2
    rows, p1 = np.flatnonzero(surplus(np.arange(len(z)), worst) < 0), np.full(len(z), np.nan)
    p1[rows] = crossing(lambda some, p1: surplus(rows[some], p1), worst[rows], best[rows], np.ones(len(rows)))
    return np.asarray(p1 - x.p2)


ONE_LOOK = Design(
    name="two-proportions",
    reads=TwoProportions,
    own_inputs=(P1, P2, Quantity("margin", Kind.SHARE, v.PROBABILITY), *v.MARGIN_TEST, v.RATIO, v.N2, common.SAWTOOTH),
    methods=METHODS,
    effect=Effect("p1", null, side=lambda x: x.p1 - x.p2 if x.margin is None else 1.0, gain=gain),
    sizes=parts.TWO_GROUPS,
    derived={"method": lambda x: None if x.margin is None else "farrington-manning"},
    checks=(
        *parts.MARGIN_CHECKS,
        Check[TwoProportions](
            "method",
            lambda x: x.margin is not None and x.method != "farrington-manning",
            "{method} has no form with a margin. Use farrington-manning, or leave method out.",
        ),
        Check[TwoProportions](
            "margin",
            lambda x: x.margin is not None and np.abs(null(x) - 0.5) >= 0.5,
            "no proportion is worse than p2, {p2}, by more than {margin}. If lower is better, write direction: lower.",
        ),
        Check[TwoProportions](
            "n2",
            lambda x: x.method == "fisher" and x.n2 > fisher.LARGEST,
            f"Fisher's test takes up to {fisher.LARGEST:,} a group. Beyond that, method: corrected is close to it.",
        ),
    ),
    outputs=(common.N_STABLE, v.ACTUAL_ALPHA),
    example={"p1": 0.6, "p2": 0.4, "power": 0.8},
)
DESIGN = sequential(ONE_LOOK, Monitoring(observed, LOOKING))
