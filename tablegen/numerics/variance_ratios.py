"""The χ² and F distributions, right in both tails for up to 2 × 10⁹ degrees of freedom."""

import numpy as np
from scipy import special

from tablegen.numerics import Floats


def chi2_rejection(tail: Floats, df: Floats, scale: Floats, upper: bool) -> Floats:
    """The chance that ``scale`` × χ² falls in the given tail of χ²."""
    if upper:
        return np.asarray(special.chdtrc(df, special.chdtri(df, tail) / scale))
    # chdtr loses most of the far lower tail from 10⁷ degrees of freedom on; the noncentral routines do not.
    critical = special.chndtrix(tail, df, 0)
    return np.asarray(special.chndtr(np.minimum(critical / scale, 2 * df + 200), df, 0))


def f_lower(tail: Floats, df1: Floats, df2: Floats) -> Floats:
    """The value that F falls below with probability ``tail``.

    SciPy's inverse can be out by a factor of two, as at 2,000 and 2 × 10⁹ degrees of freedom. So it is checked
    against the distribution function, and replaced by bisection where it fails.
    """
    quantile = np.asarray(special.fdtri(df1, df2, tail))
    wrong = np.flatnonzero(~(np.abs(special.fdtr(df1, df2, quantile) / tail - 1) < 1e-9))
    if len(wrong):
        tail, df1, df2, log = tail[wrong], df1[wrong], df2[wrong], np.zeros(len(wrong))
        for step in 256 / 2.0 ** np.arange(62):
            log += np.where(special.fdtr(df1, df2, np.exp(log)) < tail, step, -step)
        quantile[wrong] = np.exp(log)
    return quantile


def f_rejection(tail: Floats, df1: Floats, df2: Floats, scale: Floats) -> Floats:
    """The chance that ``scale`` × F falls in the lower tail of F."""
    return np.asarray(special.fdtr(df1, df2, f_lower(tail, df1, df2) / scale))
