"""Chances of stopping by another route: Simpson's rule on an even grid of z, under the drift itself."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

REACH, POINTS_PER_SPREAD = 8.0, 24


def stopping_chances(
    timing: Sequence[float], upper: Sequence[float], lower: Sequence[float], sides: int, drift: float
) -> np.ndarray:
    """Two rows, with the chance at each look of rejecting and of stopping for futility.

    Richardson's step from two grids removes the leading error of Simpson's rule.
    """
    coarse, fine = (_by_simpson(timing, upper, lower, sides, drift, finer) for finer in (1, 2))
    return fine + (fine - coarse) / 15


def _by_simpson(
    timing: Sequence[float], upper: Sequence[float], lower: Sequence[float], sides: int, drift: float, finer: int
) -> np.ndarray:
    chances, steps = np.zeros((2, len(timing))), np.diff([0, *timing])
    z, mass, before = np.zeros(1), np.ones(1), 0.0
    for look, t in enumerate(timing):
        mean, spread = (z * np.sqrt(before) + drift * steps[look]) / np.sqrt(t), np.sqrt(steps[look] / t)
        low = -upper[look] if sides == 2 else lower[look] if t < 1 else -np.inf
        chances[0, look] = mass @ stats.norm.sf(upper[look], mean, spread)
        chances[2 - sides, look] += mass @ stats.norm.cdf(low, mean, spread)
        start, end = max(low, drift * np.sqrt(t) - REACH), min(upper[look], drift * np.sqrt(t) + REACH)
        if t == 1 or start >= end:
            break
        finest = np.sqrt(steps[look : look + 2].min() / t)
        intervals = finer * 2 * int(np.ceil((end - start) / finest * POINTS_PER_SPREAD / 4) + 4)
        z = np.linspace(start, end, intervals + 1)
        weights = np.r_[1, np.tile([4, 2], intervals // 2)[:-1], 1] * (end - start) / (3 * intervals)
        density = np.exp(-0.5 * ((z[:, None] - mean) / spread) ** 2) @ mass / (spread * np.sqrt(2 * np.pi))
        mass, before = weights * density, t
    return chances
