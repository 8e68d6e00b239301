"""Roots of functions that rise almost in a straight line, and are too costly to bracket first."""

import numpy as np

from tablegen.numerics import Floats
from tablegen.numerics.search import Surplus

_MOST_STEPS, _LONGEST_STEP, _LAST_STEP, _NARROWEST = 100, 4.0, 1e-7, 1e-11
"""The step after a secant step of 1e-7 would be smaller by several more powers of ten, so it is not taken."""


def secant_root(surplus: Surplus, start: Floats) -> Floats:
    """The surplus should have a slope near 1, and may be infinite. A step that leaves the bracket becomes bisection.

    Each element stops on its own, so that its root does not depend on the others.
    """
    root, cells = start.copy(), np.arange(len(start))
    low, high = np.full(len(start), -np.inf), np.full(len(start), np.inf)
    before = value_before = np.full(len(start), np.nan)
    for _ in range(_MOST_STEPS):
        if not len(cells):
            break
        x = root[cells]
        value = surplus(cells, x)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        with np.errstate(all="ignore"):
            slope = (value - value_before) / (x - before)
            has_slope = np.isfinite(slope) & (slope > 0)
            step = np.clip(-value / np.where(has_slope, slope, 1), -_LONGEST_STEP, _LONGEST_STEP)
            is_found = np.abs(step) < np.where(has_slope, _LAST_STEP, _NARROWEST)
            is_inside = is_found | ((x + step > low) & (x + step < high))
            root[cells] = np.where(is_inside, x + step, (low + high) / 2)
        going = ~is_found & (high - low > _NARROWEST)
        cells, low, high, before, value_before = (array[going] for array in (cells, low, high, x, value))
    return root
