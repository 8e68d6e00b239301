"""Chances that independent unit normal variables lie apart: further than w = √2 x, so that their z statistic passes x.

Each kernel integrates over where one variable lies, on an even grid about its own mean, so means may be any distance
apart. On such a grid sums integrate smooth densities, and sinc series accumulate them, with an exponentially small
error (Stenger 1993).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np
from scipy import fft
from scipy.special import ndtr, sici

from tablegen.numerics import Floats
from tablegen.numerics.legendre import legendre
from tablegen.numerics.max_t import HIGHEST_BOUND, REACH, Maximum, density, in_blocks, studentised, tabulated


@dataclass(frozen=True)
class Kinds:
    """Variables by kind: how many share each mean, and their class. Only pairs from different classes count."""

    counts: tuple[int, ...]
    classes: tuple[int, ...]


@cache
def largest_difference(groups: int, sides: int) -> Maximum:
    """The studentised range over √2; with one side, of later groups less earlier ones (Hayter 1990)."""

    def tail(x: Floats) -> Floats:
        if sides == 2:
            return _range_tail(groups, x)
        return _rises(np.zeros((len(x), groups)), x, REACH + HIGHEST_BOUND / 2)

    return Maximum(sides * groups * (groups - 1) // 2, tabulated(tail), _sharpness(groups))


def any_pair(counts: tuple[int, ...], means: Floats, critical: Floats, df: Floats) -> Floats:
    """The chance that some pair differs significantly. ``means`` has a column a kind, of which there are ``counts``."""
    kernel = partial(in_blocks, lambda means, x: 1 - _range_within(counts, means, x), numbers=100)
    return studentised(kernel, means, np.ptp(means, axis=1) / np.sqrt(2), critical, df, _sharpness(sum(counts)))


def any_apart(kinds: Kinds, means: Floats, critical: Floats, df: Floats) -> Floats:
    """The chance that some pair from different classes does."""

    def chance(means: Floats, x: Floats) -> Floats:
        return 1 - _range_within(kinds.counts, means, x) - _one_class_outside(kinds, means, np.sqrt(2) * x)

    kernel, deciding = partial(in_blocks, chance, numbers=2000), _shifts(kinds, means).max(axis=1)
    return studentised(kernel, means, deciding, critical, df, _sharpness(sum(kinds.counts)))


def all_apart(kinds: Kinds, means: Floats, critical: Floats, df: Floats) -> Floats:
    """The chance that all pairs from different classes do, in whatever order they fall."""
    kernel = partial(in_blocks, partial(_separated, kinds), numbers=100 * len(kinds.counts) ** 2)
    sharpness = _sharpness(sum(kinds.counts)) * len(set(kinds.classes))
    return studentised(kernel, means, _shifts(kinds, means).min(axis=1), critical, df, sharpness)


def any_rise(means: Floats, critical: Floats, df: Floats) -> Floats:
    """The chance that some group is significantly above an earlier one. ``means`` has a column a group."""
    groups = means.shape[1]
    deciding = (means[:, 1:] - np.minimum.accumulate(means, axis=1)[:, :-1]).max(axis=1) / np.sqrt(2)
    kernel = partial(in_blocks, _rises, numbers=100 * groups)
    return studentised(kernel, means, deciding, critical, df, _sharpness(groups))


def _shifts(kinds: Kinds, means: Floats) -> Floats:
    """The noncentralities of the pairs from different classes."""
    one, other = np.nonzero(np.not_equal.outer(kinds.classes, kinds.classes))
    return np.asarray(np.abs(means[:, one] - means[:, other]) / np.sqrt(2))


def _sharpness(variables: int) -> float:
    return float(2 * variables**0.6)


def _grid(step: float, reach: float = REACH) -> Floats:
    half = np.ceil(reach / step)
    return np.asarray(step * np.arange(-half, half + 1))


def _step(variables: int) -> float:
    """The step for a sum. A sinc series needs half of it."""
    return float(0.8 / variables**0.4)


def _range_tail(groups: int, x: Floats) -> Floats:
    """The lowest is at z, and not all the others are within w of it. No digits cancel in a small tail."""
    step = _step(groups) / 2
    z = _grid(step, REACH + HIGHEST_BOUND / 2)
    beyond = np.minimum(ndtr(-z - np.sqrt(2) * x[:, None]) / ndtr(-z), 1 - 1e-16)
    lowest = groups * density(z) * ndtr(-z) ** (groups - 1)
    return np.asarray(-step * (lowest * np.expm1((groups - 1) * np.log1p(-beyond))).sum(axis=-1))


def _others(counts: tuple[int, ...], *placed: int) -> Iterator[tuple[int, int]]:
    """Each kind, and how many of it are left."""
    return ((kind, left) for kind, count in enumerate(counts) if (left := count - placed.count(kind)))


def _range_within(counts: tuple[int, ...], means: Floats, x: Floats) -> Floats:
    step, w = _step(sum(counts)), np.sqrt(2) * x
    z, total = _grid(step), np.zeros(len(w))
    for lowest, count in enumerate(counts):
        chance = count * step * density(z)
        for kind, left in _others(counts, lowest):
            low = z + (means[:, lowest] - means[:, kind])[:, None]
            chance = chance * (ndtr(low + w[:, None]) - ndtr(low)) ** left
        total += chance.sum(axis=-1)
    return total


def _one_class_outside(kinds: Kinds, means: Floats, w: Floats) -> Floats:
    """The range passes w, but both ends are of one class and every other class is within w of both.

    The integral is over the range, from w to 2w, and over the midpoint of the two ends.
    """
    step, (nodes, weights) = _step(sum(kinds.counts) + 1), legendre(32 + 2 * sum(kinds.counts))
    middle, total = _grid(step, REACH / np.sqrt(2)), np.zeros(len(w))
    for lowest, highest in product(range(len(kinds.counts)), repeat=2):
        ways = kinds.counts[lowest] * (kinds.counts[highest] - (lowest == highest))
        if kinds.classes[lowest] != kinds.classes[highest] or not ways:
            continue
        gap = means[:, highest] - means[:, lowest]
        first, last = (np.clip(end - gap, -REACH * np.sqrt(2), REACH * np.sqrt(2))[:, None] for end in (w, 2 * w))
        half = (first + (last - first) * nodes)[..., None] / 2
        chance = ways * step * density(middle - half) * density(middle + half) * ((last - first) * weights)[..., None]
        for kind, left in _others(kinds.counts, lowest, highest):
            low = middle - half + (means[:, lowest] - means[:, kind])[:, None, None]
            high = middle + half + (means[:, highest] - means[:, kind])[:, None, None]
            if kinds.classes[kind] != kinds.classes[lowest]:
                low, high = high - w[:, None, None], low + w[:, None, None]
            chance *= (ndtr(high) - ndtr(low)) ** left
        total += chance.sum(axis=-1).sum(axis=-1)
    return total


class _Sinc:
    """Accumulates a density on the grid, and reads the result on a shifted grid. That is a convolution."""

    def __init__(self, variables: int, reach: float = REACH) -> None:
        self.step = _step(variables) / 2
        self.z = _grid(self.step, reach)
        self._size = fft.next_fast_len(2 * len(self.z), real=True)

    def spectrum(self, values: Floats) -> Floats:
        return np.asarray(fft.rfft(values, self._size))

    def below(self, shift: Floats) -> Floats:
        """Multiplies a density's spectrum into that of its integral up to z + shift."""
        lags = fft.fftfreq(self._size, 1 / self._size) + shift[..., None] / self.step
        return self.spectrum(self.step * (0.5 + sici(np.pi * lags)[0] / np.pi))

    def values(self, spectrum: Floats) -> Floats:
        return np.asarray(fft.irfft(spectrum, self._size)[..., : len(self.z)])


