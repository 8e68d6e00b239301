"""The recursion of Armitage, McPherson and Rowe (1969): where the score of a trial that has not stopped may be.

The score at information t is z√t, a Brownian motion whose drift θ is the mean of z at full information. Its density is
carried from look to look under the null hypothesis only: times exp(θs − θ²t/2), it is the density under any drift.

Each trial has as many Gauss–Legendre nodes as its own bounds need, and shorter rows are filled up with no mass. Sums
run strictly from the first node to the last, so the filling does not change a bit of any result.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from tablegen.numerics import Floats, Ints
from tablegen.numerics.legendre import legendre

_NODES_PER_SPREAD, _SPARE_NODES, _ORDER_STEP = 1.7, 6, 4
_IN_CACHE = 1 << 16
_MOST_STEPS, _LAST_STEP = 100, 1e-6
_ROOT_TWO_PI = np.sqrt(2 * np.pi)


def _summed(terms: Floats) -> Floats:
    return np.cumsum(terms, axis=1)[:, -1]


@dataclass(frozen=True)
class Paths:
    """The trials that go on past one look: a row of scores for each design, and their chances."""

    information: float
    scores: Floats
    masses: Floats

    @classmethod
    def at_start(cls, count: int) -> "Paths":
        return cls(0.0, np.zeros((count, 1)), np.ones((count, 1)))

    def take(self, rows: Ints) -> "Paths":
        return Paths(self.information, self.scores[rows], self.masses[rows])

    def total(self) -> Floats:
        return _summed(self.masses)

    def mirrored(self) -> "Paths":
        return Paths(self.information, -self.scores, self.masses)

    def drifting(self, drift: Floats, to: float) -> "Paths":
        """Under a drift: with their chances under it, and moved on by what it adds until the information ``to``."""
        theta = drift[:, None]
        likelihood_ratio = np.exp(theta * (self.scores - theta * (self.information / 2)))
        return Paths(self.information, self.scores + theta * (to - self.information), self.masses * likelihood_ratio)

    def above(self, z: Floats, at: float) -> Floats:
        """The chance of going on to the look at the information ``at``, and being above z there."""
        spread = np.sqrt(at - self.information)
        return _summed(self.masses * special.ndtr((self.scores - z[:, None] * np.sqrt(at)) / spread))

    def below(self, z: Floats, at: float) -> Floats:
        return self.mirrored().above(-z, at)

    def bound(self, chance: Floats, at: float, mean: Floats | float = 0.0) -> Floats:
        """The z at which ``above`` is this chance: ∞ for none, and −∞ for more than is left. ``mean`` is that of z.

        The chance is log-concave in z, so Newton's method on its logarithm closes in from any start above the root.
        """
        spread, root = np.sqrt(at - self.information), np.sqrt(at)
        quantile = -special.ndtri(np.clip(chance, 0, 1))
        score = np.minimum((mean + quantile) * root, self.scores.max(axis=1) + quantile * spread)
        score[chance >= self.total()] = -np.inf
        rows = np.flatnonzero(np.isfinite(score))
        for _ in range(_MOST_STEPS):
            if not len(rows):
                break
            lead, masses = (self.scores[rows] - score[rows, None]) / spread, self.masses[rows]
            crossing = _summed(masses * special.ndtr(lead))
            density = _summed(masses * np.exp(-0.5 * lead * lead)) / _ROOT_TWO_PI
            step = np.log(crossing / chance[rows]) * crossing / density
            score[rows] += step * spread
            rows = rows[np.abs(step) > _LAST_STEP]
        return np.asarray(score / root)

    def between(self, low: Floats, high: Floats, at: float, following: float) -> "Paths":
        """Those that are between two finite values of z at the next look. ``following`` is the look after that."""
        variance = at - self.information
        finest = (1 / variance + 1 / (following - at)) ** -0.5
        length = np.maximum(high - low, 0) * np.sqrt(at)
        orders = np.ceil((_NODES_PER_SPREAD * length / finest + _SPARE_NODES) / _ORDER_STEP) * _ORDER_STEP
        nodes, weights = _rules(orders.astype(np.intp))
        scores = (low * np.sqrt(at))[:, None] + length[:, None] * nodes
        density = self._spread_to(scores, variance) / (_ROOT_TWO_PI * np.sqrt(variance))
        return Paths(at, scores, density * weights * length[:, None])

    def _spread_to(self, scores: Floats, variance: float) -> Floats:
        """The masses' sum under a normal kernel, a few rows at a time and in place, for most time goes here."""
        scale, found = 1 / np.sqrt(2 * variance), np.empty_like(scores)
        sources, targets, masses = self.scores.T[:, :, None] * scale, scores * scale, self.masses.T[:, :, None]
        step = max(1, _IN_CACHE // (len(sources) * scores.shape[1]))
        for begin in range(0, len(scores), step):
            rows = slice(begin, begin + step)
            kernel = np.subtract(sources[:, rows], targets[rows], order="C")
            np.square(kernel, out=kernel)
            np.negative(kernel, out=kernel)
            np.exp(kernel, out=kernel)
            kernel *= masses[:, rows]
            found[rows] = kernel.sum(axis=0)
        return found


def _rules(orders: Ints) -> tuple[Floats, Floats]:
    """A Gauss rule from 0 to 1 in each row, filled up with its first node at no weight."""
    nodes, weights = np.zeros((2, len(orders), orders.max(initial=_ORDER_STEP)))
    for order in np.unique(orders).tolist():
        rows, (own_nodes, own_weights) = orders == order, legendre(order)
        nodes[rows, :order], nodes[rows, order:], weights[rows, :order] = own_nodes, own_nodes[0], own_weights
    return nodes, weights
