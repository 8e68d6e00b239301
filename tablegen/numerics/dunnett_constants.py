"""Critical constants for k comparisons with one control.

Under the null hypothesis Tᵢ = (√(1 − ρ) Zᵢ + √ρ Z₀) / S, so the comparisons are independent given Z₀ and S.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.special import ndtr

from tablegen.numerics import Floats, Ints
from tablegen.numerics.distinct import distinct
from tablegen.numerics.distributions import t_critical
from tablegen.numerics.quadrature import FULL_DEPTH, over_normal, over_scale

STEPS = {
    "single-step": None,
    "step-down": "down",
    "step-up": "up",
    "bonferroni": None,
    "holm": "down",
    "hochberg": "up",
}
"""Each procedure, and the way in which it goes through the ordered statistics."""

_ROUGH_DEPTH = 11.0


@dataclass(frozen=True)
class Null:
    """The level and the joint null distribution, one element a cell."""

    alpha: Floats
    df: Floats
    rho: Floats
    sides: int

    def take(self, cells: Ints) -> "Null":
        return Null(self.alpha[cells], self.df[cells], self.rho[cells], self.sides)

    def bonferroni(self, m: Floats | int) -> Floats:
        return t_critical(self.alpha / (self.sides * m), self.df) + 0.0  # never −0


def constants(procedure: str, k: int, null: Null) -> Floats:
    """c₁ ≤ … ≤ c_k as rows, where c_j is for the j-th smallest statistic. A single step has c_k alone."""
    (alpha, df, rho), which = distinct(null.alpha, null.df, null.rho)
    null = Null(alpha, df, rho, null.sides)
    if procedure == "step-up":
        return _step_up(k, null)[:, which]
    ranks = np.arange(1.0, k + 1) if STEPS[procedure] else np.array([float(k)])
    m, null = np.repeat(ranks, df.size), null.take(np.tile(np.arange(df.size), ranks.size))
    found = null.bonferroni(m)
    if procedure in ("single-step", "step-down") and k > 1:
        several = np.flatnonzero(m > 1)
        found[several] = _maximum_quantile(m[several], null.take(several), found[several])
    return found.reshape(ranks.size, -1)[:, which]


def sharpness(arms: Floats | float, bounds: Floats, null: Null) -> tuple[Floats, Floats]:
    """How fast a probability can change in Z₀ and in S, if it turns on the mean of this many arms' errors.

    Z₀ moves all arms one way. It smooths the change in S as far as the bounds move together: on one side only.
    """
    apart = arms / (1 - null.rho)
    if null.sides == 2:
        return apart * null.rho, apart * bounds[-1] ** 2
    return apart * null.rho, bounds[-1] ** 2 / (1 / apart + null.rho) + apart * (bounds[-1] - bounds[0]) ** 2


def extreme(k: Floats | float) -> Floats:
    """The number of arms whose mean is as sharply distributed as the largest of k. Fitted, with room to spare."""
    return np.asarray(k**0.75)


def _maximum_quantile(m: Floats, null: Null, start: Floats) -> Floats:
    """The c that the largest of m statistics exceeds with probability α."""

    def equation(cells: Ints, c: Floats, depth: float) -> Floats:
        arms = m[cells, None]

        def terms(rows: Ints, tails: list[_Tail]) -> list[Floats]:
            (tail,) = tails
            q = np.clip(tail.either, 1e-300, 1 - 1e-16)
            some = -np.expm1(arms[rows] * np.log1p(-q))
            return [tail.upper * some / q, arms[rows] * (1 - some) / (1 - q) * tail.density()]

        return _over_tail(terms, c[None], null.take(cells), extreme(m[cells]), depth)

    return _newton(equation, start, null)


def _step_up(k: int, null: Null) -> Floats:
    """Dunnett and Tamhane (1992): c_m makes P(T₍₁₎ < c₁, …, T₍ₘ₎ < c_m) equal to 1 − α, for m = 1, …, k in turn."""
    found = null.bonferroni(1)[None]

    def equation(cells: Ints, c: Floats, depth: float) -> Floats:
        bounds = np.vstack([found[:, cells], c])
        arms = np.full(c.size, float(len(bounds)))
        whole, last, slope = _over_tail(_first_crossing, bounds, null.take(cells), arms, depth + 3)
        return np.array([last, slope] / (1 - whole + last))

    rise = (null.bonferroni(2) - found[0]) * np.sqrt(1 - null.rho)
    for m in range(2, k + 1):
        found = np.vstack([found, _newton(equation, found[-1] + rise, null)])
        rise = (found[-1] - found[-2]) * (m - 1) / m
    return found


def _first_crossing(_: Ints, tails: list["_Tail"]) -> list[Floats]:
    """Bolshev's recursion: the chance that some T₍ⱼ₎ reaches c_j, that only the last does, and the slope of that."""
    m = len(tails)
    terms: list[Floats] = []  # for each i: i arms stay below their bounds, and all the others reach the next one
    for j, tail in enumerate(tails):
        terms = [term * tails[i].either for i, term in enumerate(terms)]
        terms.append(np.ones_like(tail.upper) - sum(comb(j, i) * term for i, term in enumerate(terms)))
    crossings = [comb(m, i) * term * tails[i].upper for i, term in enumerate(terms)]
    return [sum(crossings[1:], crossings[0]), crossings[-1], m * terms[-1] * tails[-1].density()]


