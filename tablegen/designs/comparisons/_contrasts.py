"""Sets of contrasts, and for each the best way to compute its maximum contrast test."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from tablegen.numerics import Floats, contrast_qmc, ranges
from tablegen.numerics.contrast_chain import any_williams, largest_williams
from tablegen.numerics.contrast_plane import Polygon
from tablegen.numerics.dunnett_constants import Null, constants
from tablegen.numerics.dunnett_decisions import Arm, Decision, probabilities

Contrasts = str | tuple[tuple[float, ...], ...]

FAMILIES = {"dunnett": 100, "tukey": 20, "williams": 12}
"""The named sets, and the most groups that each may have."""


@dataclass(frozen=True)
class MaxTest:
    critical: Callable[[Floats, Floats], Floats]
    """From α and ν."""
    power: Callable[[Floats, Floats, Floats, Floats], Floats]
    """From the means, √n / σ, the critical value and ν."""


def unit_rows(contrasts: Contrasts, groups: int) -> Floats:
    """The contrasts, each scaled to length 1."""
    each = np.eye(groups)
    if contrasts == "dunnett":
        rows = each[1:] - each[0]
    elif contrasts == "tukey":
        rows = np.array([later - earlier for earlier, later in combinations(each, 2)])
    elif contrasts == "williams":
        rows = np.array([each[lowest:].mean(axis=0) - each[0] for lowest in range(1, groups)])
    else:
        rows = np.array(contrasts, dtype=float)
        rows -= rows.mean(axis=1, keepdims=True)
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))


def effects(rows: Floats, means: Floats) -> Floats:
    """Each contrast of the means. What is only rounding error is 0."""
    values = (rows * (means - means[0])).sum(axis=1)
    return np.where(np.abs(values) > 1e-14 * np.abs(rows * means).sum(axis=1), values, 0)


@lru_cache(maxsize=64)
def max_test(contrasts: Contrasts, groups: int, sides: int) -> MaxTest:
    rows = unit_rows(contrasts, groups)
    family = contrasts if isinstance(contrasts, str) else _family(rows, sides)
    if family:
        return {"dunnett": _dunnett, "tukey": _tukey, "williams": _williams}[family](groups, sides)
    rows = rows[~np.tril(_alike(rows, rows, sides), -1).any(axis=1)]
    return _in_plane(rows, sides) if contrast_qmc.rank(rows) <= 2 else _general(rows, sides)


def _alike(rows: Floats, others: Floats, sides: int) -> Floats:
    """Which rows are the same test as which others."""
    distances = [np.abs(rows[:, None] - sign * others).max(axis=-1) for sign in (1, -1)[:sides]]
    return np.asarray(np.min(distances, axis=0) < 1e-10)


def _family(rows: Floats, sides: int) -> str | None:
    """The named set that a matrix spells out, in any order and on any scale."""
    for family, most in FAMILIES.items():
        if rows.shape[1] <= most:
            alike = _alike(rows, unit_rows(family, rows.shape[1]), sides)
            if alike.any(axis=0).all() and alike.any(axis=1).all():
                return family
    return None


def _dunnett(groups: int, sides: int) -> MaxTest:
    def null(alpha: Floats, df: Floats) -> Null:
        return Null(alpha, df, np.full(len(df), 0.5), sides)

    def power(means: Floats, scale: Floats, critical: Floats, df: Floats) -> Floats:
        arms = [Arm(float(mean - means[0]), Decision.ACCEPTED) for mean in means[1:]]
        unused = np.full(len(df), np.nan)  # α has had its say in the critical value
        accepted = probabilities([arms], "single-step", critical[None], scale / np.sqrt(2), null(unused, df))
        return np.asarray(1 - accepted[0])

    return MaxTest(lambda alpha, df: constants("single-step", groups - 1, null(alpha, df))[0], power)


def _tukey(groups: int, sides: int) -> MaxTest:
    def power(means: Floats, scale: Floats, critical: Floats, df: Floats) -> Floats:
        if sides == 1:
            return ranges.any_rise(np.outer(scale, means), critical, df)
        distinct, counts = np.unique(means, return_counts=True)
        return ranges.any_pair(tuple(counts), np.outer(scale, distinct), critical, df)

    return MaxTest(ranges.largest_difference(groups, sides).critical, power)


def _williams(groups: int, sides: int) -> MaxTest:
    def power(means: Floats, scale: Floats, critical: Floats, df: Floats) -> Floats:
        return any_williams(np.outer(scale, effects(unit_rows("williams", groups), means)), sides, critical, df)

    return MaxTest(largest_williams(groups - 1, sides).critical, power)


def _in_plane(rows: Floats, sides: int) -> MaxTest:
    polygon = Polygon(rows, sides)
    return MaxTest(
        polygon.largest().critical,
        lambda means, scale, critical, df: polygon.outside(np.outer(scale, means), critical, df),
    )


def _general(rows: Floats, sides: int) -> MaxTest:
    def power(means: Floats, scale: Floats, critical: Floats, df: Floats) -> Floats:
        return contrast_qmc.any_significant(rows, sides, np.outer(scale, effects(rows, means)), critical, df)

    return MaxTest(contrast_qmc.largest_contrast(rows, sides).critical, power)
