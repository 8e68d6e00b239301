"""Trials of contrasts among groups of one size: the maximum contrast test, and Tukey's and Scheffé's pairs.

Tukey's and Scheffé's critical values come from SciPy. SciPy has none for other contrasts, so that test uses the row's
own, and checks its level in trials with equal means.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import Bools, Floats, sample_sd

Matrix = Sequence[Sequence[float]]


def _statistics(rng: Generator, count: int, rows: Floats, means: Floats, sd: float, n: int, df: float) -> Floats:
    """The t statistics of the contrasts, a row a trial."""
    observed = rng.normal((means - means[0]) / sd, 1 / np.sqrt(n), (count, len(means)))
    s = sample_sd(rng, count, 1, df)[:, None]
    return np.asarray(observed @ rows.T / (s * np.sqrt((rows**2).sum(axis=1) / n)))


def _differences(pairs: Sequence[tuple[int, int]], groups: int) -> Floats:
    return np.array([[(i == later) - (i == earlier) for i in range(groups)] for earlier, later in pairs], dtype=float)


def _matrix(contrasts: str | Matrix, groups: int) -> Floats:
    if not isinstance(contrasts, str):
        return np.array(contrasts, dtype=float)
    if contrasts == "williams":
        return np.array([[-top] + [0] * (groups - 1 - top) + [1] * top for top in range(1, groups)], dtype=float)
    pairs = [pair for pair in combinations(range(groups), 2) if contrasts == "tukey" or pair[0] == 0]
    return _differences(pairs, groups)


def max_contrast(
    *,
    rng: Generator,
    count: int,
    n: int,
    means: Sequence[float],
    contrasts: str | Matrix,
    sd: float,
    sides: int,
    sign: int,
    critical: float,
    error_df: float,
) -> Trials:
    def rejected(at: Floats) -> Bools:
        t = _statistics(rng, count, _matrix(contrasts, len(means)), at, sd, n, error_df)
        return np.asarray((np.abs(t) if sides == 2 else sign * t).max(axis=1) > critical)

    return Trials(rejected(np.array(means)), under_null=rejected(np.zeros(len(means))))


def _pairs(means: Floats, definition: str, delta: float | None) -> list[tuple[int, int]]:
    """The pairs that a definition of power asks about."""
    least = abs(delta) * (1 - 1e-9) if delta and definition in ("all-pairs", "any-pair", "smallest") else 0
    gaps = {(i, j): abs(means[i] - means[j]) for i, j in combinations(range(len(means)), 2)}
    pairs = sorted((pair for pair, gap in gaps.items() if gap > 0 and gap >= least), key=gaps.__getitem__)
    return {"smallest": pairs[:1], "largest": pairs[-1:]}.get(definition, pairs)


def _pairwise(critical: Callable[[float, int, float], float]) -> Callable[..., Trials]:
    def run(
        *,
        rng: Generator,
        count: int,
        n: int,
        groups: int,
        means: Sequence[float] | None,
        definition: str,
        delta: float | None,
        sd: float,
        alpha: float,
        df: float | None,
    ) -> Trials:
        if definition == "per-pair":
            truth, pairs = np.array([0, delta], dtype=float), [(0, 1)]
        else:
            truth = np.array(means, dtype=float)
            pairs = _pairs(truth, definition, delta)
        if not pairs:
            return Trials(np.zeros(count, bool))
        df = df or groups * (n - 1)
        t = _statistics(rng, count, _differences(pairs, len(truth)), truth, sd, n, df)
        significant = np.abs(t) > critical(alpha, groups, df)
        return Trials(significant.sum(axis=1) >= (1 if definition.startswith("any") else len(pairs)))

    return run


@cache
def _tukey(alpha: float, groups: int, df: float) -> float:
    return float(stats.studentized_range.isf(alpha, groups, df) / np.sqrt(2))


def _scheffe(alpha: float, groups: int, df: float) -> float:
    return float(np.sqrt((groups - 1) * stats.f.isf(alpha, groups - 1, min(df, 1e10))))


SIMULATIONS = matched({"max-contrast": max_contrast, "tukey": _pairwise(_tukey), "scheffe": _pairwise(_scheffe)})
