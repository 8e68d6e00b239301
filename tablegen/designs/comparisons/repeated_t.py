"""k separate two-sample t tests against one control of the same size: tests (A) and (B) of Nagata (2005)."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.means import two_sample_t
from tablegen.designs.record import Design, Groups, Method, Parameter
from tablegen.numerics import Floats


def _shares(k: int, adjust: str) -> int:
    """Among how many tests the level and the power are shared."""
    return k if adjust == "bonferroni" else 1


def power(
    *, n: Floats, k: int, adjust: str, delta: Floats, sign: Floats, sd: Floats, alpha: Floats, sides: int
) -> Floats:
    """Equation 20, which takes the tests as independent."""
    m = _shares(k, adjust)
    return two_sample_t.power(n=n, n2=n, delta=delta, margin=None, sign=sign, sd=sd, alpha=alpha / m, sides=sides) ** m


def formula(
    *, k: int, adjust: str, delta: Floats, sign: Floats, sd: Floats, alpha: Floats, sides: int, power: Floats
) -> Floats:
    """Equations 17 and 21."""
    m = _shares(k, adjust)
    return two_sample_t.formula(
        ratio=None,
        delta=delta,
        margin=None,
        sign=sign,
        sd=sd,
        alpha=alpha / m,
        sides=sides,
        power=np.power(power, 1 / m),
    )


def report(*, n: Floats, k: int, adjust: str, alpha: Floats, sides: int) -> dict[str, Floats]:
    return two_sample_t.report(n=n, n2=n, alpha=alpha / _shares(k, adjust), sides=sides)


DESIGN = Design(
    name="repeated-t",
    parameters=(
        v.K,
        v.DELTA,
        v.SD,
        *v.TEST,
        Parameter("adjust", "word", default="bonferroni", words=("bonferroni", "none")),
    ),
    methods=v.exact_and_formula(Method(power, formula, report=report)),
    effect=v.DIFFERENCE,
    groups=Groups(arms=lambda k: k, second="n0"),
    outputs=v.T_OUTPUTS,
    example={"k": 3, "delta": 0.5, "power": 0.8},
)
