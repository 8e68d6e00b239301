"""Computing what the verdicts on printed cases rest on."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tablegen.designs.record import Design, Record, Search
from tablegen.designs.vocabulary import parameters, sizes
from tablegen.errors import InputError, Problem
from tablegen.numerics.search import round_up
from tablegen.printed.cases import Case
from tablegen.printed.roles import left_out, stand_in
from tablegen.review.audit.verdicts import Evidence
from tablegen.review.recomputation import Scenario, attempted, computed, rules


def gather(record: Record, cases: Sequence[Case]) -> list[Evidence]:
    """For cases of one design."""
    _check_inputs(record, cases)
    if isinstance(record, Design):
        cases = _with_groups(record, [replace(case, given=_without_ratio(record, case.given)) for case in cases])
    scenarios, places = [case.given for case in cases], [case.place for case in cases]
    found = list(map(Evidence, cases, computed(record, scenarios, places), rules(record, scenarios, places)))
    if isinstance(record, Design):
        _check_direction(record, found)
        _add_studies(record, found)
        _add_other_method(record, [each for each in found if each.sizes])
    return found


def _check_inputs(record: Record, cases: Sequence[Case]) -> None:
    for names, case in {(*case.given, *case.figures, case.solved): case for case in reversed(cases)}.items():
        if lacking := " or ".join(sorted(left_out(record, names))):
            message = (
                f"no {lacking} is given, so {case.solved} cannot be checked. Write it in the table, or as name=value."
            )
            raise InputError(Problem(message, case.place))


def _without_ratio(design: Design, given: Scenario) -> Scenario:
    """Where both groups' sizes are stated, they count, and the ratio only describes them."""
    second = design.groups.second
    if second is None or second not in given or "n" not in given:
        return given
    return {name: value for name, value in given.items() if name not in parameters(design)[second].excludes}


def _with_groups(design: Design, cases: list[Case]) -> list[Case]:
    """A table may give the total alone and solve for something else. Then n is the total's share."""
    stated = ("n", stand_in(design))
    bare = [at for at, case in enumerate(cases) if case.solved != "n" and "total" in case.figures]
    bare = [at for at in bare if not cases[at].given.keys() & stated]
    totals = [cases[at].figures["total"].value for at in bare]
    trials = [{**cases[at].given, "n": total} for at, total in zip(bare, totals, strict=True)]
    for at, total, rule in zip(bare, totals, rules(design, trials, [cases[at].place for at in bare]), strict=True):
        case = cases[at]
        fixed = case.given.get(design.groups.second or "")
        n = (total - fixed) // rule.arms if isinstance(fixed, int | float) else total // (rule.arms + rule.ratio)
        if rule.arms * n + (fixed if isinstance(fixed, int | float) else _second(n, rule.ratio)) != total:
            raise InputError(Problem(f"a total of {total:g} does not split into whole groups. Give n.", case.place))
        figures = {name: figure for name, figure in case.figures.items() if name != "total"}
        cases[at] = replace(case, given={**case.given, "n": int(n)}, figures=figures)
    return cases


def _second(n: float, ratio: float) -> float:
    return float(round_up(np.array([ratio * n]))[0]) if ratio else 0


def _check_direction(design: Design, found: Sequence[Evidence]) -> None:
    """A power curve through no effect belongs to one test, which cannot be guessed from each row's sign."""
    open_ = [each for each in found if each.case.solved == design.target and "direction" not in each.case.given]
    if {each.row.get("direction") for each in open_} >= {"upper", "lower"}:
        message = "a one-sided table with effects of both signs needs direction=upper or direction=lower."
        raise InputError(Problem(message, open_[0].case.sheet))


def _add_studies(design: Design, found: Sequence[Evidence]) -> None:
    """What the printed sizes, or the printed effect, really achieve."""
    studies: list[tuple[Evidence, Scenario]] = []
    for each in found:
        case = each.case
        assumed = {name: value for name, value in case.given.items() if name != design.target}
        counts = {name: figure for name, figure in case.figures.items() if name in sizes(design)}
        if case.solved == "n" and counts and all(not f.bound and math.isfinite(f.value) for f in counts.values()):
            each.sizes = _printed_sizes(design, each, {name: math.ceil(f.value) for name, f in counts.items()}, assumed)
            stated = {name: size for name, size in each.sizes.items() if name in parameters(design)}
            if each.gives_the_printed_sizes(each.row):
                each.as_printed = each.row
            else:
                studies.append((each, _without_ratio(design, assumed | stated)))
        elif case.solved not in ("n", design.target) and case.solved in case.figures:
            side = {"direction": each.row["direction"]} if each.row.get("direction") else {}
            studies.append((each, assumed | side | {case.solved: case.figures[case.solved].value}))
    for (each, _), row in zip(studies, attempted(design, [study for _, study in studies]), strict=True):
        each.as_printed = row


def _printed_sizes(
    design: Design, evidence: Evidence, printed: Mapping[str, float], assumed: Scenario
) -> dict[str, float]:
    """Every size of the study. Those that are not printed follow from those that are, or else from the rule."""
    rule, row, second = evidence.rules, evidence.row, design.groups.second
    total, is_free = printed.get("total"), rule.search in (Search.ALLOCATIONS, Search.REAL)
    if all(row[name] == size for name, size in printed.items()):
        return {name: row[name] for name in sizes(design)}
    other: Any = assumed.get(second or "") or (printed.get(second or "") if second in parameters(design) else None)
    if "n" in printed:
        n = printed["n"]
    elif total is None:
        n = row["n"] or 0
    elif other is None and rule.search is Search.ALLOCATIONS:
        n = attempted(design, [{**assumed, str(stand_in(design)): total}])[0].get("n") or 0
    else:
        n = total // (rule.arms + rule.ratio) if other is None else (total - other) // rule.arms
    if other is None and total is not None and second in parameters(design) and (is_free or "n" not in printed):
        other = total - rule.arms * n
    other = _second(n, rule.ratio) if other is None else other
    whole = rule.arms * n + other if "n" in printed or total is None else total
    return {"n": n, **({second: other} if second else {}), "total": whole}


def _add_other_method(design: Design, sized: Sequence[Evidence]) -> None:
    formula = next((name for name, method in design.methods.items() if method.search is Search.FORMULA), None)
    doubtful = [each for each in sized if formula and (each.as_printed is not each.row or each.row["note"])]
    exact = next(iter(design.methods))
    scenarios = [
        {**each.case.given, "method": exact if each.row["method"] == formula else formula} for each in doubtful
    ]
    for each, row in zip(doubtful, attempted(design, scenarios), strict=True):
        each.other_method = row
