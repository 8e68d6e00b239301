"""Computing a stored build again from the config inside it."""

from dataclasses import dataclass

from tablegen.config.loader import restore
from tablegen.core.result import Build
from tablegen.engine import Runner
from tablegen.model import Block, Paragraph, styled
from tablegen.pipeline import compute
from tablegen.render.text import blocks_text
from tablegen.review.diff import changes
from tablegen.review.diff.comparison import Comparison
from tablegen.store.fingerprint import fingerprint
from tablegen.text import catalogue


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
        from tablegen.review.verify.trials import simulated

        ok, report = simulated(stored)
        blocks.append(report)
    verdict = Paragraph(styled(text("verify.ok" if ok else "verify.failed", name=name), "bold"))
    return Verification(ok, blocks_text([verdict, *blocks]))
