"""k treatments against one control, with a common standard deviation: Dunnett's test and its stepwise relatives."""

from dataclasses import replace

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.comparisons._dunnett_layouts import DEFINITIONS
from tablegen.designs.comparisons._dunnett_trial import Trial, ratio, rule
from tablegen.designs.comparisons.dunnett_critical import PROCEDURE, STEPWISE_LIMIT
from tablegen.designs.record import (
    LARGEST_GROUP,
    Check,
    Design,
    Groups,
    Method,
    Output,
    Parameter,
    Search,
    largest_n,
    using,
)
from tablegen.numerics import Floats
from tablegen.numerics.dunnett_constants import STEPS

MOST_UNEQUAL = v.RATIO.range.high


def search(*, allocation: str | float | None) -> Search:
    """Larger treatment arms beside an unchanged control are more correlated, which can lose power."""
    if isinstance(allocation, float):
        return Search.LOPSIDED if allocation < 1 else Search.MONOTONE
    searches = {"equal": Search.MONOTONE, "sqrt-k": Search.REAL, "optimal": Search.ALLOCATIONS, None: Search.LOPSIDED}
    return searches[allocation]


def smallest(*, n0: Floats | None, df: Floats | None) -> Floats | float:
    """The variance is estimated within the arms unless ``df`` is given."""
    fewest = 2.0 if df is None else 1.0
    return fewest if n0 is None else np.maximum(fewest, np.ceil(n0 / MOST_UNEQUAL))


def largest(*, n0: Floats | None, allocation: str | float | None, k: int) -> Floats | float:
    return largest_n(ratio(allocation, k)) if n0 is None else np.minimum(LARGEST_GROUP, n0 * MOST_UNEQUAL)


@using(search)
def chunk(
    *,
    search: Search,
    solved: str,
    k: int,
    procedure: str,
    sides: int,
    means: tuple[float, ...] | None,
    df: Floats | None,
) -> int:
    """Work grows with the states of the stepwise recursion, as ν falls, and with the sizes that have to be tried."""
    cost = 16.0 if search is Search.LOPSIDED and solved == "n" else 1.0
    if STEPS[procedure]:
        cost *= k**sides + (2 ** len(set(means[1:])) if means else 0)
    if df is not None:
        cost *= 1 + 20 * sides**2 / df.min()
    return max(1, int(512 / cost))


PARAMETERS = (
    replace(v.K, derive=lambda means: len(means) - 1 if means else None),
    v.DELTA,
    v.SD,
    Parameter("means", "list", excludes=("effective",)),
    replace(v.K, name="effective", required=False),
    *v.TEST,
    PROCEDURE,
    Parameter("definition", "word", default="all-pairs", words=DEFINITIONS),
    replace(v.K, name="arm", required=False),
    Parameter("directional", "flag", default=False),
    replace(
        v.RATIO,
        name="allocation",
        default="equal",
        words=("equal", "sqrt-k", "optimal"),
        derive=lambda written: "optimal" if "max_total" in written else None,
    ),
    Parameter("n0", "whole", v.GROUP_SIZE, excludes=("allocation", "max_total")),
    Parameter("max_total", "whole", v.GROUP_SIZE, role="size", excludes=("n",)),
    v.DF,
)

CHECKS = (
    Check(
        "means",
        lambda means, k: means is not None and not 2 <= len(means) == k + 1 <= 101,
        "give the control's mean first, then one for each of the k treatment arms (1 to 100). Here k is {k}.",
    ),
    STEPWISE_LIMIT,
    Check(
        "k",
        lambda k, procedure, sides, means: STEPS[procedure] is not None and 10 < k <= 20 and bool(sides == 2 or means),
        "{k} is too many for {procedure}. Two-sided or at stated means, a stepwise procedure takes at most 10 arms.",
    ),
    Check("effective", lambda effective, k: (effective or 0) > k, "{effective} is more than the k = {k} arms."),
    Check("arm", lambda arm, k: (arm or 0) > k, "there is no arm {arm}. The treatment arms are numbered 1 to {k}."),
    Check(
        "arm",
        lambda arm, written: arm is not None and "definition" not in written,
        "it names the arm for definition: per-pair. Write that too, or leave arm out.",
    ),
    Check(
        "definition",
        lambda definition, means, arm: definition == "per-pair" and means is not None and arm is None,
        "at stated means, per-pair needs arm, from 1 to {k}.",
    ),
    Check(
        "definition",
        lambda definition, means, effective: definition.endswith("-false") and not (means or effective),
        "{definition} needs means or effective, to say which arms have an effect.",
    ),
    Check(
        "allocation",
        lambda allocation, n: allocation == "optimal" and n is not None,
        "optimal chooses n itself. Give max_total in place of n.",
    ),
    Check(
        "max_total",
        lambda allocation, max_total: max_total is not None and allocation != "optimal",
        "it goes with allocation: optimal. For allocation {allocation}, give n.",
    ),
    Check(
        "max_total",
        lambda max_total, k, df: max_total is not None and max_total <= k * smallest(n0=None, df=df),
        "{max_total} is too few for {k} treatment arms and a control.",
    ),
)

DESIGN = Design(
    name="dunnett",
    parameters=PARAMETERS,
    methods={
        "exact": Method(
            rule(lambda trial: trial.results()["achieved"]),
            rule(Trial.start),
            search,
            smallest,
            largest,
            report=rule(lambda trial: trial.results()),
            chunk=chunk,
            endless=rule(Trial.endless),
        )
    },
    effect=replace(
        v.DIFFERENCE,
        side=lambda delta, means: 1.0 if delta is None or means else delta,
        gain=rule(Trial.gain),
        replaced_by=("means",),
    ),
    groups=Groups(arms=lambda k: k, second="n0", ratio=ratio),
    checks=CHECKS,
    outputs=(*v.T_OUTPUTS, Output("worst_effective", whole=True)),
    example={"k": 3, "delta": 0.5, "power": 0.8},
)
