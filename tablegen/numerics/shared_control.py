"""The chance that k two-sample t tests against one control all reject, when each pools only its own two groups.

Given the control's mean and standard deviation the tests are independent, so the chance is the mean of a kth power.
Inside it is the chance of one test, an integral over that arm's standard deviation.

All groups have n subjects, and means are in units of σ/√n. With S₀ and S the standard deviations over σ, a test
rejects when the arm's mean passes the control's by the *hurdle* c √(S₀² + S²).
"""

import numpy as np
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distinct import flat
from tablegen.numerics.distributions import t_critical, t_rejection
from tablegen.numerics.legendre import legendre

_REACH = 5.3  # A normal tail beyond this is under 1e-7.
_UNDECIDED = 8.0  # A hurdle farther than this from the true difference decides the test.
_CONTROL_ORDER, _ARM_ORDER = 56, 28
_VAST = 1e50  # A larger effect changes nothing, and its square could overflow.
_BLOCK = 12


def all_reject(n: Floats, k: int, effect: Floats, level: Floats, sides: int) -> Floats:
    """Every arm differs from the control by ``effect`` σ on the side that is tested. Each test is at ``level``."""
    (n, effect, level), shape = flat(n, effect, level)
    critical, difference = t_critical(level / sides, 2 * n - 2), np.clip(effect, -_VAST, _VAST) * np.sqrt(n)
    if k == 1:
        return t_rejection(critical, 2 * n - 2, difference / np.sqrt(2), sides).reshape(shape)
    if sides == 2:
        difference = np.abs(difference)
    cases = np.array([n - 1, np.maximum(critical, 1 / _VAST), difference])
    chance = np.empty(len(n))
    for begin in range(0, len(n), _BLOCK):
        df, critical, difference = cases[:, begin : begin + _BLOCK, None]
        chance[begin : begin + _BLOCK] = _over_control(df, critical, difference, k, sides)
    return np.clip(chance, 0, 1).reshape(shape)


def _over_control(df: Floats, critical: Floats, difference: Floats, k: int, sides: int) -> Floats:
    """The arguments are columns. Only where the hurdle is near the difference do the rules spend nodes."""
    cleared = np.maximum(difference - _UNDECIDED, 0) / critical
    failed = np.maximum(difference + _UNDECIDED, 0) / critical
    control_sd, control_weights = _scale_rule(df, np.zeros_like(df), failed, _CONTROL_ORDER)

    # The arm's standard deviation is small enough for certain up to ``low``, and too large from ``high`` on.
    low, high = (np.sqrt(np.maximum(edge**2 - control_sd**2, 0))[..., None] for edge in (cleared, failed))
    arm_sd, arm_weights = _scale_rule(df[:, None], low, high, _ARM_ORDER)
    certain = special.chdtr(df[:, None], df[:, None] * low**2)
    hurdle = critical[:, None] * np.hypot(control_sd[..., None], arm_sd)

    chance = np.zeros_like(control_sd)
    for control_mean, weight in zip(*_normal_rule(k), strict=True):
        lead = difference[:, None] - control_mean
        passes = special.ndtr(lead - hurdle)
        if sides == 2:
            # The far tail counts only in cells whose effect and hurdle are both small.
            near = difference[:, 0] + hurdle.min(axis=(1, 2)) - control_mean < _REACH + 1
            passes[near] += special.ndtr(-lead[near] - hurdle[near])
        one_test = certain[..., 0] + (passes * arm_weights).sum(axis=-1)
        chance += weight * one_test**k
    return np.asarray((chance * control_weights).sum(axis=1))


def _normal_rule(k: int) -> tuple[Floats, Floats]:
    """The trapezoidal rule for the control's mean. The least of more arms is sharper, and needs a shorter step."""
    step = 0.8 / np.sqrt(1 + 2 * np.log(k))
    nodes = step * np.arange(-np.ceil(_REACH / step), np.ceil(_REACH / step) + 1)
    weights = np.exp(-(nodes**2) / 2)
    return nodes, weights / weights.sum()


def _scale_rule(df: Floats, low: Floats, high: Floats, order: int) -> tuple[Floats, Floats]:
    """Nodes and weights for S between two ends. The weights add up to its exact chance of lying there."""
    lowest, highest = np.maximum(1 - 4.3 / np.sqrt(df), 0), 1 + 4.6 / np.sqrt(df)
    start, end = np.clip(low, lowest, highest), np.clip(high, lowest, highest)
    nodes, weights = legendre(order)
    s = np.maximum(start + (end - start) * nodes, 1e-100)
    log_density = (df - 1) * np.log(s) - df * (s - 1) * (s + 1) / 2
    weights = weights * np.exp(log_density - log_density.max(axis=-1, keepdims=True))
    chance = special.chdtr(df, df * high**2) - special.chdtr(df, df * low**2)
    return s, chance * weights / weights.sum(axis=-1, keepdims=True)
