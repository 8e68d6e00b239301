"""Quantiles and rejection probabilities of the classical distributions."""

import numpy as np
from scipy import special

from tablegen.numerics import Floats


def z_upper(tail: Floats) -> Floats:
    """The value that a standard normal variable exceeds with probability ``tail``."""
    return np.asarray(-special.ndtri(tail))


def t_critical(tail: Floats, df: Floats) -> Floats:
    return np.asarray(-special.stdtrit(df, tail))


def t_rejection(critical: Floats, df: Floats, shift: Floats, sides: int) -> Floats:
    """P(T > critical), and with two sides also P(T < −critical), for a noncentral t."""
    from scipy.stats import nct

    return np.asarray(nct.sf(critical, df, shift) + (nct.sf(critical, df, -shift) if sides == 2 else 0))
