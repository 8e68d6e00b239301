"""The chance that two one-sided t tests both reject (Owen, 1965)."""

import numpy as np
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.legendre import integral

_ORDER = 48
_REACH = 7.5  # a normal tail beyond this is under 1e-13


def both_reject(critical: Floats, df: Floats, near: Floats, far: Floats) -> Floats:
    """E max(0, Φ(near − c S) − Φ(c S − far)), where S = √(χ²_ν / ν).

    ``near`` and ``far`` are the distances from the true difference to the two limits, in standard errors. The range
    of S is cut where the integrand starts to fall from 1 and ends where it reaches 0, so neither the kink nor a steep
    step lies inside a rule.
    """
    c, near, far = np.maximum(critical, 1e-100), np.minimum(near, far), np.maximum(near, far)
    low, high = np.maximum(1 - 5.5 / np.sqrt(df), 0), 1 + 7 / np.sqrt(df)
    end = np.clip(np.minimum(near + _REACH, (near + far) / 2) / c, low, high)
    cut = np.clip((near - _REACH) / c, low, end)

    def falling(s: Floats) -> Floats:
        inside = special.ndtr(near[:, None] - c[:, None] * s) - special.ndtr(c[:, None] * s - far[:, None])
        return np.asarray(inside * _density(s, df[:, None]))

    certain = integral(lambda s: _density(s, df[:, None]), low, cut, _ORDER)
    return np.clip(certain + integral(falling, cut, end, _ORDER), 0, 1)


def _density(s: Floats, df: Floats) -> Floats:
    """Of S, with the large terms cancelled by hand so that it holds for any ν."""
    a, s = df / 2, np.maximum(s, 1e-300)
    stirling = np.where(
        a < 100, special.gammaln(a) - (a - 0.5) * np.log(a) + a - np.log(2 * np.pi) / 2, 1 / (12 * a) - 1 / (360 * a**3)
    )
    return np.asarray(np.sqrt(df / np.pi) * np.exp((df - 1) * np.log(s) - a * (s - 1) * (s + 1) - stirling))
