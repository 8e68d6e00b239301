"""A confidence interval for one proportion, with its width taken at x = n p responses."""

from collections.abc import Callable

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Approximation, Design, Method
from tablegen.core.quantity import Kind, Quantity, Role
from tablegen.core.sizes import one
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import unknowns
from tablegen.designs.intervals._interval import Interval
from tablegen.numerics.distributions import f_critical, z_upper
from tablegen.solvers.root import LogRoot
from tablegen.solvers.size import Monotone


class ProportionInterval(Interval):
    p: Floats


def wilson(x: ProportionInterval) -> Floats:
    z = z_upper(x.alpha / 2)
    return np.asarray(2 * z * np.sqrt(x.n * x.p * (1 - x.p) + z**2 / 4) / (x.n + z**2))


def wald(x: ProportionInterval) -> Floats:
    return np.asarray(2 * z_upper(x.alpha / 2) * np.sqrt(x.p * (1 - x.p) / x.n))


def clopper_pearson(x: ProportionInterval) -> Floats:
    def odds_of_lower_limit(count: Floats, rest: Floats) -> Floats:
        return count / (rest + 1) / f_critical(x.alpha / 2, 2 * rest + 2, 2 * count)

    responses, others = x.n * np.minimum(x.p, 1 - x.p), x.n * np.maximum(x.p, 1 - x.p)
    odds = odds_of_lower_limit(responses, others)
    return 1 / (1 + odds_of_lower_limit(others, responses)) - odds / (1 + odds)


def start(x: ProportionInterval) -> Floats:
    return (2 * z_upper(x.alpha / 2) / x.width) ** 2 * x.p * (1 - x.p)


def method(width: Callable[[ProportionInterval], Floats]) -> Method[ProportionInterval]:
    """The mean width over all samples is only close to the width at n p responses."""
    mean_width = Approximation[ProportionInterval](gap=lambda x: 0.25 * width(x) / (x.n * x.p * (1 - x.p)))
    return Method(width, UNKNOWNS, smallest=one, approximation=mean_width)


UNKNOWNS = unknowns(Monotone(start), {"p": LogRoot(worst=lambda _: 0.5, best=lambda _: 1e-9)}, "width")

DESIGN = Design(
    name="ci-proportion",
    reads=ProportionInterval,
    own_inputs=(
        Quantity("p", Kind.SHARE, v.PROBABILITY, required=True, varies=True),
        v.INTERVAL_ALPHA,
        v.with_half_width(Quantity("width", Kind.SHARE, v.PROBABILITY, role=Role.TARGET, at_most=True)),
        v.N,
    ),
    methods={"wilson": method(wilson), "wald": method(wald), "clopper-pearson": method(clopper_pearson)},
    example={"p": 0.3, "width": 0.1},
)
