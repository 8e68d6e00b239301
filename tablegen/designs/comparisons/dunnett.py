"""k treatments against one control, with a common standard deviation: Dunnett's test and its stepwise relatives."""

from dataclasses import replace

import numpy as np

from tablegen.core import common
from tablegen.core.arrays import Floats
from tablegen.core.design import Check, Design, Effect, Method
from tablegen.core.quantity import Kind, Quantity, Role
from tablegen.core.sizes import Group, Sizes
from tablegen.core.solver import Solver
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import unknowns
from tablegen.designs.comparisons._definitions import DEFINITION, UNKNOWNS
from tablegen.designs.comparisons._dunnett_trial import ManyToOne
from tablegen.designs.comparisons.dunnett_critical import PROCEDURE, STEPWISE_LIMIT
from tablegen.solvers.allocation import MOST_UNEQUAL, Allocation
from tablegen.solvers.non_monotone import NonMonotone
from tablegen.solvers.size import ByCategory, Monotone, RealSize


def search(x: ManyToOne) -> Solver[ManyToOne]:
    """Larger treatment arms beside an unchanged control are more correlated, which can lose power."""
    if x.allocation == "optimal":
        return Allocation(ManyToOne.start, budget=lambda x: np.asarray(x.max_total))
    if x.allocation == "sqrt-k":
        return RealSize(ManyToOne.start)
    if x.allocation is None or x.ratio() < 1:
        return NonMonotone(ManyToOne.start, asymptote=ManyToOne.asymptote)
    return Monotone(ManyToOne.start)


def fewest(x: ManyToOne) -> float:
    """The variance is estimated within the arms unless ``df`` is given."""
    return 2.0 if x.df is None else 1.0


def smallest(x: ManyToOne) -> Floats | float:
    return np.maximum(fewest(x), np.ceil(x.n0 / MOST_UNEQUAL)) if "n0" in x.stated else fewest(x)


def largest(x: ManyToOne) -> Floats | float:
    return x.n0 * MOST_UNEQUAL if "n0" in x.stated else np.inf


def chunk(x: ManyToOne) -> int:
    """Work grows with the states of the stepwise recursion, as ν falls, and with the sizes that have to be tried."""
    cost = 16.0 if x.solves_size and isinstance(search(x), NonMonotone) else 1.0
    if x.is_stepwise:
        cost *= x.k**x.sides + (2 ** len(set(x.means[1:])) if x.means else 0)
    if x.df is not None:
        cost *= 1 + 20 * x.sides**2 / x.df.min()
    return max(1, int(512 / cost))


N0 = replace(common.count("n0"), excludes=("allocation", "max_total"))
INPUTS = (
    v.K,
    v.DELTA,
    v.SD,
    replace(v.MEANS, excludes=("effective",)),
    replace(v.K, name="effective", required=False),
    *v.TEST,
    PROCEDURE,
    DEFINITION,
    replace(v.K, name="arm", required=False),
    Quantity("directional", Kind.FLAG, default=False, unsaid=False),
    replace(
        v.RATIO,
        name="allocation",
        default="equal",
        arms="k",
        words=("equal", "sqrt-k", "optimal"),
        value_spellings=(("√k", "sqrt-k"),),
    ),
    N0,
    replace(common.count("max_total"), role=Role.SIZE, excludes=("n",)),
    v.DF,
)

CHECKS: tuple[Check[ManyToOne], ...] = (
    Check(
        "means",
        lambda x: x.means is not None and not 2 <= len(x.means) == x.k + 1 <= 101,
        "give the control's mean first, then one for each of the k treatment arms (1 to 100). Here k is {k}.",
    ),
    STEPWISE_LIMIT,
    Check(
        "k",
        lambda x: x.is_stepwise and 10 < x.k <= 20 and bool(x.sides == 2 or x.means),
        "{k} is too many for {procedure}. Two-sided or at stated means, a stepwise procedure takes at most 10 arms.",
    ),
    Check("effective", lambda x: (x.effective or 0) > x.k, "{effective} is more than the k = {k} arms."),
    Check("arm", lambda x: (x.arm or 0) > x.k, "there is no arm {arm}. The treatment arms are numbered 1 to {k}."),
    Check(
        "arm",
        lambda x: x.arm is not None and "definition" not in x.stated,
        "it names the arm for definition: per-pair. Write that too, or leave arm out.",
    ),
    Check(
        "definition",
        lambda x: x.definition == "per-pair" and x.means is not None and x.arm is None,
        "at stated means, per-pair needs arm, from 1 to {k}.",
    ),
    Check(
        "definition",
        lambda x: x.definition.endswith("-false") and not (x.means or x.effective),
        "{definition} needs means or effective, to say which arms have an effect.",
    ),
    Check(
        "allocation",
        lambda x: x.allocation == "optimal" and "n" in x.stated,
        "optimal chooses n itself. Give the size as max_total.",
    ),
    Check(
        "max_total",
        lambda x: x.max_total is not None and x.allocation != "optimal",
        "it goes with allocation: optimal. For allocation {allocation}, give n.",
    ),
    Check(
        "max_total",
        lambda x: x.max_total is not None and x.max_total <= x.k * fewest(x),
        "{max_total} is too few for {k} treatment arms and a control.",
    ),
)

EXACT = Method[ManyToOne](
    lambda x: x.results()["achieved"],
    unknowns(ByCategory(search), UNKNOWNS),
    report=lambda x: x.results(),
    smallest=smallest,
    largest=largest,
    chunk=chunk,
)

DESIGN = Design(
    name="dunnett",
    reads=ManyToOne,
    own_inputs=INPUTS,
    methods={"exact": EXACT},
    effect=Effect(
        "delta",
        null=lambda _: 0.0,
        side=lambda x: 1.0 if x.delta is None or x.means else x.delta,
        gain=ManyToOne.gain,
        replaced_by=("means",),
        attains_level=False,
    ),
    sizes=Sizes((Group(v.N, arms=lambda x: x.k), Group(N0, ratio=ManyToOne.ratio, is_control=True))),
    derived={
        "k": lambda x: len(x.means) - 1 if x.means else None,
        "allocation": lambda x: "optimal" if "max_total" in x.stated else None,
    },
    checks=CHECKS,
    outputs=(*v.T_OUTPUTS, Quantity("worst_effective", Kind.WHOLE)),
    example={"k": 3, "delta": 0.5, "power": 0.8},
)
