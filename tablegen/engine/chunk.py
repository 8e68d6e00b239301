"""Solving one chunk of cells. What goes in and what comes out is plain data, so any executor can run it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tablegen import designs
from tablegen.designs.record import LARGEST_GROUP, Design, Effect, Search, call
from tablegen.designs.vocabulary import ENROLMENT
from tablegen.engine.allocation import best_split
from tablegen.engine.batch import Batch
from tablegen.engine.enrolment import enrolled
from tablegen.engine.sizes import SEARCHES, Columns
from tablegen.numerics import Bools, Floats, Ints
from tablegen.numerics.distinct import remembering
from tablegen.numerics.search import Surplus, crossing, first_wavering

TOO_LARGE = "size-limit"
REMARKS = ("misses-target", "stable-unknown")
"""Notes on cells that do have an answer."""
VAST = 1e4 * LARGEST_GROUP
RUNGS, FINE = 64, 2**16
"""An effect's range has this many rungs, and each this many steps."""


@dataclass
class Solution:
    size: int
    columns: Columns = field(default_factory=dict)
    notes: dict[str, Ints] = field(default_factory=dict)
    """The cells that each note's code applies to."""

    def fill(self, cells: Ints, columns: Mapping[str, Floats]) -> None:
        for name, values in columns.items():
            if name not in self.columns:
                self.columns[name] = np.full(self.size, np.nan)
            self.columns[name][slice(None) if len(cells) == self.size else cells] = values


@np.errstate(over="ignore", divide="ignore")  # the size for a vanishing effect is rightly infinite
@remembering()
def solve_chunk(name: str, values: Mapping[str, Any]) -> Solution:
    record, solution = designs.find(name), Solution(len(values["sign"]))
    if not isinstance(record, Design):
        solution.fill(np.arange(solution.size), call(record.compute, values))
        return solution
    batch = Batch(record, values)
    if values["solved"] == "n":
        _solve_size(batch, solution)
    elif record.effect and values["solved"] == record.effect.name:
        _solve_effect(batch, record.effect, solution)
    else:
        _finish(_with_sizes(batch), np.arange(solution.size), solution)
        solution.columns[record.target] = solution.columns["achieved"]
    return solution


def _with_sizes(batch: Batch) -> Batch:
    """With both groups' sizes, where the size is given."""
    if batch.search is not Search.ALLOCATIONS or not len(batch):
        return batch.sized(batch.values["n"])
    n, second = best_split(batch)
    return batch.given({"n": n, str(batch.design.groups.second): second})


def _solve_size(batch: Batch, solution: Solution) -> None:
    cells, effect = np.arange(len(batch)), batch.design.effect
    if effect and (gain := _gain(batch, effect)) is not None:
        solution.notes |= {"no-effect": cells[gain == 0], effect.against: cells[gain < 0]}
        cells = cells[gain > 0]
    if not len(cells):
        return
    found = SEARCHES[batch.search](batch.take(cells))
    answered = ~np.isnan(found["n"])
    missed = cells[~answered]
    hopeless = _out_of_reach(batch.take(missed))
    solution.notes |= {"fixed-control": missed[hopeless], TOO_LARGE: missed[~hopeless]}
    cells, found = cells[answered], {name: values[answered] for name, values in found.items()}
    solution.fill(cells, found)
    solved = batch.take(cells).sized(found["n"]).given(found)
    _finish(solved, cells, solution)
    if len(cells):
        solution.notes["misses-target"] = cells[solved.surplus(solution.columns["achieved"][cells]) < 0]
    if "n_stable" in found:
        solution.notes["stable-unknown"] = cells[np.isnan(found["n_stable"])]


def _out_of_reach(batch: Batch) -> Bools:
    """Whether a fixed second group, and not the limit on n, keeps these cells from their target."""
    if batch.design.groups.second not in batch.values["written"] or not len(batch):
        return np.zeros(len(batch), bool)
    vast = batch.given({"n": np.full(len(batch), VAST)})
    return vast.surplus(vast(batch.method.endless) if batch.method.endless else None) < 0


def _gain(batch: Batch, effect: Effect) -> Floats | None:
    if effect.gain:
        return batch(effect.gain)
    stated = batch.values[effect.name]
    return None if stated is None else np.asarray(batch.values["sign"] * (stated - batch(effect.null)))


def _solve_effect(batch: Batch, effect: Effect, solution: Solution) -> None:
    def surplus(cells: Ints, x: Floats) -> Floats:
        return _with_sizes(batch.take(cells).given({effect.name: x})).surplus()

    cells, null = np.arange(len(batch)), batch(effect.null)
    free = surplus(cells, null) >= 0
    solution.notes["reached-without-effect"], cells = cells[free], cells[~free]
    search = _first_crossing if batch.method.wavers else crossing
    far, step = batch(effect.far)[cells], batch(effect.step)[cells]
    found = search(lambda some, x: surplus(cells[some], x), null[cells], far, step)
    answered = ~np.isnan(found)
    solution.notes["no-effect-suffices"], cells = cells[~answered], cells[answered]
    solution.fill(cells, {effect.name: found[answered]})
    _finish(_with_sizes(batch.take(cells).given({effect.name: found[answered]})), cells, solution)


def _first_crossing(surplus: Surplus, near: Floats, far: Floats, step: Floats) -> Floats:
    """The first of several crossings on the way to a finite ``far``. The rungs are closer together at both ends."""

    def at(cells: Ints, x: Floats) -> Floats:
        share = np.sin(np.pi / 2 * x / (RUNGS * FINE)) ** 2
        return np.asarray((1 - share) * near[cells] + share * far[cells])

    cells, top = np.arange(len(near)), np.full(len(near), float(RUNGS * FINE))
    x = np.fmin(first_wavering(lambda some, x: surplus(some, at(some, x)), 0 * top, top, lambda x: x + FINE), top)
    return crossing(surplus, at(cells, x - 1), at(cells, x), step)


def _finish(batch: Batch, cells: Ints, solution: Solution) -> None:
    """Adds what follows from a cell's sizes and effect."""
    if not len(cells):
        return
    groups, method = batch.design.groups, batch.method
    columns = dict(call(method.report, batch.values)) if method.report else {}
    if "achieved" not in columns:
        columns["achieved"] = batch.values["achieved"] if "achieved" in batch.values else batch.measure()
    counts = {"": [batch.values[name] for name in ("n", groups.second) if name]}
    if batch.values["written"] & ENROLMENT:
        counts["enrolled_"] = enrolled(batch)
    for prefix, (n, *others) in counts.items():
        columns |= {f"{prefix}n": n, f"{prefix}total": batch(groups.arms) * n + sum(others)}
        columns |= {f"{prefix}{groups.second}": second for second in others}
    solution.fill(cells, columns)