class _Tail:
    """One arm's chance of passing a bound, given Z₀ and S. ``per_c`` is the bound's rate of change in c."""

    def __init__(self, centre: Floats, per_c: Floats, c: Floats, sides: int) -> None:
        self._gap, self._per_c = centre - c * per_c, per_c
        self.upper: Floats = ndtr(self._gap)
        self.either: Floats = self.upper if sides == 1 else self.upper + ndtr(-centre - c * per_c)

    def density(self) -> Floats:
        density: Floats = np.exp(-0.5 * self._gap * self._gap) * (self._per_c / np.sqrt(2 * np.pi))
        return density


def _over_tail(
    terms: Callable[[Ints, list[_Tail]], list[Floats]], bounds: Floats, null: Null, arms: Floats, depth: float
) -> Floats:
    """The expectations of ``terms``, over α, to a small *relative* error however small α is.

    Each term has one arm's upper tail as a factor; by symmetry the lower tail adds as much again. S is shrunk and Z₀
    shifted to where that tail has its mass, and the likelihood ratio makes up for both.
    """
    df = np.minimum(null.df, 1e300)
    log_shrink = -0.5 * np.log1p(bounds[0] ** 2 / df)
    shrink, log_ratio = np.exp(log_shrink), df * log_shrink - np.log(null.alpha / null.sides)
    in_control, in_scale = sharpness(arms, bounds * shrink, null)
    spread, tau = np.sqrt(1 - null.rho), np.sqrt(null.rho / (1 - null.rho))

    def given_scale(cells: Ints, s: Floats) -> Floats:
        s = s * shrink[cells]
        x = bounds[0, cells] * s
        shift = np.sqrt(null.rho[cells]) * x
        log_weight, per_c = log_ratio[cells] + (x * x - shift * shift) / 2, s / spread[cells]

        def given_control(rows: Ints, z: Floats) -> Floats:
            cell, by = cells[rows], shift[rows, None]
            centre = tau[cell, None] * (z + by)
            tails = [_Tail(centre, per_c[rows, None], c[cell, None], null.sides) for c in bounds]
            weighted = np.array(terms(cell, tails))
            weighted *= np.exp(log_weight[rows, None] - by * z)
            return weighted

        return over_normal(given_control, in_control[cells], depth)

    return over_scale(given_scale, null.df, in_scale, depth)


def _newton(equation: Callable[[Ints, Floats, float], Floats], start: Floats, null: Null) -> Floats:
    """The c at which a falling tail is 1. ``equation`` gives the tail and minus its slope.

    The logarithm of a t tail is nearly linear in asinh(c / √ν), so the steps are taken there. A rough rule serves
    until they are small, and most cells then need the full rule once.
    """
    c = start.copy()
    for depth, tolerance in ((_ROUGH_DEPTH, 5e-3), (FULL_DEPTH, 1e-5)):
        cells = np.arange(c.size)
        for _ in range(50):
            if not cells.size:
                break
            tail, slope = equation(cells, c[cells], depth)
            step, radius = np.log(tail) * tail / slope, np.sqrt(np.minimum(null.df[cells], 1e30) + c[cells] ** 2)
            c[cells] = c[cells] * np.cosh(step / radius) + radius * np.sinh(step / radius)
            cells = cells[~(np.abs(step) < tolerance * np.maximum(np.sqrt(1 - null.rho[cells]), c[cells]))]
        else:
            raise FloatingPointError("a critical value did not converge")
    return c
