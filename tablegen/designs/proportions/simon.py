"""Simon's two stages: stop if at most r1 of n1 respond, and call the treatment promising if more than r of n do."""

from dataclasses import dataclass, replace

import numpy as np

from tablegen.core import common, names
from tablegen.core.arrays import Bools, Floats, in_decimal
from tablegen.core.cells import Cells
from tablegen.core.design import Check, Design, Effect, Method
from tablegen.core.details import Curve, DetailColumns, Details, Plot
from tablegen.core.quantity import Domain, Form, Kind, Quantity, Role
from tablegen.core.sizes import Counts, Group, Sizes
from tablegen.core.solver import EXCEEDS_LEVEL, Solver
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import Powered
from tablegen.designs.proportions.binomial import PROPORTION
from tablegen.numerics.two_stage import TIE, StoppingRule
from tablegen.numerics.two_stage_search import admissible, frontier
from tablegen.solvers.closed_form import Evaluation
from tablegen.solvers.root import effect_root
from tablegen.solvers.size import Search

LARGEST = 1000


class TwoStages(Powered):
    p0: Floats
    p1: Floats
    criterion: str | None
    """It is None where the rule is given."""
    r1: Floats
    n1: Floats
    r: Floats
    n_bound: Floats
    block: Floats

    @property
    def rule(self) -> StoppingRule:
        return StoppingRule(self.r1, self.n1, self.r, self.n)


def power(x: TwoStages) -> Floats:
    """It is rounded far below its accuracy, so that a power of exactly 0.8 is not a hair short of it."""
    return np.round(x.rule.rejection(x.p1), 12)


def under_null(rule: StoppingRule, p0: Floats) -> dict[str, Floats]:
    return {
        "expected_n": rule.expected_size(p0),
        "early_stop": 1 - rule.continuing(p0),
        "actual_alpha": rule.rejection(p0),
    }


def remarks(x: TwoStages) -> dict[str, Bools]:
    if not x.solves_size:
        return {EXCEEDS_LEVEL: x.rule.rejection(x.p0) > x.alpha * (1 + 2 * TIE)}
    return {"search-cut-short": np.isnan(x.n_bound) & (x.criterion == "optimal")}


@dataclass(frozen=True)
class BestRule(Search[TwoStages]):
    """The rule with the smallest n (minimax), or with the smallest expected size at p0 (optimal)."""

    def search(self, cells: Cells) -> Counts:
        is_minimax = cells.values["criterion"] == "minimax"
        found = frontier(cells["p0"], cells["p1"], cells[names.ALPHA], cells[names.POWER], LARGEST, is_minimax)
        answered, first, count = np.unique(found.cell, return_index=True, return_counts=True)
        rule = np.full((len(found.rule), len(cells)), np.nan)
        rule[:, answered] = np.array(found.rule)[:, first if is_minimax else first + count - 1]
        return dict(zip(StoppingRule._fields, rule, strict=True)) | {"n_bound": found.bound}


def admissible_designs(x: TwoStages) -> DetailColumns | None:
    if not x.solves_size:
        return None
    found = frontier(x.p0, x.p1, x.alpha, x.power, LARGEST)
    kept, q_low, q_high = admissible(found.rule.n, found.rule.expected_size(x.p0))
    rule = StoppingRule._make(column[kept] for column in found.rule)
    kinds = ["minimax", *["admissible"] * (len(kept) - 1)]
    if np.isnan(found.bound[0]):
        kinds[-1] = "best-found" if len(kept) > 1 else "only-found"
    else:
        kinds[-1] = "optimal" if len(kept) > 1 else "both"
    weights = {"q_low": q_low, "q_high": q_high}
    return {"criterion": kinds, **rule._asdict(), **under_null(rule, x.p0), "achieved": rule.rejection(x.p1), **weights}


def operating_characteristics(x: TwoStages) -> list[Plot]:
    low, high = sorted((x.p0.item(), x.p1.item()))
    reach = max(high - low, np.sqrt(high * (1 - low) / x.n.item()))
    p = np.linspace(max(low - reach, 0), min(high + reach, 1), 121)
    curves = (Curve("promising", p, x.rule.rejection(p)), Curve("stopped", p, 1 - x.rule.continuing(p)))
    return [Plot("two-stages", curves, x_guides=(low, high))]


