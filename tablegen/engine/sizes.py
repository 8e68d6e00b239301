"""The searches for a size, one for each kind that a method may ask for.

Each returns columns: ``n``, NaN where no size within the bounds reaches the target, and whatever else it has learnt.
"""

from collections.abc import Callable

import numpy as np

from tablegen.designs.record import Search, call
from tablegen.engine.allocation import smallest_total
from tablegen.engine.batch import Batch
from tablegen.numerics import Floats, Ints
from tablegen.numerics.search import Surplus, crossing, first_wavering, first_whole, round_up, smallest_whole

Columns = dict[str, Floats]
EARLY_SIZES, EARLY_TEETH = 16, 3
LADDER = 1.2


def _bounds(batch: Batch) -> tuple[Floats, Floats]:
    return batch(batch.method.smallest), batch(batch.method.largest)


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
    high = np.where(batch.sized(low).surplus() >= 0, low, high)
    return {"n": smallest_whole(_surplus(batch), batch(batch.method.start), low, high)}


def _lopsided(batch: Batch) -> Columns:
    low, high = _bounds(batch)
    if not batch.has_ratio:
        return {"n": first_wavering(_surplus(batch), low, high, lambda n: np.ceil(LADDER * n))}
    ratio = batch(batch.design.groups.ratio)
    toothed = ratio % 1 > 0
    # Among the very smallest sizes the measure can have a hump of its own.
    early = np.where(toothed, EARLY_SIZES + EARLY_TEETH // ratio, 0)
    n = first_whole(_surplus(batch), low, np.minimum(low + early - 1, high))
    for kind, search in ((toothed, _between_smooth_bounds), (~toothed, _uneven)):
        if len(cells := np.flatnonzero(kind & np.isnan(n))):
            n[cells] = search(batch.take(cells))["n"]
    return {"n": n}


def _between_smooth_bounds(batch: Batch) -> Columns:
    """The measure at ceil(ratio × n) lies between its values at ratio × n and at one more, which have no teeth."""
    (low, high), ratio = _bounds(batch), batch(batch.design.groups.ratio)
    fewest = round_up(ratio * low)

    def reaches_from(extra: int, guess: Floats) -> Floats:
        def surplus(cells: Ints, n: Floats) -> Floats:
            second = np.maximum(ratio[cells] * n + extra, fewest[cells])
            return batch.take(cells).given({"n": n, str(batch.design.groups.second): second}).surplus()

        return np.nan_to_num(smallest_whole(surplus, guess, low, high), nan=np.inf)

    exact = reaches_from(0, batch(batch.method.start))
    ends = np.sort([exact, reaches_from(1, exact)], axis=0)
    return {"n": first_whole(_surplus(batch), np.clip(ends[0] - 1, low, high), np.minimum(ends[1] + 1, high))}


def _sawtooth(batch: Batch) -> Columns:
    assert batch.method.window is not None
    low, high = _bounds(batch)
    first, sure = call(batch.method.window, batch.values)
    first = np.maximum(first, low)
    last = np.minimum(np.maximum(sure, first), high)
    surplus, settled = _surplus(batch), np.flatnonzero(sure <= high)
    n, stable = first_whole(surplus, first, last), np.full(len(batch), np.nan)
    # Down from the top of the window, to the first size that misses.
    miss = -first_whole(lambda i, x: np.where(surplus(settled[i], -x) < 0, 0.0, -1.0), -last[settled], -n[settled])
    stable[settled] = np.where(np.isnan(miss), n[settled], miss + 1)
    return {"n": n, "n_stable": stable}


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
    Search.LOPSIDED: _lopsided,
    Search.SAWTOOTH: _sawtooth,
    Search.REAL: _real,
    Search.ALLOCATIONS: _allocations,
}
