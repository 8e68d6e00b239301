"""Searches over many cells at once.

Each takes ``surplus(cells, x)``: for the cells with those indices, how far the target is exceeded at ``x``. It is
negative where the target is missed. A cell without an answer gets NaN.
"""

from collections.abc import Callable
from itertools import count

import numpy as np

from tablegen.numerics import Floats, Ints

Surplus = Callable[[Ints, Floats], Floats]

_MOST_TRIALS = 1 << 16


def smallest_whole(surplus: Surplus, start: Floats, low: Floats, high: Floats) -> Floats:
    """The smallest whole x from ``low`` to ``high`` at which a rising surplus is not negative.

    A start that is right, or one short, costs two evaluations. Otherwise secant steps follow, which at least double
    until the answer is bracketed, and alternate with bisection afterwards.
    """
    answer = np.full(len(start), np.nan)
    cells = np.flatnonzero(low <= high)
    low, high = low[cells], high[cells]
    misses, reaches = low - 1, high + 1
    x = np.clip(np.ceil(start[cells]), low, high)
    before = value_before = x
    for turn in count():
        if not len(cells):
            break
        value = surplus(cells, x)
        enough = value >= 0
        answer[cells[enough]] = x[enough]
        misses, reaches = np.where(enough, misses, x), np.where(enough, x, reaches)
        going = np.flatnonzero(reaches - misses > 1)
        cells = cells[going]
        low, high, misses, reaches, x, value, before, value_before = (
            array[going] for array in (low, high, misses, reaches, x, value, before, value_before)
        )
        towards = np.where(value >= 0, -1.0, 1.0)
        step = np.ones_like(x)
        if turn:
            with np.errstate(all="ignore"):
                secant = np.nan_to_num(np.abs(value * (x - before) / (value - value_before)))
            step = np.clip(np.ceil(secant), 1, 4 * np.abs(x) + 4)
            bracketed = (misses >= low) & (reaches <= high)
            halve = bracketed & ((turn > 3 and turn % 2 == 0) | (step >= reaches - misses))
            step = np.where(bracketed, step, np.maximum(step, 2.0 ** (turn - 2) // 1))
            step = np.where(halve, (reaches - misses) // 2, step)
        before, value_before = x, value
        x = np.clip(x + towards * step, misses + 1, reaches - 1)
    return answer


def first_whole(surplus: Surplus, low: Floats, high: Floats) -> Floats:
    """The smallest whole x from ``low`` to ``high`` at which any surplus is not negative: each is tried, in runs."""
    answer, low, cells, run = np.full(len(low), np.nan), low.copy(), np.flatnonzero(low <= high), 2
    while len(cells):
        run = max(1, min(2 * run, 256, _MOST_TRIALS // len(cells)))
        row, step = np.nonzero(low[cells, None] + np.arange(run) <= high[cells, None])
        x = low[cells[row]] + step
        enough = surplus(cells[row], x) >= 0
        np.fmin.at(answer, cells[row[enough]], x[enough])
        low[cells] += run
        cells = cells[np.isnan(answer[cells]) & (low[cells] <= high[cells])]
    return answer


def first_multimodal(surplus: Surplus, low: Floats, high: Floats, following: Callable[[Floats], Floats]) -> Floats:
    """The smallest whole x from ``low`` to ``high`` at which a surplus with a few broad humps is not negative.

    It climbs a ladder, of which ``following`` gives the next rung, and looks between the rungs at the top of a hump.
    """
    cells = np.flatnonzero(low <= high)
    x, y = np.array([low] * 3), np.zeros((3, len(low)))  # the last three rungs
    y[:, cells] = surplus(cells, low[cells])
    below, above = low.copy(), np.where((y[2] >= 0) & (low <= high), low, np.nan)
    while len(cells := cells[np.isnan(above[cells]) & (x[2, cells] < high[cells])]):
        rung = np.minimum(following(x[2, cells]), high[cells])
        x[:, cells], y[:, cells] = [*x[1:, cells], rung], [*y[1:, cells], surplus(cells, rung)]
        reached = cells[y[2, cells] >= 0]
        below[reached], above[reached] = x[1, reached], x[2, reached]
        drops = y[1, cells] - y[::2, cells]
        near = cells[(drops.min(axis=0) >= 0) & (y[1, cells] + drops.max(axis=0) >= 0)]
        if len(near):
            top = _peak(surplus, near, x[0, near], x[2, near])
            below[near], above[near] = x[0, near], np.where(surplus(near, top) >= 0, top, np.nan)
    return smallest_whole(surplus, (below + above) / 2, below, above)


def _peak(surplus: Surplus, cells: Ints, left: Floats, right: Floats) -> Floats:
    """The whole x at the top of one hump, by ternary search."""
    while len(going := np.flatnonzero(left < right)):
        third = (right[going] - left[going]) // 3
        a, b = left[going] + third, right[going] - third
        rising = surplus(cells[going], a) < surplus(cells[going], b)
        left[going], right[going] = np.where(rising, a + 1, left[going]), np.where(rising, right[going], b - 1)
    return left


def crossing(surplus: Surplus, near: Floats, far: Floats, step: Floats) -> Floats:
    """The real x, on the way from ``near`` to ``far``, from which the surplus is not negative.

    The surplus must be negative at ``near``. Towards an infinite ``far`` the steps start at ``step`` and double.
    """
    from scipy.optimize.elementwise import find_root

    near, step = near.copy(), np.where(far > near, step, -step)
    endless = np.isinf(far)
    far = np.where(endless, near + step, far)
    reached, cells = np.zeros(len(near), bool), np.arange(len(near))
    for _ in range(100):
        if not len(cells):
            break
        reached[cells] = surplus(cells, far[cells]) >= 0
        cells = cells[~reached[cells] & endless[cells]]
        step[cells] *= 2
        near[cells], far[cells] = far[cells], far[cells] + step[cells]
    answer, cells = np.full(len(near), np.nan), np.flatnonzero(reached)
    if len(cells):
        ends = np.sort([near[cells], far[cells]], axis=0)
        root = find_root(
            lambda x, i: surplus(i.astype(np.intp), x),
            tuple(ends),
            args=(cells,),
            tolerances={"xrtol": 1e-14, "fatol": 0},
        )
        enough_end = np.where(root.f_bracket[0] >= 0, *root.bracket)
        answer[cells] = np.where(root.f_x >= 0, root.x, enough_end)
    return answer
