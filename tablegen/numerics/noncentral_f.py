"""The upper tail of the noncentral F distribution. SciPy's series serves the middle of the range, and its ends, where
the series loses digits or does not finish, are averages over whichever of numerator and denominator hardly varies.
"""

import numpy as np
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distinct import flat

_HUGE = 1e6


def f_rejection(critical: Floats, df1: Floats | float, df2: Floats, noncentrality: Floats) -> Floats:
    """P(F > critical), for up to about a thousand ``df1``."""
    arrays, shape = flat(critical, df1, df2, noncentrality)
    critical, df1, df2, noncentrality = arrays
    # The numerator's root is at least √λ + Z, and S has no longer a tail than 1 + Z/√ν. Past this, the power is 1.
    threshold = np.sqrt(critical * df1)
    in_doubt = np.sqrt(noncentrality) - threshold < 7.5 * np.sqrt(1 + threshold**2 / df2)
    kind = np.where(noncentrality > _HUGE, 2, df2 > _HUGE)
    below = np.zeros(len(critical))
    for code, rule in enumerate((_series, _steady_denominator, _steady_numerator)):
        if len(some := np.flatnonzero(in_doubt & (kind == code))):
            below[some] = rule(*(array[some] for array in arrays))
    return np.clip(1 - below, 0, 1).reshape(shape)


def _series(critical: Floats, df1: Floats, df2: Floats, noncentrality: Floats) -> Floats:
    return np.asarray(special.ncfdtr(df1, df2, _normal_or_zero(noncentrality), critical))


def _steady_denominator(critical: Floats, df1: Floats, df2: Floats, noncentrality: Floats) -> Floats:
    """Three Gauss–Hermite points in the cube root of the denominator, which is all but normal."""
    variance = 2 / (9 * df2)
    denominators = (1 - variance + np.array([[-1], [0], [1]]) * np.sqrt(3 * variance)) ** 3
    low, middle, high = special.chndtr(critical * df1 * denominators, df1, _normal_or_zero(noncentrality))
    return np.asarray((low + 4 * middle + high) / 6)


def _steady_numerator(critical: Floats, df1: Floats, df2: Floats, noncentrality: Floats) -> Floats:
    """Two points with the numerator's mean and variance."""
    numerators = df1 + noncentrality + np.array([[-1], [1]]) * np.sqrt(2 * df1 + 4 * noncentrality)
    return np.asarray(special.chdtrc(df2, df2 * numerators / (critical * df1)).mean(axis=0))


def _normal_or_zero(noncentrality: Floats) -> Floats:
    """SciPy's Poisson weights underflow for a noncentrality that is next to nothing."""
    return np.where(noncentrality < 1e-20, 0, noncentrality)
