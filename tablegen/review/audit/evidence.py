"""Computing what the verdicts on printed cases rest on."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from tablegen.config.scenarios import Refusal, Scenario, from_mappings
from tablegen.core import names
from tablegen.core.cells import Cells
from tablegen.core.design import Design
from tablegen.core.request import Axis, Request
from tablegen.core.result import Result, Row, plain_row
from tablegen.engine import Runner
from tablegen.engine.what_if import attempt
from tablegen.errors import InputError, Problem
from tablegen.printed.cases import Case
from tablegen.printed.roles import left_out


@dataclass
class Evidence:
    """What has been computed about a case."""

    case: Case
    row: Row
    part: Cells
    """The cells of its category, as the engine saw them."""
    index: int
    """Its place among those."""
    accuracy: float
    safe_side: float
    """The way in which its answer may be rounded and still reach the target, or 0."""
    sizes: dict[str, float] = field(default_factory=dict)
    """The printed group sizes, with those that follow from them. It is empty if the size is not the result."""
    as_printed: Row = field(default_factory=dict)
    """The result row for the printed sizes or answer. It is empty if they make no valid study."""
    other_method: Row = field(default_factory=dict)
    """The result row by the textbook formula or, if that is the case's own method, by the exact one."""
    may_be_premise: bool = False
    """Its answer's column looks like one of assumptions, so the size must be enough for the very figure printed."""

    @cached_property
    def cell(self) -> Cells:
        return self.part.take(np.array([self.index]))

    def computed(self, name: str) -> float:
        return math.nan if self.row.get(name) is None else float(self.row[name])

    def gives_the_printed_sizes(self, row: Row) -> bool:
        return all(row.get(name, size) == size for name, size in self.sizes.items()) and bool(row)

    def total_of(self, sizes: Mapping[str, float]) -> float:
        arrays = {name: np.array([size], float) for name, size in sizes.items()}
        return float(self.case.design.sizes.total(self.cell, arrays)[0])


def gather(design: Design[Any], cases: Sequence[Case]) -> list[Evidence]:
    """For cases of one design."""
    _check_inputs(design, cases)
    cases = [replace(case, given=_without_ratio(design, case.given)) for case in cases]
    refusals: list[Refusal] = []
    batches = from_mappings(design, [case.scenario for case in cases], refusals)
    if refusals:
        first = min(refusal.first_alike if refusal.position is None else refusal.position for refusal in refusals)
        own = (message for at, message, alike in refusals if first == (alike if at is None else at))
        raise InputError(*(Problem(message, cases[first].place) for message in own))
    found: dict[int, Evidence] = {}
    for positions, request in batches:
        result = Runner().run(request)
        batch = _evidence([cases[position] for position in positions], result)
        if not design.is_lookup:
            _add_studies(result, batch)
            _add_other_method(design, batch)
        found |= dict(zip(positions.tolist(), batch, strict=True))
    evidence = [found[position] for position in range(len(cases))]
    _check_direction(design, evidence)
    return evidence


def _rows(result: Result) -> list[Row]:
    return [plain_row(row) for row in result.rows.to_dict("records")]


def _evidence(cases: Sequence[Case], result: Result) -> list[Evidence]:
    rows, sides, found = _rows(result), result.safe_side(result.request.answer), {}
    for positions, cells in result.request.parts():
        accuracy = 0 if result.design.is_lookup else cells.ask(cells.method.accuracy)
        for index, at in enumerate(positions):
            found[at] = Evidence(cases[at], rows[at], cells, index, accuracy, float(sides[at]))
    return [found[at] for at in sorted(found)]


def _check_inputs(design: Design[Any], cases: Sequence[Case]) -> None:
    for columns, case in {(*case.given, *case.figures, case.answer): case for case in reversed(cases)}.items():
        if lacking := " or ".join(sorted(left_out(design, columns))):
            message = f"no {lacking} is given, so {case.answer} cannot be checked."
            raise InputError(Problem(f"{message} Write it in the table, or as name=value.", case.place))


def _without_ratio(design: Design[Any], given: Scenario) -> Scenario:
    """Where the groups' sizes are stated, they count, and the ratio only describes them."""
    stated = (group.size for group in design.sizes.groups[1:] if group.name in given and names.N in given)
    described = {name for size in stated for name in size.excludes}
    return {name: value for name, value in given.items() if name not in described}


def _check_direction(design: Design[Any], found: Sequence[Evidence]) -> None:
    """A power curve through no effect belongs to one test, which cannot be guessed from each row's sign."""
    open_ = [each for each in found if each.part.solved == design.target and names.DIRECTION not in each.case.given]
    if {each.row.get(names.DIRECTION) for each in open_} >= {names.UPPER, names.LOWER}:
        message = "a one-sided table with effects of both signs needs direction=upper or direction=lower."
        raise InputError(Problem(message, open_[0].case.sheet))


