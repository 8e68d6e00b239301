"""The searches for a size, one for each kind that a method may ask for.

Each returns columns: ``n``, NaN where no size within the bounds reaches the target, and whatever else it has learnt.
"""

from collections.abc import Callable

import numpy as np

from tablegen.designs.record import LARGEST_GROUP, Search, call
from tablegen.engine.allocation import smallest_total
from tablegen.engine.batch import Batch
from tablegen.numerics import Floats, Ints
from tablegen.numerics.search import Surplus, crossing, peak, round_up, smallest_whole

Columns = dict[str, Floats]
SCAN_BLOCK = 1 << 16


def _bounds(batch: Batch) -> tuple[Floats, Floats]:
    high = batch(batch.method.largest)
    if batch.has_ratio:
        high = np.minimum(high, np.floor(LARGEST_GROUP / batch(batch.design.groups.ratio)))
    return batch(batch.method.smallest), high


def _surplus(batch: Batch, whole: bool = True) -> Surplus:
    return lambda cells, n: batch.take(cells).sized(n, whole).surplus()


def _formula(batch: Batch) -> Columns:
    low, high = _bounds(batch)
    n = np.maximum(round_up(batch(batch.method.start)), low)
    return {"n": np.where(n <= high, n, np.nan)}


def _monotone(batch: Batch) -> Columns:
    achieved = np.full(len(batch), np.nan)

    def surplus(cells: Ints, n: Floats) -> Floats:
        trial = batch.take(cells).sized(n)
        measured = trial.measure()
        excess = trial.surplus(measured)
        achieved[cells[excess >= 0]] = measured[excess >= 0]  # the last size to reach the target is the answer
        return excess

    return {"n": smallest_whole(surplus, batch(batch.method.start), *_bounds(batch)), "achieved": achieved}


def _uneven(batch: Batch) -> Columns:
    low, high = _bounds(batch)
    start = batch(batch.method.start)
    n = np.where(batch.sized(low).surplus() >= 0, low, smallest_whole(_surplus(batch), start, low, high))
    missed = np.flatnonzero(np.isnan(n))
    surplus = _surplus(batch.take(missed))
    top = peak(surplus, low[missed], high[missed])
    n[missed] = smallest_whole(surplus, top, low[missed], top)
    return {"n": n}


def _sawtooth(batch: Batch) -> Columns:
    assert batch.method.window is not None
    low, high = _bounds(batch)
    first, sure = call(batch.method.window, batch.values)
    first = np.maximum(first, low)
    counts = np.maximum(np.minimum(np.maximum(sure, first), high) - first + 1, 0).astype(np.intp)
    ends = np.cumsum(counts)
    n, last_miss = np.full(len(batch), np.inf), first - 1
    for begin in range(0, int(ends[-1]), SCAN_BLOCK):
        trials = np.arange(begin, min(begin + SCAN_BLOCK, int(ends[-1])))
        cells = np.searchsorted(ends, trials, side="right")
        sizes = first[cells] + trials - (ends - counts)[cells]
        enough = _surplus(batch)(cells, sizes) >= 0
        np.minimum.at(n, cells[enough], sizes[enough])
        np.maximum.at(last_miss, cells[~enough], sizes[~enough])
    return {"n": np.where(np.isfinite(n), n, np.nan), "n_stable": np.where(sure <= high, last_miss + 1, np.nan)}


def _real(batch: Batch) -> Columns:
    low, high = _bounds(batch)
    n = smallest_whole(_surplus(batch, whole=False), batch(batch.method.start), low, high)
    real, inside = n.copy(), np.flatnonzero(n > low)
    real[inside] = crossing(_surplus(batch.take(inside), whole=False), n[inside] - 1, n[inside], np.ones(len(inside)))
    return {"n": n, str(batch.design.groups.second): round_up(batch(batch.design.groups.ratio) * real)}


def _allocations(batch: Batch) -> Columns:
    n, second = smallest_total(batch)
    return {"n": n, str(batch.design.groups.second): second}


SEARCHES: dict[Search, Callable[[Batch], Columns]] = {
    Search.FORMULA: _formula,
    Search.MONOTONE: _monotone,
    Search.UNEVEN: _uneven,
    Search.SAWTOOTH: _sawtooth,
    Search.REAL: _real,
    Search.ALLOCATIONS: _allocations,
}
