"""Two independent means with unknown standard deviations that may differ."""

from tablegen.designs import vocabulary as v
from tablegen.designs._densities import t_densities
from tablegen.designs.means import two_sample_z
from tablegen.designs.record import Densities, Design, Method, Search, using
from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical, t_rejection

Statistic = tuple[Floats, Floats, Floats]
"""Its critical value, degrees of freedom and noncentrality."""


def satterthwaite(n: Floats, n2: Floats, sd: Floats, sd2: Floats) -> Floats:
    share = 1 / (1 + (sd2 / sd) ** 2 * n / n2)
    return 1 / (share**2 / (n - 1) + (1 - share) ** 2 / (n2 - 1))


@using(v.distance)
def statistic(
    *, n: Floats, n2: Floats, distance: Floats, sd: Floats, sd2: Floats, alpha: Floats, sides: int
) -> Statistic:
    df = satterthwaite(n, n2, sd, sd2)
    return t_critical(alpha / sides, df), df, distance / (sd**2 / n + sd2**2 / n2) ** 0.5


@using(statistic)
def power(*, statistic: Statistic, sides: int) -> Floats:
    return t_rejection(*statistic, sides)


@using(two_sample_z.formula)
def start(*, formula: Floats) -> Floats:
    return formula + 1


@using(statistic)
def report(*, statistic: Statistic) -> dict[str, Floats]:
    return {"critical": statistic[0], "error_df": statistic[1]}


@using(statistic)
def densities(*, statistic: Statistic, sign: Floats, sides: int) -> Densities:
    return t_densities(*statistic, sign, sides)


DESIGN = Design(
    name="welch-t",
    parameters=two_sample_z.DESIGN.parameters,
    methods={"satterthwaite": Method(power, start, Search.LOPSIDED, v.two_in_each, report=report)},
    effect=v.DIFFERENCE,
    groups=v.TWO_GROUPS,
    checks=(*v.MARGIN_CHECKS, v.TWO_CONTROLS),
    outputs=v.T_OUTPUTS,
    densities=densities,
    example={"delta": 0.5, "sd": 1, "sd2": 1.5, "power": 0.8},
)
