"""Running a spec's requests."""

import platform
from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy

from tablegen import __version__
from tablegen.config.spec import Grid, Group, Spec
from tablegen.designs.record import Design
from tablegen.designs.vocabulary import parameters
from tablegen.engine import Runner
from tablegen.model import Build, Result
from tablegen.store.fingerprint import fingerprint
from tablegen.text import Catalogue


def compute(spec: Spec, runner: Runner) -> Build:
    chosen = {table.grid.id: table.chosen for table in spec.tables}
    results = [result for grid in spec.grids for result in compute_grid(grid, runner, chosen.get(grid.id))]
    return Build(spec.stored(), tuple(results), versions(), fingerprint(results))


def compute_grid(grid: Grid, runner: Runner, chosen: tuple[str, int] | None = None) -> list[Result]:
    return [
        Result(
            grid.id,
            group.name,
            group.request.record.name,
            _inputs(group),
            group.request.axes,
            runner.run(group.request),
            chosen[1] if chosen and chosen[0] == group.name else None,
        )
        for group in grid.groups
    ]


def _inputs(group: Group) -> tuple[str, ...]:
    request = group.request
    found = {request.solved, "n", request.record.groups.second} if isinstance(request.record, Design) else set()
    return tuple(name for name in parameters(request.record) if name in request.written or name not in found)


def versions() -> dict[str, str]:
    libraries = {module.__name__: module.__version__ for module in (np, scipy, pd)}
    return {"tablegen": __version__, "python": platform.python_version(), **libraries}


def worded(rows: pd.DataFrame, text: Catalogue) -> pd.DataFrame:
    """With each note's code as its sentence."""
    return rows.assign(note=rows["note"].map(lambda code: code and text.plain(f"note.{code}")))


def data(results: Sequence[Result], text: Catalogue) -> pd.DataFrame:
    """The rows of one table's column groups, one group under another."""
    frames = [worded(result.rows, text) for result in results]
    for frame, result in zip(frames, results, strict=True):
        frame.insert(0, "design", result.design)
        if result.group:
            frame.insert(0, "group", result.group)
    return pd.concat(frames, ignore_index=True)
