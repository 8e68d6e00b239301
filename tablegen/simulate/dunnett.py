"""Trials of comparisons with one control, each taken through the procedure's own steps."""

from math import comb

import numpy as np
from numpy.random import Generator
from scipy import optimize, special, stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import Bools, Floats, sample_sd


def statistics(rng: Generator, count: int, effects: Floats, n: float, n0: float, df: float) -> Floats:
    """The t statistics of ``count`` trials, a row each, for effects in standard deviations."""
    arms = effects + rng.normal(0, n**-0.5, (count, len(effects)))
    control = rng.normal(0, n0**-0.5, (count, 1))
    s = sample_sd(rng, count, 1, df)[:, None]
    return np.asarray((arms - control) / (s * np.sqrt(1 / n + 1 / n0)))


def rejections(t: Floats, constants: Floats, procedure: str) -> Bools:
    """Which arms each trial rejects. The j-th smallest statistic meets the j-th constant."""
    order = np.argsort(t, axis=1)
    reaches = np.take_along_axis(t, order, axis=1) >= constants
    if procedure in ("step-down", "holm"):
        reaches = np.logical_and.accumulate(reaches[:, ::-1], axis=1)[:, ::-1]
    elif procedure in ("step-up", "hochberg"):
        reaches = np.logical_or.accumulate(reaches, axis=1)
    return np.take_along_axis(reaches, np.argsort(order, axis=1), axis=1)


def constants(procedure: str, k: int, alpha: float, sides: int, df: float, rho: float) -> Floats:
    """All k constants, found here on a plain grid, so that a wrong one in the engine would show."""
    steps = [k] if procedure in ("single-step", "bonferroni") else list(range(1, k + 1))
    if procedure in ("bonferroni", "holm", "hochberg"):
        return np.broadcast_to(stats.t.isf(alpha / sides / np.array(steps), df), k)
    scores, z = np.arange(-10, 7, 0.2)[:, None], np.arange(-10, 10, 0.3 * np.sqrt(1 - rho))
    s = stats.chi.ppf(special.ndtr(scores), df) / np.sqrt(df) if np.isfinite(df) else 1.0
    weights = special.softmax(-(scores**2 + z**2) / 2)

    def beyond(c: float) -> Floats:
        each = [special.ndtr((side * np.sqrt(rho) * z - c * s) / np.sqrt(1 - rho)) for side in (1, -1)[:sides]]
        return np.asarray(sum(each))

    found: list[float] = []
    tails: list[Floats] = []
    none: list[Floats] = [np.ones(1)]  # the chance that step-up rejects none of 0, 1, 2, … null arms

    def error_rate(c: float, m: int, earlier: Floats) -> float:
        some = earlier + m * none[-1] * beyond(c) if procedure == "step-up" else 1 - (1 - beyond(c)) ** m
        return float((weights * some).sum()) - alpha

    for m in steps:
        earlier = np.asarray(sum(comb(m, i) * none[i] * tail ** (m - i) for i, tail in enumerate(tails)))
        high = stats.t.isf(alpha / sides / m / 4, df)
        found.append(optimize.brentq(error_rate, -0.1, high, args=(m, earlier), rtol=1e-6))
        tails.append(beyond(found[-1]))
        none.append(1 - earlier - m * none[-1] * tails[-1])
    return np.broadcast_to(found, k)


def _unfavourable(k: int, m: int, delta: float, sides: int) -> Floats:
    effects = np.full(k, -np.inf if sides == 1 else 0.0)
    effects[:m] = delta
    if sides == 2:
        effects[m - m // 2 : m] *= -1
    return effects


def dunnett(
    *,
    rng: Generator,
    count: int,
    k: int,
    n: int,
    n0: int,
    df: float | None,
    alpha: float,
    sides: int,
    sign: int,
    procedure: str,
    definition: str,
    directional: bool,
    delta: float | None,
    sd: float,
    means: tuple[float, ...] | None,
    worst_effective: int | None,
    arm: int | None,
) -> Trials:
    k, df = int(k), df or k * (n - 1) + n0 - 1
    if means is None:
        effects = _unfavourable(k, int(worst_effective or k), sign * (delta or 0), sides)
        asked = np.arange(k) < (worst_effective or k)
    else:
        effects = sign * (np.array(means[1:]) - means[0])
        asked = _asked(np.abs(effects) if sides == 2 else effects, definition, delta, arm)
    t = statistics(rng, count, effects / sd, n, n0, df)
    bounds = constants(procedure, k, alpha, sides, df, n / (n + n0))
    found = rejections(np.abs(t) if sides == 2 else t, bounds, procedure)
    if directional and sides == 2:
        found &= (t < 0) == (effects < 0)
    if definition.startswith(("all", "any")):
        combine = np.all if definition.startswith("all") else np.any
        return Trials(combine(found[:, asked], axis=1) & asked.any())
    # Of arms that tie for the definition, the first on each side of the control stands for the rest.
    rivals = [found[:, side.argmax()] for side in (asked & (effects < 0), asked & (effects >= 0)) if side.any()]
    return Trials(min(rivals, key=np.count_nonzero, default=np.zeros(count, dtype=bool)))


def _asked(size: Floats, definition: str, delta: float | None, arm: int | None) -> Bools:
    """The arms that a definition is about, at stated means."""
    if definition == "per-pair":
        return np.asarray(np.arange(1, len(size) + 1) == arm)
    asked = size > 0
    if definition in ("all-pairs", "any-pair", "smallest"):
        asked &= size >= abs(delta or 0) * (1 - 1e-9)
    if definition in ("smallest", "largest") and asked.any():
        asked &= np.isclose(size, size[asked].min() if definition == "smallest" else size.max(), rtol=1e-9, atol=0)
    return asked


def dunnett_critical(
    *,
    rng: Generator,
    count: int,
    k: int,
    df: float,
    alpha: float,
    sides: int,
    rho: float,
    procedure: str,
    critical: float,
) -> Trials:
    """The family-wise error rate with no effect; for the Bonferroni family, one comparison's."""
    t = statistics(rng, count, np.zeros(int(k)), 1.0, (1 - rho) / rho if rho else np.inf, df)
    t = np.abs(t) if sides == 2 else t
    if procedure in ("bonferroni", "holm", "hochberg"):
        return Trials(t[:, 0] >= critical, alpha / k)
    bounds = np.full(int(k), critical)
    if procedure != "single-step":
        bounds[:-1] = constants(procedure, int(k), alpha, sides, df, rho)[:-1]
    return Trials(np.asarray(rejections(t, bounds, procedure).any(axis=1)), alpha)


SIMULATIONS = matched({"dunnett": dunnett, "dunnett-critical": dunnett_critical})
