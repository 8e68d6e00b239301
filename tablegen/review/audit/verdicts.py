"""The verdict on each figure of one printed case."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tablegen.designs.record import Design, Search
from tablegen.designs.vocabulary import parameters, sizes, whole_columns
from tablegen.printed.cases import Case
from tablegen.review.recomputation import Rules
from tablegen.text import catalogue

VERDICTS = ("match", "oversized", "underpowered", "rounding", "inconsistent", "misprint")


class Verdict(NamedTuple):
    verdict: str
    note: str = ""


MATCH = Verdict("match")


@dataclass
class Evidence:
    """What has been computed about a case."""

    case: Case
    row: Mapping[str, Any]
    rules: Rules
    sizes: dict[str, float] = field(default_factory=dict)
    """The printed group sizes, with those that follow from them. Empty if the size is not the result."""
    as_printed: Mapping[str, Any] = field(default_factory=dict)
    """The result row for the printed sizes or effect. Empty if they make no valid study."""
    other_method: Mapping[str, Any] = field(default_factory=dict)
    """The result row by the textbook formula or, if that is the case's own method, by the exact one."""

    def computed(self, name: str) -> float:
        return math.nan if self.row.get(name) is None else float(self.row[name])

    def gives_the_printed_sizes(self, row: Mapping[str, Any]) -> bool:
        return all(row.get(name) == size for name, size in self.sizes.items())


def verdicts(evidence: Evidence) -> Iterator[tuple[str, Verdict]]:
    counts = sizes(evidence.case.record)
    for name in evidence.case.figures:
        if name == "total" and (wrong := _inconsistent(evidence)):
            yield name, wrong
        else:
            yield name, _size(evidence, name) if name in counts and evidence.sizes else _figure(evidence, name)


def _inconsistent(evidence: Evidence) -> Verdict | None:
    case, record = evidence.case, evidence.case.record
    assert isinstance(record, Design)
    groups = {**evidence.row, **evidence.sizes, **{name: figure.value for name, figure in case.figures.items()}}
    if ("n" not in case.figures and "n" not in case.given) or any(figure.bound for figure in case.figures.values()):
        return None
    total = evidence.rules.arms * groups["n"] + (groups.get(record.groups.second or "") or 0)
    return None if total == groups["total"] else Verdict("inconsistent", f"The groups add up to {total:.12g}.")


def _figure(evidence: Evidence, name: str) -> Verdict:
    """A figure that is right or wrong, at its printed precision."""
    figure, computed, rules = evidence.case.figures[name], evidence.computed(name), evidence.rules
    if name == evidence.case.solved and not math.isnan(rules.far):  # an effect may be rounded to the safe side
        if figure.agrees(computed, rules.accuracy, math.copysign(1, rules.far - computed)):
            return MATCH
    elif figure.agrees(computed, rules.accuracy):
        return MATCH
    own = evidence.as_printed.get(name) if evidence.sizes else None
    if own is not None and figure.agrees(own, rules.accuracy):
        return Verdict("match", "It is right for the printed sizes.")
    if math.isnan(computed):
        return Verdict("misprint", _no_answer(evidence) or f"These settings give no {name}.")
    if name.startswith("enrolled_") and not figure.bound:
        return Verdict("oversized" if figure.value > computed else "underpowered", "It is not the number to enrol.")
    close = abs(figure.value - computed) < 1.5 * figure.unit and name not in whole_columns(evidence.case.record)
    return Verdict("misprint", "The last digit is one off." * close)


def _no_answer(evidence: Evidence) -> str:
    return catalogue().plain(f"note.{evidence.row['note']}") if evidence.row["status"] != "ok" else ""


def _size(evidence: Evidence, name: str) -> Verdict:
    record, figure = evidence.case.record, evidence.case.figures[name]
    assert isinstance(record, Design)
    if figure.value % 1:
        return Verdict("misprint", "A size is a whole number.")
    if name == record.groups.second and name not in parameters(record) and figure.value != evidence.sizes[name]:
        return Verdict("misprint", f"With this n, the design has {name} {evidence.sizes[name]:.0f}.")
    whole = _sizes(evidence, record)
    agrees = figure.value == evidence.computed(name)
    if agrees and not evidence.gives_the_printed_sizes(evidence.row):
        return MATCH  # the fault, if any, lies in another group
    return Verdict(whole.verdict, " ".join(filter(None, [whole.note, *_explanations(evidence, whole)])))


def _sizes(evidence: Evidence, design: Design) -> Verdict:
    """The verdict on the printed sizes as a whole."""
    achieved, target = evidence.as_printed.get("achieved"), evidence.row[design.target]
    if achieved is None:
        return Verdict("misprint", "These sizes make no valid study.")
    if achieved < target if design.target == "power" else achieved > target:
        digits = next((d for d in range(5, 16) if f"{achieved:.{d}g}" != f"{target:.{d}g}"), 16)
        return Verdict("underpowered", f"The true {design.target} is {achieved:.{digits}g}.")
    if evidence.gives_the_printed_sizes(evidence.row):
        return MATCH
    excess = evidence.sizes["total"] - evidence.computed("total")
    if excess == 0 and evidence.rules.search is Search.ALLOCATIONS:
        return Verdict("match", "Another allocation, equally small, that reaches the target.")
    needed = evidence.rules.search is Search.FORMULA and evidence.gives_the_printed_sizes(evidence.other_method)
    if excess > 0 and not needed:
        return Verdict("oversized", f"{excess:,.0f} more in all than needed.")
    return Verdict("rounding", "Enough, but not what the rule gives.")


def _explanations(evidence: Evidence, verdict: Verdict) -> Iterator[str]:
    if verdict.verdict == "match":
        return
    yield _no_answer(evidence)
    by_formula, other = evidence.rules.search is Search.FORMULA, evidence.other_method
    if by_formula and evidence.gives_the_printed_sizes(evidence.row):
        yield "It follows its formula" + (f"; the exact n is {other['n']}." if other.get("n") else ".")
    elif other and evidence.gives_the_printed_sizes(other):
        yield "It is the exact size." if by_formula else "It is what the textbook formula gives."
    if evidence.row.get("n_stable") == evidence.sizes["n"]:
        yield "It is n_stable, from which all sizes reach the target."
