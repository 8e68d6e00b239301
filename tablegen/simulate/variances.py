"""Trials of tests of variances, decided by their p values."""

from typing import Any

from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import sample_sd


def _decided(null: Any, statistic: Any, alpha: float, sides: int, sign: int) -> Trials:
    high, low = null.sf(statistic) < alpha / sides, null.cdf(statistic) < alpha / sides
    return Trials(high | low if sides == 2 else high if sign > 0 else low)


def one_variance(
    *, rng: Generator, count: int, n: int, variance_ratio: float, alpha: float, sides: int, sign: int
) -> Trials:
    return _decided(stats.chi2(n - 1), variance_ratio * rng.chisquare(n - 1, count), alpha, sides, sign)


def two_variances(
    *, rng: Generator, count: int, n: int, n2: int, variance_ratio: float, alpha: float, sides: int, sign: int
) -> Trials:
    first, second = (sample_sd(rng, count, 1, size - 1) ** 2 for size in (n, n2))
    return _decided(stats.f(n - 1, n2 - 1), variance_ratio * first / second, alpha, sides, sign)


SIMULATIONS = matched({"one-variance": one_variance, "two-variances": two_variances})
