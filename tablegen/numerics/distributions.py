"""Quantiles and rejection probabilities of the classical distributions. An infinite df is a known variance."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distinct import flat, once_each
from tablegen.numerics.noncentral_f import f_rejection
from tablegen.numerics.noncentral_t import log_mean_scale, upper_tails
from tablegen.numerics.search import crossing

# Fisher and Cornish (1960): t / z in powers of 1/ν, each with a polynomial in z².
_T_EXPANSION = (
    np.array([1, 1]) / 4,
    np.array([3, 16, 5]) / 96,
    np.array([-15, 17, 19, 3]) / 384,
    np.array([-945, -1920, 1482, 776, 79]) / 92160,
    np.array([17955, -765, -1782, 930, 339, 27]) / 368640,
)

_OFF_WHOLE = 1 + 1e-14
"""Keeps degrees of freedom off whole numbers, for which SciPy's beta distribution has faulty shortcuts: its tails lose
seven digits beside a vast second parameter, and its quantiles can be out by a factor of two at exactly 2,000.
"""


def z_upper(tail: Floats) -> Floats:
    """The value that a standard normal variable exceeds with probability ``tail``."""
    return np.asarray(-special.ndtri(tail))


def z_rejection(critical: Floats, shift: Floats, sides: int) -> Floats:
    return np.asarray(special.ndtr(shift - critical) + (special.ndtr(-shift - critical) if sides == 2 else 0))


@once_each
def t_critical(tail: Floats, df: Floats) -> Floats:
    z, excess = z_upper(tail), np.zeros_like(df)
    for polynomial in reversed(_T_EXPANSION):
        excess = (excess + polyval(z * z, polynomial)) / df
    critical, few = z + z * excess, df < 20 * (1 + z * z)
    critical[few] = -special.stdtrit(df[few], tail[few])
    return critical


def t_at(z: Floats, df: Floats) -> Floats:
    """The t that has the p value of a z."""
    return np.asarray(np.sign(z) * t_critical(special.ndtr(-np.abs(z)), df))


def t_rejection(critical: Floats, df: Floats, shift: Floats, sides: int) -> Floats:
    """P(T > critical), and with two sides also P(T < −critical), for a noncentral t."""
    (critical, df, shift), shape = flat(critical, df, shift)
    tails = upper_tails(critical, df, np.array([shift, -shift][:sides]))
    return np.asarray(np.clip(tails.sum(axis=0), 0, 1).reshape(shape))


def mean_scale(df: Floats) -> Floats:
    """c* = E[s] / σ."""
    return np.exp(log_mean_scale(df))


@once_each
def chi2_lower(tail: Floats, df: Floats) -> Floats:
    """The value that χ² falls below with probability ``tail``."""
    return _large_chi2(special.ndtri(tail), df, 2 * special.gammaincinv(np.minimum(df, 1e5) / 2, tail))


@once_each
def chi2_upper(tail: Floats, df: Floats) -> Floats:
    return _large_chi2(z_upper(tail), df, 2 * special.gammainccinv(np.minimum(df, 1e5) / 2, tail))


def _large_chi2(z: Floats, df: Floats, otherwise: Floats) -> Floats:
    """The Cornish–Fisher expansion past ν = 10⁵, since SciPy's far tails lose digits as ν grows."""
    root = np.sqrt(2 * df)
    small_terms = (z**3 - 7 * z) / (9 * root) - (6 * z**4 + 14 * z**2 - 32) / (405 * df)
    return np.where(df > 1e5, df + z * root + 2 * (z**2 - 1) / 3 + small_terms, otherwise)


def chi2_rejection(tail: Floats, df: Floats, scale: Floats, upper: bool) -> Floats:
    """The chance that ``scale`` × χ² falls in the given tail of χ²."""
    if upper:
        return np.asarray(special.chdtrc(df, chi2_upper(tail, df) / scale))
    # chdtr loses most of the far lower tail from 10⁷ degrees of freedom on; the noncentral routine does not.
    return np.asarray(special.chndtr(np.minimum(chi2_lower(tail, df) / scale, 2 * df + 200), df, 0))


def scaled_f_rejection(tail: Floats, df1: Floats, df2: Floats, scale: Floats) -> Floats:
    """The chance that ``scale`` × F falls in the upper tail of F."""
    return np.asarray(special.fdtrc(df1 * _OFF_WHOLE, df2 * _OFF_WHOLE, f_critical(tail, df1, df2) / scale))


@once_each
def f_critical(tail: Floats, df1: Floats, df2: Floats) -> Floats:
    """The value that F exceeds with probability ``tail``."""
    critical, kind = np.empty_like(tail), np.where(np.minimum(df1, df2) > 2e5, 2, df2 > 1e4 * (df1 + 100))
    for code, rule in enumerate((_f_from_beta, _f_from_chi2, _f_from_normal)):
        if len(some := np.flatnonzero(kind == code)):
            critical[some] = rule(tail[some], df1[some], df2[some])
    return critical


def _f_from_normal(tail: Floats, df1: Floats, df2: Floats) -> Floats:
    """The Cornish–Fisher expansion of log F / 2, since SciPy's inverse stops short where both df are large."""
    z, s, d = z_upper(tail), 1 / df1 + 1 / df2, 1 / df1 - 1 / df2
    odd = z + s * (z**3 + 3 * z) / 24 + d**2 / s * (z**3 + 11 * z) / 72
    even = (z**2 + 2) / 6 + s * (z**4 + 9 * z**2 + 8) / 120 - d**2 / s * (3 * z**4 + 7 * z**2 - 16) / 3240
    return np.asarray(np.exp(2 * (np.sqrt(s / 2) * odd - d * even)))


def _f_from_chi2(tail: Floats, df1: Floats, df2: Floats) -> Floats:
    """The expansion in 1 / df2."""
    x, q = chi2_upper(tail, df1), df1 - 2
    return x / df1 * (1 + (x - q) / (2 * df2) + (4 * x**2 - 11 * q * x + q * (7 * q + 4)) / (24 * df2**2))


def _f_from_beta(tail: Floats, df1: Floats, df2: Floats) -> Floats:
    a, b = df1 / 2 * _OFF_WHOLE, df2 / 2 * _OFF_WHOLE
    share = special.betainccinv(a, b, tail)
    rest, near_one = 1 - share, share > 0.99
    rest[near_one] = special.betaincinv(b[near_one], a[near_one], tail[near_one])
    return np.asarray(share / rest * df2 / df1)


@once_each
def f_noncentrality(alpha: Floats, power: Floats, df1: Floats, df2: Floats) -> Floats:
    """The noncentrality at which an F test has this power."""
    critical, estimated = f_critical(alpha, df1, df2), np.flatnonzero(np.isfinite(df2))
    found: Floats = special.chndtrinc(chi2_upper(alpha, df1), df1, 1 - power)
    if len(estimated):
        critical, df1, df2, power = (array[estimated] for array in (critical, df1, df2, power))
        found[estimated] = crossing(
            lambda i, x: f_rejection(critical[i], df1[i], df2[i], x) - power[i],
            np.zeros_like(critical),
            np.full_like(critical, np.inf),
            2 * critical * df1,
        )
    return found
