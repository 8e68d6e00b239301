"""A single-arm trial that stops if at most r1 of n1 respond, and rejects p0 if more than r of n do (Simon, 1989)."""

from typing import NamedTuple

import numpy as np

from tablegen.numerics import Floats
from tablegen.numerics.binomial import at_least, exactly

TIE = 1e-12
"""Probabilities in a ratio this near to 1 are equal, so that a rule whose level is exactly α keeps it."""
_MOST_TERMS = 1 << 20


class StoppingRule(NamedTuple):
    r1: Floats
    n1: Floats
    r: Floats
    n: Floats

    def continuing(self, p: Floats) -> Floats:
        """The chance that there is a second stage."""
        return at_least(self.r1 + 1, self.n1, p)

    def expected_size(self, p: Floats) -> Floats:
        return self.n1 + self.continuing(p) * (self.n - self.n1)

    def rejection(self, p: Floats) -> Floats:
        """P(X1 > r1 and X1 + X2 > r). A count above r in the first stage settles it, and the others are summed."""
        r1, n1, r, n, p = (array[:, None] for array in np.broadcast_arrays(*self, p))
        found = at_least(r + 1, n1, p)[:, 0]
        steps = np.arange(1, (np.minimum(r, n1) - r1).max(initial=1) + 1)
        rows = max(_MOST_TERMS // len(steps), 1)
        for some in (slice(begin, begin + rows) for begin in range(0, len(found), rows)):
            x = r1[some] + steps
            terms = exactly(x, n1[some], p[some]) * at_least(r[some] + 1 - x, n[some] - n1[some], p[some])
            # A running sum does not depend on how many zeros the other rows make it end in.
            found[some] += np.cumsum(np.where(x <= r[some], terms, 0), axis=1)[:, -1]
        return np.minimum(found, 1)
