"""Mapping a request's chunks over an executor."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any

import pandas as pd

from tablegen.config.request import Request
from tablegen.designs.record import Design, call
from tablegen.engine.batch import Interest, select
from tablegen.engine.chunk import Solution, solve_chunk
from tablegen.engine.frame import Table
from tablegen.engine.threads import Threads
from tablegen.numerics import Ints

IN_FLIGHT = 64
"""Chunks submitted and not yet collected on the caller's executor, to keep a cluster of that size busy."""
LARGEST_PART = 1 << 16

LIGHT = 1 / 32
"""A chunk under this share of a full one is mostly Python's own work, which threads would only fight over."""

Chunk = tuple[Ints, dict[str, Any], bool]
"""Its cells, their values, and whether it is light."""
Progress = Callable[[int], None]
"""Told how many more cells are done."""


@dataclass(frozen=True)
class Runner:
    """Where and how work runs: on the caller's executor, or on a thread a core."""

    executor: Executor | None = None
    progress: Progress = lambda cells: None

    def run(self, request: Request) -> pd.DataFrame:
        """A row for each cell, with notes as codes."""
        table = Table(request)
        with closing(self._solved(request.record.name, _chunks(request, table))) as solved:
            for cells, solution in solved:
                table.add_solution(cells, solution)
                self.progress(len(cells))
        return table.frame()

    def _solved(self, name: str, chunks: Iterator[Chunk]) -> Generator[tuple[Ints, Solution], None, None]:
        waiting: deque[tuple[Ints, Future[Solution]]] = deque()
        interest, in_flight = Interest(), IN_FLIGHT if self.executor else 4 * _cores()
        with ExitStack() as stack:
            executor = self.executor or stack.enter_context(Threads(_cores()))
            stack.callback(setattr, interest, "lost", True)
            stack.callback(lambda: [future.cancel() for _, future in waiting])
            for cells, values, light in chunks:
                if light and self.executor is None:
                    yield cells, solve_chunk(name, values)
                    continue
                waiting.append((cells, executor.submit(solve_chunk, name, values | {"interest": interest})))
                while waiting and (len(waiting) >= in_flight or waiting[0][1].done()):
                    yield waiting[0][0], waiting.popleft()[1].result()
            while waiting:
                yield waiting[0][0], waiting.popleft()[1].result()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _chunks(request: Request, table: Table) -> Iterator[Chunk]:
    record = request.record
    for part in request.parts(LARGEST_PART):
        table.add_inputs(part)
        size = record.methods[part.values["method"]].chunk if isinstance(record, Design) else record.chunk
        size = size if isinstance(size, int) else call(size, part.values)
        for begin in range(0, len(part.cells), size):
            piece = slice(begin, begin + size)
            yield part.cells[piece], select(part.values, piece), len(part.cells) < LIGHT * size
