"""k separate two-sample t tests against one control of the same size: tests (A) and (B) of Nagata (2005)."""

import numpy as np

from tablegen.core import common
from tablegen.core.arrays import Floats
from tablegen.core.design import ACCURACY, Approximation, Design, Effect, Method
from tablegen.core.quantity import Kind, Quantity
from tablegen.core.sizes import Group, Sizes
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import Sided, largest_spread, unknowns, with_formula
from tablegen.designs.means._difference import Statistic
from tablegen.designs.means.two_sample_t import pooled_t, textbook_size
from tablegen.numerics.distributions import t_rejection
from tablegen.numerics.shared_control import all_reject
from tablegen.solvers.root import effect_root
from tablegen.solvers.size import Monotone


class SeparateTests(Sided):
    k: int
    adjust: str
    delta: Floats
    sd: Floats

    @property
    def shares(self) -> int:
        """Among how many tests the level and the power are shared."""
        return self.k if self.adjust == "bonferroni" else 1


def statistic(x: SeparateTests) -> Statistic:
    return pooled_t(x.n, x.n, x.sign * x.delta / x.sd, x.alpha / x.shares / x.sides)


def power(x: SeparateTests) -> Floats:
    """Equation 20, which takes the tests as independent."""
    return t_rejection(*statistic(x), x.sides) ** x.shares


def true_power(x: SeparateTests) -> Floats:
    return all_reject(x.n, x.shares, x.sign * x.delta / x.sd, x.alpha / x.shares, x.sides)


def gap(x: SeparateTests) -> Floats:
    """All tests cannot reject more often than one does."""
    return t_rejection(*statistic(x), x.sides) - power(x) + ACCURACY


def formula(x: SeparateTests) -> Floats:
    """Equations 17 and 21."""
    return textbook_size(x.delta / x.sd, 1.0, x.alpha / x.shares / x.sides, np.power(x.power, 1 / x.shares))


UNKNOWNS = unknowns(
    Monotone(formula),
    {
        "delta": effect_root(lambda _: 0.0, far=lambda x: x.sign * np.inf, step=lambda x: x.sd),
        "sd": largest_spread(lambda x: x.delta),
    },
)

INDEPENDENT = Method(
    power, UNKNOWNS, lambda x: statistic(x).outputs, approximation=Approximation(gap, true_power, lambda _: 1e-6)
)

DESIGN = Design(
    name="repeated-t",
    reads=SeparateTests,
    own_inputs=(
        v.K,
        v.DELTA,
        v.SD,
        *v.TEST,
        Quantity("adjust", Kind.WORD, default="bonferroni", words=("bonferroni", "none")),
    ),
    methods=with_formula(INDEPENDENT, formula),
    effect=Effect("delta", null=lambda _: 0.0, side=lambda x: x.delta, attains_level=False),
    sizes=Sizes((Group(v.N, arms=lambda x: x.k), Group(common.count("n0"), is_control=True))),
    outputs=v.T_OUTPUTS,
    example={"k": 3, "delta": 0.5, "power": 0.8},
)
