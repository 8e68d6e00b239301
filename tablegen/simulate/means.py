"""Trials of tests of means. A normal sample is drawn as its mean and its sum of squares."""

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials


def two_sample_t(
    *,
    rng: Generator,
    count: int,
    n: int,
    n2: int,
    delta: float,
    sd: float,
    margin: float | None,
    alpha: float,
    sides: int,
    sign: int,
) -> Trials:
    difference = rng.normal(delta, sd / np.sqrt(n), count) - rng.normal(0, sd / np.sqrt(n2), count)
    variance = sd**2 * rng.chisquare(n + n2 - 2, count) / (n + n2 - 2)
    t = (sign * difference + (margin or 0)) / np.sqrt(variance * (1 / n + 1 / n2))
    return Trials((np.abs(t) if sides == 2 else t) > stats.t.isf(alpha / sides, n + n2 - 2))


SIMULATIONS = {"two-sample-t": two_sample_t}
