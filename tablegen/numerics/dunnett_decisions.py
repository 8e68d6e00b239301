"""The chance that a many-to-one procedure ends in given decisions: one kernel for every procedure and power.

Given the control's mean and the pooled standard deviation the arms are independent (Nagata 2005, equations 13–15).
A stepwise procedure takes arms in order, and lets them *pass* (step-down rejects them, step-up accepts them) until
one fails its constant; that arm and the rest *stop*, with the other decision.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import Flag, auto
from functools import cache, reduce
from itertools import product
from math import factorial, prod
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from tablegen.numerics import Floats, Ints
from tablegen.numerics.dunnett_constants import STEPS, Null, extreme, sharpness
from tablegen.numerics.quadrature import FULL_DEPTH, over_normal, over_scale


class Decision(Flag):
    ACCEPTED = auto()
    ABOVE = auto()
    BELOW = auto()
    """Rejected on the lower side, which a one-sided test never is."""
    REJECTED = ABOVE | BELOW
    ANY = ACCEPTED | REJECTED


class Arm(NamedTuple):
    effect: float
    allowed: Decision


Counts = tuple[int, ...]
Chance = Floats | float


def probabilities(
    layouts: Sequence[Sequence[Arm]], procedure: str, bounds: Floats, scale: Floats, null: Null
) -> Floats:
    """For each layout, a row: the chance that every arm ends in a decision that it is allowed.

    An arm's noncentrality is its effect times ``scale``. Arms that a layout leaves out are at −∞ (one side only).
    """
    steps = STEPS[procedure]
    layouts = [[arm for arm in layout if steps or arm.allowed != Decision.ANY] for layout in layouts]
    kinds = list(dict.fromkeys(arm for layout in layouts for arm in layout))
    counts = [tuple(layout.count(kind) for kind in kinds) for layout in layouts]
    most = max(map(len, layouts))
    in_control, in_scale = sharpness(most if steps else extreme(most), bounds, null)
    spread, tau = np.sqrt(1 - null.rho), np.sqrt(null.rho / (1 - null.rho))
    shifts = {kind.effect: kind.effect * scale / spread for kind in kinds}

    def given_scale(cells: Ints, s: Floats) -> Floats:
        limits = bounds[:, cells] * (s / spread[cells])

        def given_control(rows: Ints, z: Floats) -> Floats:
            common = tau[cells[rows], None] * z
            centres = {effect: common + shift[cells[rows], None] for effect, shift in shifts.items()}
            arms = _Arms(kinds, centres, limits[:, rows, None], null.sides)
            chances = _stepwise(arms, counts, steps) if steps else [arms.together(count) for count in counts]
            found = np.empty((len(counts), *common.shape))
            for row, chance in zip(found, chances, strict=True):
                row[...] = chance
            return found

        return over_normal(given_control, in_control[cells], FULL_DEPTH)

    return np.clip(over_scale(given_scale, null.df, in_scale, FULL_DEPTH), 0, 1)


class _Arms:
    """Single arms' chances, given the control's mean and the standard deviation. Each tail is computed once."""

    def __init__(self, kinds: list[Arm], centres: dict[float, Floats], limits: Floats, sides: int) -> None:
        self.kinds, self.ranks = kinds, len(limits)
        self._centres, self._limits, self._sides = centres, limits, sides
        self._tails: dict[tuple[float, int, int], Floats] = {}

    def chance(self, kind: int, among: Decision, rank: int) -> Chance:
        """P(an allowed decision among these) against one of the constants."""
        effect, allowed = self.kinds[kind]
        wanted = allowed & among
        accepted = Decision.ACCEPTED in wanted
        sides = ((1, Decision.ABOVE), (-1, Decision.BELOW))[: self._sides]
        tails = [self._tail(effect, rank, sign) for sign, side in sides if (side in wanted) != accepted]
        total: Chance = sum(tails[1:], tails[0]) if tails else 0.0
        return 1 - total if accepted else total

    def can(self, kind: int, among: Decision) -> bool:
        return bool(self.kinds[kind].allowed & among)

    def together(self, counts: Counts) -> Chance:
        return _product([self.chance(kind, Decision.ANY, 0) ** count for kind, count in enumerate(counts) if count])

    def _tail(self, effect: float, rank: int, sign: int) -> Floats:
        key = effect, rank, sign
        if key not in self._tails:
            limit, centre = self._limits[rank], self._centres[effect]
            self._tails[key] = ndtr(centre - limit if sign > 0 else -limit - centre)
        return self._tails[key]


def _product(factors: list[Chance]) -> Chance:
    return reduce(mul, factors) if factors else 1.0


def _stepwise(arms: _Arms, layouts: list[Counts], steps: str) -> list[Chance]:
    if steps == "down":
        return _ends(arms, layouts, Decision.REJECTED, range(arms.ranks - 1, -1, -1))
    found: dict[Counts, Chance] = {}
    for size in set(map(sum, layouts)):  # arms at −∞ use up the lowest constants
        alike = [layout for layout in layouts if sum(layout) == size]
        found |= zip(alike, _ends(arms, alike, Decision.ACCEPTED, range(arms.ranks - size, arms.ranks)), strict=True)
    return [found[layout] for layout in layouts]


def _ends(arms: _Arms, layouts: list[Counts], passing: Decision, ranks: range) -> list[Chance]:
    """Sums, over how many of each kind pass, the chance that just those do and the others stop as allowed."""
    kinds, stopping = range(len(arms.kinds)), ~passing
    choices = [
        [range(0 if arms.can(i, stopping) else n, (n if arms.can(i, passing) else 0) + 1) for i, n in enumerate(layout)]
        for layout in layouts
    ]
    stop = _powers(lambda kind, step: arms.chance(kind, stopping, ranks[step]))
    states = {state for choice in choices for state in product(*(range(r.stop) for r in choice))}
    passed = _all_pass(arms, states, passing, ranks)
    found = []
    for layout, choice in zip(layouts, choices, strict=True):
        total: Chance = 0.0
        for state in product(*choice):
            rest = [stop(i, sum(state), layout[i] - state[i]) for i in kinds if layout[i] > state[i]]
            total = total + _product([passed[state], *rest])
        found.append(total * float(prod(map(factorial, layout))))
    return found


def _all_pass(arms: _Arms, states: set[Counts], passing: Decision, ranks: range) -> dict[Counts, Chance]:
    """Bolshev's recursion, for unlike arms: all of a set pass, unless exactly some smaller set does.

    Each chance is divided by the factorials of its counts, which takes the place of the binomial coefficients.
    """
    fails = cache(lambda kind, step: 1 - arms.chance(kind, passing, ranks[step]))
    next_failure = cache(lambda kind, step, nth: fails(kind, step) / nth)
    larger = {state: [(*state[:i], n + 1, *state[i + 1 :]) for i, n in enumerate(state)] for state in states}
    fewer_pass: dict[Counts, Any] = defaultdict(float)
    passed = {}
    for state in sorted(states, key=lambda state: (sum(state), state)):
        passed[state] = 1 / prod(map(factorial, state)) - fewer_pass.pop(state, 0.0)
        terms, step = [(state, passed[state])], sum(state)
        for kind in range(len(state)):
            for reached, term in terms.copy():
                while (reached := larger[reached][kind]) in states:
                    term = term * next_failure(kind, step, reached[kind] - state[kind])
                    fewer_pass[reached] += term
                    terms.append((reached, term))
    return passed


def _powers(base: Callable[[int, int], Chance]) -> Callable[[int, int, int], Chance]:
    """(kind, step, n) ↦ base(kind, step)ⁿ / n!, remembered."""
    known: dict[tuple[int, int], list[Chance]] = {}

    def power(kind: int, step: int, n: int) -> Chance:
        powers = known.get((kind, step)) or known.setdefault((kind, step), [base(kind, step)])
        while len(powers) < n:
            powers.append(powers[-1] * powers[0] / (len(powers) + 1))
        return powers[n - 1]

    return power