DIFFERENCE = Form(
    Quantity("difference", Kind.SHARE, Domain(-1, 1), role=Role.EFFECT),
    to_input=lambda difference, p0: in_decimal(p0 + difference, np.maximum(p0, np.abs(difference))),
    from_input=lambda p1, p0: p1 - p0,
    against=("p0",),
)
COUNT = Domain(0, LARGEST - 1, "[]")
R1 = Quantity("r1", Kind.WHOLE, COUNT, excludes=("criterion",))
N1 = replace(common.count("n1"), domain=Domain(1, LARGEST - 1, "[]"))
R = Quantity("r", Kind.WHOLE, COUNT)
N = replace(v.N, domain=Domain(2, LARGEST, "[]"))
RULE = {"r1", "n1", "r", names.N}

EXPECTED_N = Quantity("expected_n", headline=True, decimals=2, spellings=("EN", "EN(p0)", "EN0", "E(N)", "ASN"))
EARLY_STOP = Quantity("early_stop", Kind.SHARE, headline=True, decimals=4, spellings=("PET", "PET(p0)", "PET0"))
ACTUAL_ALPHA = replace(v.ACTUAL_ALPHA, kind=Kind.SHARE, headline=True)


def _is_whole(x: TwoStages) -> bool:
    return x.stated >= RULE


def _incomplete_from(name: str) -> Check[TwoStages]:
    """A rule that lacks a number is reported once, at the first of those that are written."""
    message = "a rule is all four of r1, n1, r and n. Give them all for its power, or give none to find the best rule."
    return Check(name, lambda x: name == min(RULE & x.stated, default=None) and not _is_whole(x), message)


CHECKS = (
    *map(_incomplete_from, sorted(RULE)),
    Check[TwoStages](
        "n1", lambda x: _is_whole(x) and x.n1 >= x.n, "{n1} must be below n {n}, which counts both stages."
    ),
    Check[TwoStages](
        "r1", lambda x: _is_whole(x) and x.r1 >= x.n1, "{r1} must be below n1 {n1}, or the trial always stops."
    ),
    Check[TwoStages](
        "r",
        lambda x: _is_whole(x) and x.r >= x.n,
        "{r} must be below n {n}, since success takes more than r responses.",
    ),
    Check[TwoStages](
        "r", lambda x: _is_whole(x) and x.r < x.r1, "{r} must be at least r1 {r1}, since it counts both stages."
    ),
    Check[TwoStages](names.BLOCK, lambda x: x.block > 1, "a single arm is not randomised, so it has no blocks."),
)

ADMISSIBLE = Details(
    "admissible",
    columns=(
        Quantity("criterion", Kind.WORD),
        *(R1, N1, R, N, EXPECTED_N, EARLY_STOP, ACTUAL_ALPHA, common.achieved(v.POWER)),
        *(Quantity(name, decimals=3) for name in ("q_low", "q_high")),
    ),
    table=admissible_designs,
    plots=operating_characteristics,
)

UNKNOWNS: dict[str, Solver[TwoStages]] = {
    names.N: BestRule(),
    names.POWER: Evaluation(),
    "p1": effect_root(lambda x: x.p0, far=lambda _: PROPORTION.high),
}

DESIGN = Design(
    name="simon",
    reads=TwoStages,
    own_inputs=(
        Quantity("p0", Kind.SHARE, PROPORTION, required=True, in_percent=True),
        Quantity("p1", Kind.SHARE, PROPORTION, role=Role.EFFECT, forms=(DIFFERENCE,), in_percent=True),
        v.ALPHA,
        v.POWER,
        Quantity("criterion", Kind.WORD, default="optimal", words=("optimal", "minimax"), suggested=True),
        *(R1, N1, R, N),
    ),
    methods={
        "exact": Method(
            power,
            UNKNOWNS,
            report=lambda x: under_null(x.rule, x.p0),
            remarks=remarks,
            largest_group=LARGEST,
            chunk=lambda x: 64 if x.solves_size else 2048,
        )
    },
    effect=Effect("p1", null=lambda x: x.p0, side=lambda _: 1.0, against="below-p0"),
    sizes=Sizes((Group(N),), rule=(R1, N1, R)),
    outputs=(EXPECTED_N, EARLY_STOP, ACTUAL_ALPHA, Quantity("n_bound", Kind.WHOLE, technical=True)),
    checks=CHECKS,
    details=(ADMISSIBLE,),
    example={"p0": 0.2, "p1": 0.4, "power": 0.8},
)
