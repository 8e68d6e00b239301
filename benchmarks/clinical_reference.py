"""The clinical designs' probabilities by other methods than the product's: slow, one cell at a time."""

from itertools import pairwise

import mpmath as mp
import numpy as np
from scipy import integrate, optimize, special, stats


def _integral(f, points, absolute=1e-13):
    pieces = pairwise(np.unique(points))
    return sum(integrate.quad(f, a, b, epsabs=absolute, epsrel=1e-11, full_output=1)[0] for a, b in pieces)


def _chi2_below(x, df):
    return special.chndtr(min(x, 2 * df + 200), df, 0)


def tost_power(alpha, df, below, above):
    """Given the estimate, the interval fits if s is small enough. The limits are in standard errors from the truth."""
    c, middle = stats.t.isf(alpha, df), (above - below) / 2
    if c < 1e-12:
        return special.ndtr(above) - special.ndtr(-below)

    def fits(z):
        return np.exp(-z * z / 2) / np.sqrt(2 * np.pi) * _chi2_below(df * (min(above - z, below + z) / c) ** 2, df)

    steps = c * (1 + np.array([-8, -3, 0, 3, 8]) / np.sqrt(2 * df))
    points = np.clip([-9, 0, 9, middle, *(above - steps), *(steps - below)], max(-below, -9), min(above, 9))
    return _integral(fits, points)


def correlation_exceeds(z, n, rho):
    """P(artanh r > z). Given the ratio of the residual sum of squares to that of x, it is a t probability."""
    df, slope, limit = 2 * n - 3, np.sinh(np.arctanh(rho)), np.sinh(z)
    typical = np.sqrt((n - 2) / (n - 1))

    def weight(y):  # the root of that ratio is typical × exp(y)
        return np.exp((n - 2) * y - df / 2 * np.log1p((n - 2) / df * np.expm1(2 * y)))

    def passes(y):
        root = typical * np.exp(y)
        return weight(y) * special.stdtr(df, np.sqrt(df) * (slope - limit * root) / np.hypot(1, root))

    reach = 12 / np.sqrt(n) + 60 / (n - 2)
    step = np.log((abs(slope) + 1 / n) / (abs(limit) + 1 / n) / typical)
    widths = np.outer([-1, 1], 8.0 ** np.arange(5)).ravel() / np.sqrt(df) / np.hypot(slope, 1)
    points = np.clip([-reach, 0, reach, *(step + widths)], -reach, reach)
    return _integral(passes, points, 0) / _integral(weight, [-reach, 0, reach], 0)


def correlation_power(tail, n, rho, rho0):
    """Of the upper test."""
    guess = np.arctanh(rho0) + np.arcsinh(stats.t.isf(tail, n - 2) / np.sqrt(n - 2))
    reach = 2 / np.sqrt(n) + 20 / (n - 2) ** 2
    ends = guess - reach, guess + reach
    critical = optimize.brentq(lambda z: np.log(correlation_exceeds(z, n, rho0) / tail + 1e-300), *ends, xtol=1e-15)
    return correlation_exceeds(critical, n, rho)


def fisher_power(n, n2, p1, p2, level):
    """Of the upper test, from the p value of every table."""
    x, x2 = np.arange(n + 1), np.arange(n2 + 1)
    null = np.add.outer(stats.binom.logpmf(x, n, 0.5), stats.binom.logpmf(x2, n2, 0.5))
    chance, chance2, power = stats.binom.pmf(x, n, p1), stats.binom.pmf(x2, n2, p2), 0.0
    for total in range(n + n2 + 1):
        first = np.arange(min(n, total), max(total - n2, 0) - 1, -1)
        rejected = first[np.cumsum(special.softmax(null[first, total - first])) <= level * (1 + 1e-9)]
        power += (chance[rejected] * chance2[total - rejected]).sum()
    return power


def log_ratio_below(log, df1, df2):
    """P(log F < log), from its density in 30 digits. An infinite ``df2`` gives χ² / df1."""
    with mp.workdps(30):
        a, b = mp.mpf(df1) / 2, mp.mpf(min(df2, 1e20)) / 2
        with mp.workdps(60):
            constant = a * mp.log(a / b) - mp.log(mp.beta(a, b))
        spread = mp.sqrt(1 / a + 1 / b)
        points = [min(log, 0) - 90 * spread, *(x * spread for x in (-30, -8, -3, 0, 3, 8, 30) if x * spread < log), log]
        return float(
            mp.quad(
                lambda y: mp.exp(constant + a * y - (a + b) * mp.log1p(a / b * mp.exp(y))),
                points,
                method="gauss-legendre",
                maxdegree=4,
            )
        )


def farrington_manning_power(n, n2, p1, p2, margin, alpha):
    """Higher is better. The null proportions maximise the likelihood, by a root search in place of the cubic."""

    def score(p):
        return n * (p1 - p + margin) / ((p - margin) * (1 - p + margin)) + n2 * (p2 - p) / (p * (1 - p))

    p = optimize.brentq(score, margin * (1 + 1e-15), 1 - 1e-16, xtol=1e-17, maxiter=500)
    null = np.sqrt((p - margin) * (1 - p + margin) / n + p * (1 - p) / n2)
    return stats.norm.cdf(
        (p1 - p2 + margin - stats.norm.isf(alpha) * null) / np.sqrt(p1 * (1 - p1) / n + p2 * (1 - p2) / n2)
    )
