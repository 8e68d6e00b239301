"""Fisher's exact test of two proportions, with α/2 in each tail when it is two-sided."""

import numpy as np

from tablegen.designs.proportions import binomial
from tablegen.designs.record import largest_n
from tablegen.numerics import Floats, Ints
from tablegen.numerics.fisher_exact import Powers, powers
from tablegen.numerics.search import round_up, smallest_whole

LARGEST = 10_000
_SLACK = 1e-9  # more than the error of a bound


def _towards(side: Floats, n: Floats, n2: Floats, p1: Floats, p2: Floats, level: Floats) -> Powers:
    return powers(n, n2, np.where(side > 0, p1, 1 - p1), np.where(side > 0, p2, 1 - p2), level)


def power(*, n: Floats, n2: Floats, p1: Floats, p2: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    tails = [_towards(side, n, n2, p1, p2, alpha / sides).exact for side in (sign, -sign)[:sides]]
    return np.asarray(np.minimum(np.sum(tails, axis=0), 1))


def report(*, n: Floats, n2: Floats, p2: Floats, sign: Floats, alpha: Floats, sides: int) -> dict[str, Floats]:
    return {"actual_alpha": power(n=n, n2=n2, p1=p2, p2=p2, sign=sign, alpha=alpha, sides=sides)}


def largest(*, ratio: Floats | None) -> Floats | float:
    return largest_n(ratio, LARGEST)


def endless(*, n2: Floats, p1: Floats, p2: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    """Once p1 is known, the test is the binomial test of the second group against it."""
    return binomial.power(n=n2, p0=p1, p1=p2, alpha=alpha, sides=sides, sign=-sign)


def chunk(*, ratio: Floats | None, solved: str) -> int:
    """Beside a small or fixed second group, thousands of sizes may have to be tried."""
    return 1 if solved == "n" and (ratio is None or ratio.min() < 0.1) else 8


def window(
    *,
    ratio: Floats | None,
    n2: Floats | None,
    p1: Floats,
    p2: Floats,
    sign: Floats,
    alpha: Floats,
    sides: int,
    power: Floats,
) -> tuple[Floats, Floats]:
    """The randomised test is the most powerful unbiased one. So as either group grows, its near tail never falls
    and its far tail never rises, and Fisher's test has less in both: that proves the first size. The second is where
    the lower bound reaches the target. That this bound goes on rising is checked, not proven.
    """
    everything, one = np.arange(len(p1)), np.ones(len(p1))
    high = largest(ratio=ratio) * one

    def bounds(cells: Ints, n: Floats, side: int = 1) -> Powers:
        second = n2[cells] if n2 is not None else round_up(n * np.asarray(ratio)[cells])
        return _towards(side * sign[cells], n, second, p1[cells], p2[cells], alpha[cells] / sides)

    def reaches_from(bound: str, target: Floats, guess: Floats, low: Floats) -> Floats:
        found = smallest_whole(lambda cells, n: getattr(bounds(cells, n), bound) - target[cells], guess, low, high)
        return np.where(np.isnan(found), high + 1, found)

    first = reaches_from("above", power - (sides - 1) * alpha / 2 - _SLACK, 64 * one, one)
    if sides == 2:
        far_tail = bounds(everything, np.minimum(first, high), -1).above
        first = reaches_from("above", power - far_tail - _SLACK, first, first)
    return first, reaches_from("below", power + _SLACK, first, first)
