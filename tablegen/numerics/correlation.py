"""The exact distribution of the correlation r of n normal pairs, on the scale u = artanh r − artanh ρ.

With ζ = artanh ρ, Hotelling's (1953) form of the density becomes a smooth bell for every n and ρ:

    (n − 2) Γ(n − 1) / (√(2π) Γ(n − ½)) · √(cosh(ζ + u) / cosh ζ) · sech^(n − 3/2) u · ₂F₁(½, ½; n − ½; (1 + ρ r) / 2)
"""

import numpy as np
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical
from tablegen.numerics.legendre import integral

_ORDER = 40
_DEPTH = 28.0  # a tail is followed until the density has fallen by exp(−depth)
_SERIES_FROM, _SERIES_TERMS = 30, 14


def exceeds(u: Floats, n: Floats, zeta: Floats) -> Floats:
    """P(U > u), from whichever tail is the smaller."""
    tail = _tail(np.abs(u), n, np.where(u < 0, -zeta, zeta))
    return np.where(u < 0, 1 - tail, tail)


def critical(tail: Floats, n: Floats, zeta: Floats) -> Floats:
    """The u that is exceeded with probability ``tail``: from Student's t where ρ is 0, and by Newton's steps on."""
    u = np.arcsinh(t_critical(tail, n - 2) / np.sqrt(n - 2)) + np.tanh(zeta) / (2 * (n - 1))
    going = np.flatnonzero(zeta)
    for _ in range(20):
        if not len(going):
            break
        at = u[going], n[going], zeta[going]
        beyond = exceeds(*at)
        miss = np.log(beyond / tail[going])
        u[going] += miss * beyond / _density(*(x[:, None] for x in at))[:, 0]
        going = going[np.abs(miss) > 1e-6]  # the step just taken squares the error
    return u


def _tail(u: Floats, n: Floats, zeta: Floats) -> Floats:
    """For u ≥ 0. The nodes crowd towards u, since for small n the tail is long."""
    end = _log_cosh(u) + _DEPTH / (n - 2)
    length = end + np.log1p(np.sqrt(-np.expm1(-2 * end))) - u  # arcosh(exp(end)) − u

    def integrand(t: Floats) -> Floats:
        return _density(u[:, None] + 2 * np.sinh(t), n[:, None], zeta[:, None]) * 2 * np.cosh(t)

    return integral(integrand, np.zeros(len(u)), np.arcsinh(length / 2), _ORDER)


def _density(u: Floats, n: Floats, zeta: Floats) -> Floats:
    """``u`` has a row for each element of the columns ``n`` and ``zeta``."""
    bell = np.exp((_log_cosh(zeta + u) - _log_cosh(zeta)) / 2 - (n - 1.5) * _log_cosh(u))
    series = _hypergeometric(n, (1 + np.tanh(zeta) * np.tanh(zeta + u)) / 2)
    return np.asarray((n - 2) / (np.sqrt(2 * np.pi) * special.poch(n - 1, 0.5)) * bell * series)


def _hypergeometric(n: Floats, x: Floats) -> Floats:
    total = np.ones_like(x)
    for k in range(_SERIES_TERMS, 0, -1):
        total = 1 + total * x * ((k - 0.5) ** 2 / (k * (n + k - 1.5)))
    few = n[:, 0] < _SERIES_FROM
    total[few] = special.hyp2f1(0.5, 0.5, n[few] - 0.5, x[few])
    return total


def _log_cosh(x: Floats) -> Floats:
    return np.asarray(np.log1p(2 * np.sinh(x / 2) ** 2))
