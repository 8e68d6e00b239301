"""A confidence interval for one proportion, with its width taken at x = n p responses."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Method, Parameter
from tablegen.numerics import Floats
from tablegen.numerics.distributions import f_critical, z_upper


def wilson(*, n: Floats, p: Floats, alpha: Floats) -> Floats:
    z = z_upper(alpha / 2)
    return np.asarray(2 * z * np.sqrt(n * p * (1 - p) + z**2 / 4) / (n + z**2))


def wald(*, n: Floats, p: Floats, alpha: Floats) -> Floats:
    return np.asarray(2 * z_upper(alpha / 2) * np.sqrt(p * (1 - p) / n))


def clopper_pearson(*, n: Floats, p: Floats, alpha: Floats) -> Floats:
    def odds_of_lower_limit(x: Floats, rest: Floats) -> Floats:
        return x / (rest + 1) / f_critical(alpha / 2, 2 * rest + 2, 2 * x)

    responses, others = n * np.minimum(p, 1 - p), n * np.maximum(p, 1 - p)
    odds = odds_of_lower_limit(responses, others)
    return 1 / (1 + odds_of_lower_limit(others, responses)) - odds / (1 + odds)


def start(*, p: Floats, width: Floats, alpha: Floats) -> Floats:
    return (2 * z_upper(alpha / 2) / width) ** 2 * p * (1 - p)


DESIGN = Design(
    name="ci-proportion",
    parameters=(
        Parameter("p", "share", v.PROBABILITY, required=True),
        v.ALPHA,
        Parameter("width", "share", v.PROBABILITY, role="target"),
        v.N,
    ),
    methods={
        name: Method(width, start, smallest=lambda: 1.0)
        for name, width in {"wilson": wilson, "wald": wald, "clopper-pearson": clopper_pearson}.items()
    },
    example={"p": 0.3, "width": 0.1},
)
