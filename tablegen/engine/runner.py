"""Mapping a request's chunks over an executor."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import NamedTuple

from tablegen.core.arrays import Ints
from tablegen.core.cells import INTEREST, WANTS_TRUE_POWER, Cells, Interest
from tablegen.core.request import Request
from tablegen.core.result import Result
from tablegen.core.solver import Solution
from tablegen.engine.chunk import solve_chunk
from tablegen.engine.frame import Frame
from tablegen.engine.threads import Threads

IN_FLIGHT = 64
"""So many chunks are submitted and not yet collected on the caller's executor, to keep a cluster of that size busy."""
LARGEST_PART = 1 << 16
MOST_TRUE_POWERS = 1024
"""A true power can take a millisecond, however quick its method is."""
LIGHT = 1 / 32
"""A chunk under this share of a full one is mostly Python's own work, which threads would only fight over."""

Progress = Callable[[int], None]
"""It is told how many more cells are done."""


class Chunk(NamedTuple):
    rows: Ints
    cells: Cells
    is_light: bool


@dataclass(frozen=True)
class Runner:
    """Where and how work runs: on the caller's executor, or on a thread a core."""

    executor: Executor | None = None
    progress: Progress = lambda cells: None

    def run(self, request: Request) -> Result:
        """The request must be valid in every cell."""
        frame = Frame(request)
        with closing(self._solved(_chunks(request, frame))) as solved:
            for rows, solution in solved:
                frame.add_solution(rows, solution)
                self.progress(len(rows))
        return Result(request, frame.finished())

    def _solved(self, chunks: Iterator[Chunk]) -> Generator[tuple[Ints, Solution], None, None]:
        waiting: deque[tuple[Ints, Future[Solution]]] = deque()
        interest, in_flight = Interest(), IN_FLIGHT if self.executor else 4 * _cores()

        def oldest() -> tuple[Ints, Solution]:
            rows, future = waiting.popleft()
            return rows, future.result()

        def give_up() -> None:
            for _, future in waiting:
                future.cancel()
            interest.lost = True

        with ExitStack() as stack:
            executor = self.executor or stack.enter_context(Threads(_cores()))
            stack.callback(give_up)
            for rows, cells, is_light in chunks:
                if is_light and self.executor is None:
                    yield rows, solve_chunk(cells.design.name, cells.values)
                    continue
                values = {**cells.values, INTEREST: interest}
                waiting.append((rows, executor.submit(solve_chunk, cells.design.name, values)))
                while waiting and (len(waiting) >= in_flight or waiting[0][1].done()):
                    yield oldest()
            while waiting:
                yield oldest()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _chunks(request: Request, frame: Frame) -> Iterator[Chunk]:
    for part in request.parts(LARGEST_PART):
        frame.add_inputs(part)
        cells = part.cells.given({WANTS_TRUE_POWER: request.has_true_power and part.cells.has_true_power})
        size = cells.ask(cells.method.chunk)
        if cells.values[WANTS_TRUE_POWER]:
            size = min(size, MOST_TRUE_POWERS)
        for begin in range(0, len(part.rows), size):
            piece = slice(begin, begin + size)
            yield Chunk(part.rows[piece], cells.take(piece), is_light=len(part.rows) < LIGHT * size)
