"""Trials of the intervals of means and variances. Where the width is not random, they test that it covers."""

from functools import partial

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import sample_sd


def mean_z(*, rng: Generator, count: int, n: int, sd: float, alpha: float, achieved: float) -> Trials:
    return Trials(np.abs(rng.normal(0, sd / np.sqrt(n), count)) <= achieved / 2, 1 - alpha)


def mean_t(
    *,
    rng: Generator,
    count: int,
    n: int,
    n2: int | None,
    sd: float,
    alpha: float,
    assurance: float | None,
    method: str,
    achieved: float,
) -> Trials:
    sizes = np.array([n] if n2 is None else [n, n2])
    df = (sizes - 1).sum()
    widths = 2 * stats.t.isf(alpha / 2, df) * sample_sd(rng, count, sd, df) * np.sqrt((1 / sizes).sum())
    if assurance is not None:
        return Trials(widths <= achieved, assurance)
    # s² is unbiased, so the plug-in width is the root mean square width.
    return Trials(widths**2 / achieved if method == "plug-in" else widths)


def variance(*, rng: Generator, count: int, n: int, alpha: float, achieved: float) -> Trials:
    lower = rng.chisquare(n - 1, count) / stats.chi2.isf(alpha / 2, n - 1)
    return Trials((lower <= 1) & (lower * achieved >= 1), 1 - alpha)


def variance_ratio(*, rng: Generator, count: int, n: int, n2: int, alpha: float, achieved: float) -> Trials:
    ratio = (sample_sd(rng, count, 1, n - 1) / sample_sd(rng, count, 1, n2 - 1)) ** 2
    lower = ratio / stats.f.isf(alpha / 2, n - 1, n2 - 1)
    return Trials((lower <= 1) & (lower * achieved >= 1), 1 - alpha)


SIMULATIONS = matched(
    {
        "ci-mean-t": partial(mean_t, n2=None),
        "ci-mean-z": mean_z,
        "ci-paired": partial(mean_t, n2=None),
        "ci-two-means": mean_t,
        "ci-variance": variance,
        "ci-variance-ratio": variance_ratio,
    }
)
