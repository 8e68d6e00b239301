"""Many-to-one probabilities by slow methods that share nothing with the product's quadrature or recursion.

Adaptive Gauss–Kronrod in log S with the χ² density, dense Gauss–Legendre panels in the control's mean, and for stepwise
procedures either every placing of the arms among the constants, or a forward recursion of positive terms.
"""

from itertools import pairwise, product
from math import comb

import numpy as np
from scipy import integrate, special, stats

from tablegen.simulate.dunnett import rejections


def expectation(given, df, rho, k, features=(), size=1.0):
    """E given(s, z), to 1e-11 of ``size``. ``features`` are values of s near which it may change abruptly."""
    reach = -special.ndtri(1e-13 * size)
    edges = np.linspace(-reach, reach, int(reach * np.sqrt(1 + k**0.7 * rho / (1 - rho))) + 2)
    x, w = np.polynomial.legendre.leggauss(10)
    half = (edges[1] - edges[0]) / 2
    z = (edges[:-1, None] + half * (x + 1)).ravel()
    weights = np.tile(w * half, len(edges) - 1) * stats.norm.pdf(z)
    if np.isinf(df):
        return (given(np.ones((1, 1)), z) @ weights)[..., 0]

    def density(t):
        return np.exp(df * (t - np.expm1(2 * t) / 2))

    low, high = np.log(np.array([stats.chi2.ppf(1e-13 * size, df), stats.chi2.isf(1e-14, df)]) / df) / 2
    inside = [t for t in np.log([s for s in features if s > 0]) if low < t < high]
    cuts = np.unique([*np.linspace(low, high, 4), *inside])
    mass = integrate.quad(density, low, high, points=cuts[1:-1], epsabs=0, epsrel=1e-11, limit=200)[0]

    def integrand(t):
        return (given(np.exp(t), z) @ weights * density(t[:, 0]) / mass).T

    pieces = [integrate.cubature(integrand, [a], [b], rtol=0, atol=1e-11 * size) for a, b in pairwise(cuts)]
    assert all(piece.status == "converged" for piece in pieces)
    return sum(piece.estimate for piece in pieces)


def above(c, shift, s, z, rho):
    return special.ndtr((shift + np.sqrt(rho) * z - c * s) / np.sqrt(1 - rho))


def beyond(c, shift, s, z, rho, sides):
    return above(c, shift, s, z, rho) + (above(c, -shift, s, -z, rho) if sides == 2 else 0)


def _features(constants, shifts):
    return [(abs(shift) + gap) / c for c in {constants[0], constants[-1]} if c for shift in shifts for gap in (-8, 8)]


def _ordered(chances):
    """The chance that some j has fewer than j of the like arms in the j-th of some nested sets, by positive terms."""
    m, failed = len(chances), 0
    ways, before = {0: 1.0}, 0
    for j, (inside, outside) in enumerate(chances, 1):
        step = np.abs(inside - before if np.mean(inside) < 0.5 or j == 1 else chances[j - 2][1] - outside)
        failed = failed + comb(m, j - 1) * ways[j - 1] * outside ** (m - j + 1)
        powers = [1.0]
        for _ in range(m):
            powers.append(powers[-1] * step)
        ways = {n: sum(comb(n, i) * way * powers[n - i] for i, way in ways.items() if i <= n) for n in range(j, m + 1)}
        before = inside
    return failed


def critical_error(constants, k, alpha, df, rho, sides, step_up=False):
    """How far the last constant is from the root of its equation; relatively, if it is above 1."""
    last, nudge = constants[-1], 1e-4 * max(1, constants[-1])

    def given(s, z):
        earlier = [beyond(c, 0, s, z, rho, sides) for c in constants[:-1]]
        tails = [np.minimum(beyond(c, 0, s, z, rho, sides), 1 - 1e-16) for c in (last, last + nudge)]
        if step_up:
            return np.array([_ordered([(1 - q, q) for q in [*earlier, tail]]) for tail in tails])
        return -np.expm1(k * np.log1p(-np.array(tails)))

    rate, nudged = expectation(given, df, rho, k, _features(constants, [0]), alpha)
    return abs(1e-4 * (rate - alpha) / (rate - nudged))


def single_step_power(c, shifts, df, rho, sides):
    """The chance of rejecting every one of these arms."""

    def given(s, z):
        distinct, counts = np.unique(shifts, return_counts=True)
        return np.prod([beyond(c, x, s, z, rho, sides) ** n for x, n in zip(distinct, counts, strict=True)], axis=0)

    return float(expectation(given, df, rho, len(shifts), _features([c], set(np.abs(shifts)))))


def step_down_power(constants, shift, df, rho):
    """One-sided: the chance that like arms, one for each of these constants, are all rejected."""

    def given(s, z):
        return 1 - _ordered([(q := above(c, shift, s, z, rho), 1 - q) for c in constants[::-1]])

    return float(expectation(given, df, rho, len(constants), _features(constants, [shift])))


def enumerated_power(constants, procedure, shifts, df, rho, sides, success):
    """The chance of ``success(rejected, t)``, by running the procedure on every placing of a few arms."""
    edges = np.unique([*constants, *(-np.asarray(constants) if sides == 2 else [])])
    middles = np.concatenate([[edges[0] - 1], (edges[1:] + edges[:-1]) / 2, [edges[-1] + 1]])
    t = np.array(list(product(middles, repeat=len(shifts))))
    wins = success(rejections(np.abs(t) if sides == 2 else t, np.asarray(constants), procedure), t).astype(float)

    def given(s, z):
        bins = [-np.diff([above(c, x, s, z, rho) for c in edges], axis=0, prepend=1, append=0) for x in shifts]
        total = np.tensordot(wins.reshape(-1, len(middles)), bins[-1], 1)
        for chances in bins[-2::-1]:
            total = (total.reshape(-1, *chances.shape) * chances).sum(axis=1)
        return total[0]

    return float(expectation(given, df, rho, len(shifts), _features(constants, shifts)))
