"""The exact power of Welch's test, whose degrees of freedom are estimated from the samples.

Scale each sample variance by its true value. Their ratio F is independent of their pooled mean, and it alone sets the
estimated degrees of freedom. Given F, the statistic is a multiple of a noncentral t with n + n2 − 2 degrees of freedom,
so the power is one integral over log F.
"""

import numpy as np

from tablegen.numerics import Floats, Ints
from tablegen.numerics.bisected_panels import weighted_mean
from tablegen.numerics.distinct import flat
from tablegen.numerics.distributions import t_critical, t_rejection

_DEPTH = 22.0  # Tails of F under exp(−depth) are left out.
_TOLERANCE = 1e-8
_STRETCH = 2.0  # The nodes thin out beyond this many standard deviations of log F.
_VAST = 1e50  # A larger noncentrality changes nothing, and its square could overflow.
_BLOCK = 128


def welch_power(n: Floats, n2: Floats, distance: Floats, sd: Floats, sd2: Floats, alpha: Floats, sides: int) -> Floats:
    """``distance`` is how far the true difference lies beyond the null hypothesis, on the side that is tested."""
    (n, n2, distance, sd, sd2, alpha), shape = flat(n, n2, distance, sd, sd2, alpha)
    # The density of F keeps its digits if the smaller group comes first.
    n, n2, sd, sd2 = np.where(n <= n2, [n, n2, sd, sd2], [n2, n, sd2, sd])
    error, error2 = sd / np.sqrt(n), sd2 / np.sqrt(n2)
    both = np.hypot(error, error2)
    shift = np.clip(distance / both, -_VAST, _VAST)
    cases = np.array([n - 1, n2 - 1, (error / both) ** 2, (error2 / both) ** 2, shift, alpha / sides])
    power = np.empty(len(n))
    for begin in range(0, len(n), _BLOCK):
        power[begin : begin + _BLOCK] = _over_variance_ratio(cases[:, begin : begin + _BLOCK], sides)
    return np.clip(power, 0, 1).reshape(shape)


def _over_variance_ratio(cases: Floats, sides: int) -> Floats:
    """The variable of integration is t, where log F = scale × sinh t, since few subjects give log F long tails."""
    df, df2 = cases[:2]
    spread = np.sqrt(2 / df + 2 / df2)
    scale = _STRETCH * spread
    lowest = -np.sqrt(2 * _DEPTH) * spread - 2 * _DEPTH / df
    highest = np.sqrt(2 * _DEPTH) * spread + 2 * _DEPTH / df2
    edges = np.arcsinh(np.array([lowest, np.zeros_like(df), highest]) / scale).T

    def integrand(cells: Ints, t: Floats) -> tuple[Floats, Floats]:
        df, df2, part, part2, shift, tail = cases[:, cells, None]
        log_f = scale[cells, None] * np.sinh(t)
        log_pooled = np.log1p(df / (df + df2) * np.expm1(log_f))
        # The two squared standard errors, as estimated, over the pooled variance and their true sum.
        estimate, estimate2 = part * np.exp(log_f - log_pooled), part2 * np.exp(-log_pooled)
        estimated_df = (estimate + estimate2) ** 2 / (estimate**2 / df + estimate2**2 / df2)
        critical = t_critical(tail, estimated_df) * np.sqrt(estimate + estimate2)
        density = np.exp((df * log_f - (df + df2) * log_pooled) / 2) * np.cosh(t) * (_STRETCH / np.sqrt(2 * np.pi))
        return t_rejection(critical, df + df2, shift, sides), density

    return weighted_mean(integrand, edges, _TOLERANCE)