def _add_studies(result: Result, batch: Sequence[Evidence]) -> None:
    """What the printed sizes, or the printed answer, really achieve."""
    design, answer = result.design, result.request.answer
    studies: dict[int, Mapping[str, float]] = {}
    for at, each in enumerate(batch):
        counts = {
            size.name: each.case.figures[size.name] for size in design.sizes.counts if size.name in each.case.figures
        }
        are_plain = all(not figure.bound and math.isfinite(figure.value) for figure in counts.values())
        rule = _printed_rule(each)
        if result.request.solves_size and counts and are_plain and len(rule) == len(design.sizes.rule):
            each.sizes = _printed_sizes(each, {name: math.ceil(figure.value) for name, figure in counts.items()}) | rule
            if each.gives_the_printed_sizes(each.row):
                each.as_printed = each.row
            else:
                studies[at] = {part.name: each.sizes[part.name] for part in design.sizes.parts}
        elif not result.request.solves_size and result.solved != design.target and answer in each.case.figures:
            studies[at] = {answer: each.case.figures[answer].value}
    if studies:
        changes: dict[str, Axis] = {
            name: np.array([study[name] for study in studies.values()], float) for name in next(iter(studies.values()))
        }
        taken = result.take(np.array(list(studies)))
        for at, row in _attempted(taken.what_if(changes), list(studies)):
            batch[at].as_printed = row


def _printed_rule(evidence: Evidence) -> dict[str, float]:
    """Unless all of a rule is printed, what it achieves is unknown, and each figure is only right or wrong."""
    figures = ((part.name, evidence.case.figures.get(part.name)) for part in evidence.case.design.sizes.rule)
    return {name: figure.value for name, figure in figures if figure and not figure.bound}


def _attempted(request: Request, positions: Sequence[int]) -> Iterator[tuple[int, Row]]:
    valid, result = attempt(request, Runner())
    return zip((positions[row] for row in valid), _rows(result), strict=True)


def _printed_sizes(evidence: Evidence, printed: Mapping[str, float]) -> dict[str, float]:
    """Every size of the study. Those that are not printed follow from those that are, or else from the rule."""
    design, row = evidence.case.design, evidence.row
    sizes, total = design.sizes, printed.get(names.TOTAL)
    if all(row.get(name, row[names.N]) == size for name, size in printed.items()):
        return {count.name: row[count.name] for count in sizes.counts if row.get(count.name) is not None}
    is_free = [group.name for group in sizes.groups[1:] if group.name in design.inputs or sizes.takes_any_total]
    cell = evidence.cell.fixing({name: np.array([printed[name]], float) for name in is_free if name in printed})
    followers, solver = [group.name for group in sizes.followers(cell)], cell.size_solver
    if names.N in printed or total is None:
        cell = cell.sized(np.array([printed.get(names.N, row[names.N] or 0)], float))
        if total is not None and evidence.part.solved == names.TOTAL and sizes.takes_any_total:
            split = sizes.split(cell, np.array([total], float))
            cell = cell.given(split) if split[names.N] == cell.n else cell
    elif solver.chooses_split and followers:
        cell = cell.sized(np.array([_best_n(evidence, total)], float))
    else:
        cell = cell.given(sizes.split(cell, np.array([total], float)))
    found = {part.name: float(cell[part.name][0]) for part in sizes.parts}
    takes_the_rest = followers and followers[-1] in is_free and (names.N not in printed or not solver.keeps_ratio)
    if total is not None and takes_the_rest:
        found[followers[-1]] += total - evidence.total_of(found)
    return found | {names.TOTAL: evidence.total_of(found) if total is None or names.N in printed else total}


def _best_n(evidence: Evidence, total: float) -> float:
    """In the best split of a total; 0 if it is too small for any."""
    design = evidence.case.design
    assumed = {
        name: value for name, value in evidence.case.given.items() if design.target not in design.stands_for(name)
    }
    batches = from_mappings(design, [{**assumed, str(design.total_limit): total}], [])
    return float(Runner().run(batches[0].request).numbers(names.N)[0]) if batches else 0


def _add_other_method(design: Design[Any], batch: Sequence[Evidence]) -> None:
    by_formula = (
        name for name, method in design.methods.items() if getattr(method.unknowns[names.N], "is_formula", False)
    )
    formula, exact = next(by_formula, None), next(iter(design.methods))
    doubtful = [each for each in batch if each.sizes and (each.as_printed is not each.row or each.row[names.NOTE])]
    if formula is None or not doubtful:
        return
    scenarios = [
        {**each.case.scenario, names.METHOD: exact if each.row[names.METHOD] == formula else formula}
        for each in doubtful
    ]
    for positions, request in from_mappings(design, scenarios, []):
        for position, row in zip(positions, _rows(Runner().run(request)), strict=True):
            doubtful[position].other_method = row
