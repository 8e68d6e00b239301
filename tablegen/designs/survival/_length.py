"""Solving for the length of a trial, and the figure of its subjects and events over that time."""

from dataclasses import dataclass, replace

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats
from tablegen.core.cells import SOLVES_SIZE, Cells
from tablegen.core.details import Curve, Plot
from tablegen.core.solver import Solution
from tablegen.designs.survival._course import Survival
from tablegen.designs.survival._terms import N_NEEDED
from tablegen.solvers.root import Root

TOO_FEW = "too-few-at-any-length"
_POINTS = 121


@dataclass(frozen=True)
class Length(Root[Survival]):
    """Where no length is enough, it finds the smallest n at which one is."""

    def __call__(self, cells: Cells) -> Solution:
        solution, needed = super().__call__(cells), np.full(len(cells), np.nan)
        if len(rows := solution.failures[TOO_FEW]):
            endless = {"follow_up": np.full(len(rows), np.inf), "accrual": None, "accrual_rate": None}
            unsized = cells.take(rows).freed().given({**endless, names.SOLVED: names.N, SOLVES_SIZE: True})
            found = unsized.solver(unsized)
            needed[rows[found.answered]] = found.values.get(names.N, np.nan)
        return replace(solution, advice={N_NEEDED.name: needed})


def length(shortest: str | None, always: str) -> Length:
    """It is at least the input that ``shortest`` names."""
    return Length(
        worst=lambda x: getattr(x, shortest) if shortest else 0.0,
        best=lambda _: np.inf,
        step=lambda x: 1 / x.control_hazard,
        always=always,
        never=TOO_FEW,
    )


def course_plots(x: Survival, looks: Floats | None = None) -> list[Plot]:
    """Of one cell, if its subjects enter over time. ``looks`` has the expected times of its analyses."""
    if not x.is_staggered or np.isnan(x.n[0]):
        return []
    follow_up, accrual, _, _ = x.observation
    times = np.union1d(np.linspace(0, accrual + follow_up, _POINTS), accrual)[None]
    curves = [
        Curve("subjects", times[0], x.subjects_by(times)[0]),
        Curve("events", times[0], x.events_by(times)[0]),
        Curve("null_events", times[0], x.under_null().events_by(times)[0]),
    ]
    if looks is None:
        return [Plot("course", tuple(curves))]
    curves.append(Curve("looks", looks, x.events_by(looks[None])[0], "points"))
    return [Plot("course", tuple(curves), x_guides=tuple(looks.tolist()))]
