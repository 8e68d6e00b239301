"""Computing a stored build again from the config inside it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tablegen.compose.computation import compute
from tablegen.compose.wording import numbers
from tablegen.compose.wording.settings import row_of
from tablegen.compose.wording.words import Words
from tablegen.config.loader import restore
from tablegen.engine import Runner
from tablegen.model import Block, Build, Cell, Column, Note, Paragraph, Result, Table, styled
from tablegen.render.text import blocks_text
from tablegen.review.diff import changes
from tablegen.review.diff.comparison import Comparison
from tablegen.store.fingerprint import fingerprint
from tablegen.text import catalogue

CELLS_A_DESIGN = 4


@dataclass(frozen=True)
class Verification:
    """What ``tablegen.verify`` returns. ``str`` says what was checked, and what was found."""

    ok: bool
    _report: str

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self._report


def verify(stored: Build, name: str, runner: Runner, simulate: bool) -> Verification:
    text = catalogue()
    fresh = compute(restore(stored.spec, name), runner)
    comparison = Comparison(stored, fresh)
    intact = fingerprint(stored.results) == stored.fingerprint and len(stored.results) == len(comparison.matches)
    facts = {
        "cells": f"{sum(len(result.rows) for result in stored.results):,}",
        "fingerprint": stored.fingerprint,
        "fresh": fresh.fingerprint,
        "old": changes.software(stored),
        "new": changes.software(fresh),
    }
    keys = ["differs" if comparison.differs else "equal", "intact" if intact else "altered"]
    if intact and not comparison.differs and fresh.fingerprint != stored.fingerprint:
        keys.append("rounding")
    blocks: list[Block] = [Paragraph(text(f"verify.{key}", **facts)) for key in (*keys, "software", "scope")]
    blocks += changes.details(comparison, text)
    ok = intact and not comparison.differs
    if simulate and ok:
        ok, report = _simulated(stored)
        blocks.append(report)
    verdict = Paragraph(styled(text("verify.ok" if ok else "verify.failed", name=name), "bold"))
    return Verification(ok, blocks_text([verdict, *blocks]))


def _sample(build: Build) -> Iterator[tuple[Result, int]]:
    """Every planned scenario, and for each design a few other answered cells, the same ones every time."""
    rng = np.random.default_rng(0)
    yield from ((result, result.chosen) for result in build.results if result.chosen is not None)
    for design in dict.fromkeys(result.design for result in build.results if "achieved" in result.rows):
        results = [result for result in build.results if result.design == design]
        answered = [[row for row in np.flatnonzero(r.rows["status"] == "ok") if row != r.chosen] for r in results]
        cells = [(result, int(row)) for result, rows in zip(results, answered, strict=True) for row in rows]
        yield from (cells[i] for i in sorted(rng.choice(len(cells), min(CELLS_A_DESIGN, len(cells)), replace=False)))


def _simulated(build: Build) -> tuple[bool, Block]:
    from tablegen.simulate import STANDARD_ERRORS, simulate

    text, rows, ok = catalogue(), [], True
    for seed, (result, position) in enumerate(_sample(build)):
        row = row_of(result, position)
        found = simulate(result.design, row, seed=seed)
        ok &= found.holds or found.approximate
        verdict = "agrees" if found.holds else "approximation" if found.approximate else "disagrees"
        cell = Words(text, (result.design,)).settings({name: row[name] for name in (*result.axes, "n")})
        figures = (numbers.fixed(value, 4) for value in (found.expected, found.simulated, found.error))
        where = text.join([result.table, result.group], "list")
        rows.append(tuple(map(Cell, (where, cell, *figures, text(f"verify.verdict.{verdict}")))))
    if not rows:
        return True, Paragraph(text("verify.nothing"))
    words = ("table", "cell", "verdict")
    heads = ("table", "cell", "computed", "simulated", "error", "verdict")
    columns = tuple(Column(text(f"verify.head.{h}"), align="left" if h in words else "right") for h in heads)
    note = Note(text("verify.rule", limit=numbers.short(STANDARD_ERRORS)))
    return ok, Table("simulation", "", text("verify.simulation"), columns, tuple(rows), 0, notes=(note,))
