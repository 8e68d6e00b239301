"""Trials of the exact binomial test, decided by each count's own p-value."""

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched


def binomial(
    *, rng: Generator, count: int, n: int, p0: float, p1: float, alpha: float, sides: int, sign: int
) -> Trials:
    counts, which = np.unique(rng.binomial(n, p1, count), return_inverse=True)
    below, above = stats.binom.cdf(counts, n, p0), stats.binom.sf(counts - 1, n, p0)
    p_value = 2 * np.minimum(below, above) if sides == 2 else above if sign > 0 else below
    return Trials((p_value <= alpha * (1 + 1e-13))[which])


SIMULATIONS = matched({"binomial": binomial})
