"""Simulated trials of a sample of a build's cells."""

from collections.abc import Iterator

import numpy as np

from tablegen.compose.wording import numbers
from tablegen.compose.wording.words import Words
from tablegen.core import names
from tablegen.core.result import Build, Result
from tablegen.model import Block, Cell, Column, Note, Paragraph, Table
from tablegen.simulate import STANDARD_ERRORS, Agreement, simulate
from tablegen.text import catalogue

CELLS_A_DESIGN = 4


def _sample(build: Build) -> Iterator[tuple[Result, int]]:
    """Every planned scenario, and for each design a few other answered cells, the same ones every time."""
    rng = np.random.default_rng(0)
    yield from ((result, result.chosen) for result in build.results if result.chosen is not None)
    for design in dict.fromkeys(result.design for result in build.results if not result.design.is_lookup):
        results = [result for result in build.results if result.design == design]
        answered = [[row for row in np.flatnonzero(r.has_answer) if row != r.chosen] for r in results]
        cells = [(result, int(row)) for result, rows in zip(results, answered, strict=True) for row in rows]
        yield from (cells[i] for i in sorted(rng.choice(len(cells), min(CELLS_A_DESIGN, len(cells)), replace=False)))


def _verdict(found: Agreement, is_overstated: bool) -> str:
    if not found.holds:
        return "disagrees"
    if found.allowance >= 1:
        return "unbounded"
    return "overstated" if is_overstated else "agrees"


def simulated(build: Build) -> tuple[bool, Block]:
    text, rows, ok = catalogue(), [], True
    for seed, (result, position) in enumerate(_sample(build)):
        row = result.row(position)
        found = simulate(result.design.name, row, seed=seed)
        ok &= found.holds
        verdict = _verdict(found, is_overstated=bool(result.overstates_power[position]))
        cell = Words(text, (result.design,)).settings({name: row[name] for name in (*result.axes, names.N)})
        values = (row[names.ACHIEVED], found.expected, found.simulated, found.error, found.allowance)
        figures = (numbers.fixed(value, 4) for value in values)
        where = text.join([result.table, result.group], "list")
        rows.append(tuple(map(Cell, (where, cell, *figures, text(f"verify.verdict.{verdict}")))))
    if not rows:
        return True, Paragraph(text("verify.nothing"))
    words = ("table", "cell", "verdict")
    heads = ("table", "cell", "computed", "expected", "simulated", "error", "allowance", "verdict")
    columns = tuple(Column(text(f"verify.head.{h}"), align="left" if h in words else "right") for h in heads)
    note = Note(text("verify.rule", limit=numbers.short(STANDARD_ERRORS)))
    return ok, Table("simulation", "", text("verify.simulation"), columns, tuple(rows), 0, notes=(note,))
