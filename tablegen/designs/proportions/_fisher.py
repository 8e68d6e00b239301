"""Fisher's exact test of two proportions, with α/2 in each tail when it is two-sided."""

from dataclasses import replace

import numpy as np

from tablegen.core.arrays import Floats, Ints, round_up
from tablegen.core.design import Method
from tablegen.core.sizes import one
from tablegen.designs._parts import starting_ratio, unknowns
from tablegen.designs.proportions import binomial
from tablegen.designs.proportions._two_groups import TwoProportions, either_proportion
from tablegen.numerics.fisher_exact import Powers, powers
from tablegen.numerics.search import smallest_whole
from tablegen.solvers.sawtooth import Sawtooth

LARGEST = 10_000
_SLACK = 1e-9  # more than the error of a bound


def _towards(side: Floats, n: Floats, n2: Floats, p1: Floats, p2: Floats, level: Floats) -> Powers:
    return powers(n, n2, binomial.facing(side, p1), binomial.facing(side, p2), level)


def power(x: TwoProportions) -> Floats:
    tails = [_towards(side, x.n, x.n2, x.p1, x.p2, x.tail).exact for side in (x.sign, -x.sign)[: x.sides]]
    return np.asarray(np.minimum(np.sum(tails, axis=0), 1))


def report(x: TwoProportions) -> dict[str, Floats]:
    return {"actual_alpha": power(replace(x, p1=x.p2))}


def asymptote(x: TwoProportions) -> Floats:
    """Once p1 is known, the test is the binomial test of the second group against it."""
    return binomial.rejection(binomial.tails(x.n2, x.p1, x.tail, x.sides, -x.sign), x.n2, x.p2)


def chunk(x: TwoProportions) -> int:
    """Beside a small or fixed second group, thousands of sizes may have to be tried."""
    return 1 if x.solves_size and (x.ratio is None or x.ratio.min() < 0.1) else 8


def bounds(x: TwoProportions) -> tuple[Floats, Floats]:
    """The randomised test is the most powerful unbiased one. So as either group grows, its near tail never falls
    and its far tail never rises, and Fisher's test has less in both: that proves the first size. The second is where
    the lower bound reaches the target. That this bound goes on rising is checked, not proven.
    """
    everything, low = np.arange(len(x.p1)), np.ones(len(x.p1))
    high = np.floor(LARGEST / np.maximum(starting_ratio(x), low))

    def powers_at(cells: Ints, n: Floats, side: int = 1) -> Powers:
        second = x.n2[cells] if x.ratio is None else round_up(n * x.ratio[cells])
        return _towards(side * x.sign[cells], n, second, x.p1[cells], x.p2[cells], x.tail[cells])

    def reaches_from(bound: str, target: Floats, guess: Floats, low: Floats) -> Floats:
        found = smallest_whole(lambda cells, n: getattr(powers_at(cells, n), bound) - target[cells], guess, low, high)
        return np.where(np.isnan(found), high + 1, found)

    first = reaches_from("above", x.power - (x.sides - 1) * x.alpha / 2 - _SLACK, 64 * low, low)
    if x.sides == 2:
        far_tail = powers_at(everything, np.minimum(first, high), -1).above
        first = reaches_from("above", x.power - far_tail - _SLACK, first, first)
    return first, reaches_from("below", x.power + _SLACK, first, first)


METHOD = Method(
    power,
    unknowns(Sawtooth(bounds, asymptote=asymptote), either_proportion(monotone=True)),
    report,
    smallest=one,
    largest_group=LARGEST,
    chunk=chunk,
)
