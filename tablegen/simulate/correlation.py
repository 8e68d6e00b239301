"""Trials of tests of a correlation. A sample of pairs is drawn as its sums of squares and products."""

import numpy as np
from numpy.random import Generator
from scipy import optimize, stats

from tablegen.simulate import Trials, matched


def _critical(tail: float, n: int, rho: float) -> float:
    """Of artanh r. Given the beta-distributed share that x has of both sums of squares, r passes it as a t does."""
    scores, df = np.linspace(-8, 8, 2001), 2 * n - 3
    share, weights = stats.beta.ppf(stats.norm.cdf(scores), (n - 1) / 2, (n - 2) / 2), stats.norm.pdf(scores)

    def excess(z: float) -> float:
        lead = np.sinh(np.arctanh(rho)) * np.sqrt(share) - np.sinh(z) * np.sqrt(1 - share)
        return float(np.average(stats.t.cdf(np.sqrt(df) * lead, df), weights=weights) - tail)

    return float(optimize.brentq(excess, -40, 40))


def correlation(
    *, rng: Generator, count: int, n: int, rho: float, rho0: float, method: str, alpha: float, sides: int, sign: int
) -> Trials:
    explained = rho * np.sqrt(rng.chisquare(n - 1, count)) + np.sqrt(1 - rho**2) * rng.standard_normal(count)
    residual = (1 - rho**2) * rng.chisquare(n - 2, count)
    z, rejected = np.arcsinh(explained / np.sqrt(residual)), np.zeros(count, bool)  # artanh r
    for side in (sign, -sign)[:sides]:
        if method == "exact":
            rejected |= side * z > _critical(alpha / sides, n, side * rho0)
        else:
            rejected |= side * (z - np.arctanh(rho0)) * np.sqrt(n - 3) > stats.norm.isf(alpha / sides)
    return Trials(rejected)


SIMULATIONS = matched({"correlation": correlation})