def _separated(kinds: Kinds, means: Floats, x: Floats) -> Floats:
    """Places the variables from the lowest up; each must clear the last by w if their classes differ.

    A state says how many of each kind are placed. It holds the density of the last one, for each kind that it may be.
    """
    sinc, counts = _Sinc(sum(kinds.counts)), np.array(kinds.counts)
    clearance = np.sqrt(2) * x[:, None, None] * np.not_equal.outer(kinds.classes, kinds.classes)
    below = sinc.below(means[:, :, None] - means[:, None, :] - clearance)
    fresh = density(sinc.z)
    waiting: dict[tuple[int, ...], dict[int, Floats]] = {}
    for state in sorted(product(*(range(count + 1) for count in kinds.counts)), key=sum)[:-1]:
        left = counts - state
        free = np.flatnonzero(left)
        clear = np.ones((len(x), len(free), 1))
        if any(state):
            terms = [below[:, free, kind] * last[:, None] for kind, last in waiting.pop(state).items()]
            clear = sinc.values(sum(terms[1:], terms[0]))
        placed = sinc.spectrum(clear * (left[free, None] * fresh))
        for column, kind in enumerate(free.tolist()):
            waiting.setdefault((*state[:kind], state[kind] + 1, *state[kind + 1 :]), {})[kind] = placed[:, column]
    return np.asarray(sinc.step * sum(last[:, 0].real for last in waiting[kinds.counts].values()))


def _rises(means: Floats, x: Floats, reach: float = REACH) -> Floats:
    """Follows the lowest so far, with a density for each group that it may be, until a group clears it by w."""
    groups, w = means.shape[1], np.sqrt(2) * x[:, None, None]
    sinc = _Sinc(groups, reach)
    lowest, total = np.tile(density(sinc.z), (len(x), 1, 1)), np.zeros(len(x))
    for group in range(1, groups):
        shift = means[:, group, None] - means[:, :group]
        under = sinc.values((sinc.spectrum(lowest) * sinc.below(shift)).sum(axis=1))
        over = sinc.step * lowest.sum(axis=-1).sum(axis=-1)[:, None] - under
        lead = shift[..., None] - sinc.z
        clears = ndtr(lead - w)
        total += sinc.step * (lowest * clears).sum(axis=-1).sum(axis=-1)
        lowest = np.concatenate([lowest * (ndtr(lead) - clears), (density(sinc.z) * over)[:, None]], axis=1)
    return total
