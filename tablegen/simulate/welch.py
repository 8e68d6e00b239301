"""Trials of Welch's test, which estimates its degrees of freedom from each sample."""

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials


def welch_t(
    *,
    rng: Generator,
    count: int,
    n: int,
    n2: int,
    delta: float,
    sd: float,
    sd2: float,
    margin: float | None,
    alpha: float,
    sides: int,
    sign: int,
) -> Trials:
    difference = rng.normal(delta, sd / np.sqrt(n), count) - rng.normal(0, sd2 / np.sqrt(n2), count)
    first, second = (s**2 / size * rng.chisquare(size - 1, count) / (size - 1) for s, size in ((sd, n), (sd2, n2)))
    t = (sign * difference + (margin or 0)) / np.sqrt(first + second)
    df = (first + second) ** 2 / (first**2 / (n - 1) + second**2 / (n2 - 1))
    return Trials(sides * stats.t.sf(np.abs(t) if sides == 2 else t, df) < alpha, approximate=True)


SIMULATIONS = {"welch-t": welch_t}
