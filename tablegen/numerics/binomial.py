"""The binomial distribution, and the exact test of H0: p = p0 against larger values."""

import numpy as np
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.search import smallest_whole

_FEW = 100
"""Up to this n, the terms of the textbook product neither overflow nor lose digits."""


def at_least(x: Floats, n: Floats, p: Floats) -> Floats:
    """P(X ≥ x)."""
    inside = np.clip(x, 1, n)
    return np.where(x < 1, 1.0, np.where(x > n, 0.0, special.betainc(inside, n - inside + 1, p)))


def exactly(x: Floats, n: Floats, p: Floats) -> Floats:
    """P(X = x), to full relative precision however large n is."""
    x, n, p = np.broadcast_arrays(x, n, p)
    found, few = np.zeros(x.shape), (n <= _FEW) & (x <= n)
    found[few] = special.binom(n[few], x[few]) * p[few] ** x[few] * (1 - p[few]) ** (n[few] - x[few])
    if (many := n > _FEW).any():
        from scipy.stats import binom  # half a second to load

        found[many] = binom.pmf(x[many], n[many], p[many])
    return found


def critical_count(tail: Floats, n: Floats, p: Floats) -> Floats:
    """The smallest c with P(X ≥ c) ≤ ``tail``; n + 1 if no count is so rare. A tie, as 1/4 of two tosses, rejects."""
    z, allowed = z_upper(tail), tail * (1 + 1e-13)
    start = n * p + z * np.sqrt(n * p * (1 - p)) + (1 - 2 * p) * (z * z - 1) / 6 + 0.5
    return smallest_whole(lambda i, c: allowed[i] - at_least(c, n[i], p[i]), start, np.ones_like(n), n + 1)


def randomised_power(tail: Floats, n: Floats, p0: Floats, p1: Floats) -> Floats:
    """The power of the test that spends all of its level, by rejecting c − 1 with some chance.

    It is the most powerful test of every p1 above p0 and the least powerful of every p1 below. A test could ignore
    an observation, so this power rises with n in the first case and falls in the second.
    """
    c = critical_count(tail, n, p0)
    counts = np.array([c, c - 1])
    (size, next_size), (power, next_power) = at_least(counts, n, p0), at_least(counts, n, p1)
    return np.asarray(power + (next_power - power) * (tail - size) / (next_size - size))


def largest_mass(n: Floats, p: Floats) -> Floats:
    """The probability of the mode. It never rises with n."""
    mode = np.minimum(np.floor((n + 1) * p), n)
    return at_least(mode, n, p) - at_least(mode + 1, n, p)


def surely_enough(tail: Floats, power: Floats, p0: Floats, p1: Floats) -> Floats:
    """A real size from which every n has at least this power at p1 > p0, and at least a half.

    Zubkov and Serov (2013) bound P(X ≤ x) by Φ(±√(2n KL(t, p))) at t = x/n and (x + 1)/n. So if 2n KL(t, p0) ≥ z_α²,
    then c ≤ nt + 2, and the power suffices if 2n KL(t + 2/n, p1) ≥ z_β². Both stay true as n grows.
    """
    z_alpha, z_beta = np.maximum(z_upper(tail), 0.01), np.minimum(z_upper(power), 0)
    low, high, enough = p0, p1, np.full(len(p0), np.inf)
    for _ in range(40):
        t = (low + high) / 2
        n = z_alpha**2 / _deviance(t, p0)
        edge = np.minimum(t + 2 / n, p1)
        holds = (edge < p1) & (n * _deviance(edge, p1) >= z_beta**2)
        low, high, enough = np.where(holds, t, low), np.where(holds, high, t), np.where(holds, n, enough)
    return enough


def _deviance(t: Floats, p: Floats) -> Floats:
    """Twice the Kullback–Leibler divergence of t from p, kept above zero."""
    return np.asarray(np.maximum(2 * (special.rel_entr(t, p) + special.rel_entr(1 - t, 1 - p)), 1e-100))
