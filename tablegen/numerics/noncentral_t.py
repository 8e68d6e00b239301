"""The upper tail of T = (Z + λ) / S, where S = √(χ²_ν / ν) has mean m and standard deviation τ.

P(T > c) is the distribution function, at λ, of W = cS − Z, which is close to normal. With x the standard score of λ
and r = cτ / sd(W), its Gram–Charlier series is Φ(x) − φ(x) Σ h_j r^j He_{j−1}(x) over j ≥ 3, where
h_j = E He_j((S − m) / τ) / j! depends on ν alone. A term costs a few multiplications, and the terms fall like r^j.
Where r is near 1 or ν is tiny, the slower series of incomplete beta functions takes over.
"""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, hermite_e
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distinct import distinct
from tablegen.numerics.noncentral_f import f_rejection

_ORDERS = np.array([7, 11, 19, 44])
_LARGEST_R = np.exp(-17 / (_ORDERS + 1))
_FEWEST_DF = 4.0
_FIT_DEGREE = 15
_BETA_TERMS = 136


def log_mean_scale(df: Floats) -> Floats:
    """log E S. For large ν, the difference of two log-gammas would lose the digits that Stirling's series keeps."""
    half, u = np.minimum(df, 40) / 2, 1 / df
    direct = special.gammaln(half + 0.5) - special.gammaln(half) - np.log(half) / 2
    return np.where(df < 40, direct, u * (-1 / 4 + u**2 * (1 / 24 + u**2 * (-1 / 20 + u**2 * 17 / 112))))


def upper_tails(critical: Floats, df: Floats, shifts: Floats) -> Floats:
    """P(T > critical) for each row of noncentralities."""
    spread = np.abs(critical) / np.sqrt(2 * df)  # τ² is a little under 1 / 2ν
    tier = np.searchsorted(_LARGEST_R / np.sqrt(1 - _LARGEST_R**2), spread)
    tier[df < _FEWEST_DF] = len(_ORDERS)
    tails = np.empty_like(shifts)
    for level in np.flatnonzero(np.bincount(tier)):
        some = np.flatnonzero(tier == level)
        cases = critical[some], df[some], shifts.take(some, axis=1)
        tails[:, some] = _hermite_series(*cases, _ORDERS[level]) if level < len(_ORDERS) else _beta_series(*cases)
    return tails


def _hermite_series(critical: Floats, df: Floats, shifts: Floats, order: int) -> Floats:
    (levels,), which = distinct(df)
    log_mean = log_mean_scale(levels)
    h = chebyshev.chebval(_fit_position(levels), _fit()[:, : order + 1])
    spread = critical * np.sqrt(-np.expm1(2 * log_mean))[which]
    sd = np.sqrt(1 + spread**2)
    x, r = np.clip((shifts - critical * np.exp(log_mean)[which]) / sd, -30, 30), spread / sd
    rx, r2 = r * x, r * r
    total, later = np.zeros_like(x), np.zeros_like(x)
    for j in range(order, 0, -1):  # Clenshaw's recurrence, in place
        later *= -j * r2
        later += rx * total
        if j >= 3:
            later += h[j].take(which)
        total, later = later, total
    return np.asarray(special.ndtr(x) - np.exp(x * x * -0.5) * total * (r / np.sqrt(2 * np.pi)))


def _beta_series(critical: Floats, df: Floats, shifts: Floats) -> Floats:
    """Guenther's (1978) series, as a polynomial in λ. Past |λ| = 7 only one tail of T counts, so T² = F serves."""
    mirrored = critical < 0
    shifts = np.where(mirrored, -shifts, shifts)
    (squares, levels), which = distinct(critical**2, df)
    x, total = np.clip(shifts, -7, 7) / np.sqrt(2), np.zeros_like(shifts)
    for term in _beta_terms(squares, levels)[::-1]:
        total = total * x + term[which]
    tails = np.exp(-x * x) * total / 2
    row, far = np.nonzero(shifts > 7)
    tails[row, far] = f_rejection(critical[far] ** 2, 1, df[far], shifts[row, far] ** 2)
    return np.asarray(np.where(mirrored, 1 - tails, tails))


def _beta_terms(squares: Floats, df: Floats) -> Floats:
    k, small = np.arange(_BETA_TERMS)[:, None], squares < df
    a, b = np.where(small, (k + 1) / 2, df / 2), np.where(small, df / 2, (k + 1) / 2)
    beta = special.betainc(a, b, np.minimum(squares, df) / (squares + df))  # an argument near 1 would lose digits
    return np.asarray(np.where(small, 1 - beta, beta) / special.gamma(k / 2 + 1))


def _fit_position(df: Floats) -> Floats:
    return np.asarray(2 * np.sqrt(_FEWEST_DF / df) - 1)


@cache
def _fit() -> Floats:
    """Chebyshev coefficients of each h_j as a function of 1/√ν, from the trapezoidal rule in log S."""
    positions = chebyshev.chebpts1(_FIT_DEGREE + 1)
    df = (_FEWEST_DF / ((positions + 1) / 2) ** 2)[:, None]
    log_s, log_mean = np.arange(-32, 18, 0.125) / np.sqrt(2 * df), log_mean_scale(df)
    weights = np.exp(df * (log_s - np.expm1(2 * log_s) / 2))
    score = (np.expm1(log_s) - np.expm1(log_mean)) / np.sqrt(-np.expm1(2 * log_mean))
    moments = np.einsum(
        "dn,dnj->dj", weights / weights.sum(axis=1, keepdims=True), hermite_e.hermevander(score, _ORDERS[-1])
    )
    h = moments / special.factorial(np.arange(_ORDERS[-1] + 1))
    fit: Floats = np.einsum("dk,dj->kj", chebyshev.chebvander(positions, _FIT_DEGREE), h) * 2 / len(positions)
    fit[0] /= 2
    return fit
