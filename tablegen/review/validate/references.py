"""This installation against figures that were computed elsewhere."""

import json
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from tablegen import designs
from tablegen.compose.wording import numbers
from tablegen.compose.wording.words import DASH
from tablegen.config.scenarios import from_mappings
from tablegen.core.design import Design
from tablegen.core.quantity import Kind
from tablegen.core.result import Row, is_blank
from tablegen.engine import Runner
from tablegen.model import shipped
from tablegen.printed.cases import Options
from tablegen.printed.notation import Notation
from tablegen.printed.sheets import Entry
from tablegen.review.audit.findings import FINDINGS, audited
from tablegen.review.audit.report import like_printed
from tablegen.simulate import STANDARD_ERRORS, TRIALS, simulate, simulations

REFERENCE = Path(__file__).parent / "reference"
PRINTED = shipped("configs") / "printed"

Verdict = Literal["agrees", "erratum", "mismatch"]


@dataclass(frozen=True)
class Source:
    origin: str
    via: str = ""
    """How the figure reached us: a key of the catalogue."""
    of: str = ""

    @property
    def is_outside(self) -> bool:
        return self.via not in ("own", "simulation")


@dataclass(frozen=True)
class Reference:
    """One reference figure, and what this installation computes for it."""

    design: str
    source: Source
    given: Mapping[str, Any]
    column: str
    expected: str
    computed: str
    verdict: Verdict
    tolerance: float = 0
    erratum: Mapping[str, Any] = field(default_factory=dict)


def validate() -> list[Reference]:
    """Every reference figure; and simulated trials for each design that has none from outside the project."""
    tables = tomllib.loads((REFERENCE / "printed.toml").read_text("utf-8"))
    cases = [json.loads(line) for line in (REFERENCE / "cases.jsonl").read_text("utf-8").splitlines()]
    checks = [check for name, table in tables.items() for check in _printed(name, table)]
    for name in dict.fromkeys(case["design"] for case in cases):
        checks += _cases(designs.find(name), [case for case in cases if case["design"] == name])
    covered = {check.design for check in checks if check.source.is_outside}
    return checks + [_simulated(designs.find(name)) for name in designs.names() if name not in covered]


def _cases(design: Design[Any], cases: Sequence[Mapping[str, Any]]) -> Iterator[Reference]:
    for case in cases:
        row = _computed(design, case["given"])
        source = Source(case["origin"], case.get("via", ""), case.get("of", ""))
        for column, expected in case["expect"].items():
            computed = row.get(column)
            if computed is None or isinstance(expected, str) or design.quantities[column].kind is Kind.WHOLE:
                tolerance, agrees, shown = 0, computed == expected, DASH if computed is None else str(computed)
            else:
                tolerance = case["tolerance"]
                agrees, shown = abs(computed - expected) <= tolerance, _within(computed, tolerance)
            stated = f"{expected:.10g}" if isinstance(expected, float) else str(expected)
            verdict: Verdict = "agrees" if agrees else "mismatch"
            yield Reference(design.name, source, case["given"], column, stated, shown, verdict, tolerance)


def _computed(design: Design[Any], given: Mapping[str, Any]) -> Row:
    """It is empty if this installation refuses the case."""
    batches = from_mappings(design, [given], [])
    return Runner().run(batches[0].request).row() if batches else {}


def _within(value: float, tolerance: float) -> str:
    """With one digit more than the tolerance can affect."""
    return numbers.fixed(value, numbers.decimals_for([tolerance], 2))


def _printed(name: str, table: Mapping[str, Any]) -> Iterator[Reference]:
    """A printed figure must match, unless it is a known erratum. That must be found, with the listed value."""
    for cell in audited(PRINTED / f"{name}.csv", Options()).to_dict("records"):
        given = {str(key): value for key, value in cell.items() if key not in ("line", "design", *FINDINGS)}
        given = {key: value for key, value in given.items() if not is_blank(value)}
        listed = (erratum for erratum in table.get("errata", ()) if erratum["case"].items() <= cell.items())
        erratum: Mapping[str, Any] = next((erratum for erratum in listed if cell["column"] in erratum["computed"]), {})
        sound = _as_listed(cell, erratum) if erratum else cell["verdict"] == "match"
        verdict: Verdict = "mismatch" if not sound else "erratum" if erratum else "agrees"
        shown = like_printed(cell["computed"], cell["printed"])
        source = Source(table["origin"], "printed", f"{name}.csv")
        yield Reference(cell["design"], source, given, cell["column"], cell["printed"], shown, verdict, erratum=erratum)


def _as_listed(cell: Mapping[Any, Any], erratum: Mapping[str, Any]) -> bool:
    listed = {"computed": erratum["computed"][cell["column"]], "achieved": erratum.get("achieved")}
    figures = {key: Notation(frozenset(".")).figure(Entry(text), False, False) for key, text in listed.items() if text}
    return cell["verdict"] == erratum["verdict"] and all(figure.agrees(cell[key]) for key, figure in figures.items())


def _simulated(design: Design[Any]) -> Reference:
    """A design that cannot even be simulated is a mismatch: nothing vouches for it."""
    source, row = Source("tablegen", "simulation", f"{TRIALS:,}"), _computed(design, design.example)
    if not row or design.is_lookup or design.name not in simulations():
        return Reference(design.name, source, design.example, "status", DASH, DASH, "mismatch")
    found = simulate(design.name, row)
    tolerance = STANDARD_ERRORS * found.error
    simulated, computed = _within(found.simulated, tolerance), _within(found.expected, tolerance)
    verdict: Verdict = "agrees" if found.holds else "mismatch"
    return Reference(design.name, source, design.example, "achieved", simulated, computed, verdict, tolerance)
