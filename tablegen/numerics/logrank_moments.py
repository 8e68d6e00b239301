"""The power of the log-rank test from the mean and variance of its statistic under the alternative.

Let p be the chance that an event falls in group 1 under the null hypothesis, given those at risk. Each event adds
1 − p or −p to the score U, and p(1 − p) to its variance estimate V. The test rejects when ±U − z√V is positive. That is
taken as normal, with the variance of its linearisation ±U − zV / (2√E[V]), which is a sum over independent subjects.
A subject counts through its own event, and through its effect on p for as long as it is at risk.

This is an approximation. It is rough if either group expects under 10 events, and can be far out under 5.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from tablegen.numerics import Floats
from tablegen.numerics.distinct import flat
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.observation import DEPTH, Observation, Timeline

_BLOCK = 64


class _Arm(NamedTuple):
    size: Floats
    hazard: Floats
    at_risk: Floats
    """The share of the arm that is at risk, at each time."""


def moments_power(
    n: Floats,
    n2: Floats,
    hazard_ratio: Floats,
    null_ratio: Floats | float,
    hazard2: Floats | float,
    observation: Observation,
    sign: Floats,
    alpha: Floats,
    sides: int,
) -> Floats:
    """Group 1 has ``hazard_ratio`` times the hazard of group 2. A ``sign`` of −1 tests for under ``null_ratio``."""
    arrays, shape = flat(n, n2, hazard_ratio, null_ratio, hazard2, sign, z_upper(alpha / sides), *observation)
    cases = np.array(arrays)
    power = np.empty(cases.shape[1])
    for begin in range(0, len(power), _BLOCK):
        power[begin : begin + _BLOCK] = _power(cases[:, begin : begin + _BLOCK], sides)
    return np.minimum(power, 1).reshape(shape)


def _power(cases: Floats, sides: int) -> Floats:
    n, n2, hazard_ratio, null_ratio, hazard2, sign, critical = cases[:7]
    observation, hazard = Observation(*cases[7:]), hazard_ratio * hazard2
    log_odds = np.log(null_ratio * n / n2)
    # Once the group with the higher hazard has run out, events say nothing. That takes longer if it is the larger.
    horizon = (DEPTH + np.abs(log_odds)) / (np.maximum(hazard, hazard2) + observation.loss_hazard)
    timeline = Timeline(observation, horizon)
    first, second = _arm(timeline, n, hazard), _arm(timeline, n2, hazard2)

    log_odds = _by_cell(log_odds) - (first.hazard - second.hazard) * timeline.times
    p, q = special.expit(log_odds), special.expit(-log_odds)
    events, events2 = (_by_cell(arm.size) * arm.hazard * arm.at_risk for arm in (first, second))
    score = timeline.total(q * events - p * events2)
    root_variance = np.sqrt(np.maximum(timeline.total(p * q * (events + events2)), 1e-200))

    # One more subject at risk moves p. These are its moves, times the rate of all events.
    moves = q * (p * first.hazard + q * second.hazard * _by_cell(null_ratio))
    moves2 = -p * (p * first.hazard / _by_cell(null_ratio) + q * second.hazard)
    penalty = _by_cell(critical / (2 * root_variance))
    power = np.zeros(len(n))
    for side in (sign, -sign)[:sides]:
        slope = -_by_cell(side) - penalty * (q - p)  # This is how the worth of any event changes with p.
        variance = _variance(timeline, first, _by_cell(side) * q - penalty * p * q, slope * moves)
        variance += _variance(timeline, second, -_by_cell(side) * p - penalty * p * q, slope * moves2)
        power += special.ndtr((side * score - critical * root_variance) / np.sqrt(np.maximum(variance, 1e-200)))
    # As the events vanish, the linearisation fails. But it takes an event to reject, so their mean bounds the power.
    return np.minimum(power, timeline.total(events + events2))


def _variance(timeline: Timeline, arm: _Arm, jump: Floats, drift: Floats) -> Floats:
    """Of the sum over an arm, where a subject gains ``drift`` a unit of time at risk and ``jump`` at its event."""
    gain = jump * arm.hazard + drift
    mean = timeline.total(gain * arm.at_risk)
    mean_square = timeline.total((jump**2 * arm.hazard + 2 * timeline.so_far(drift) * gain) * arm.at_risk)
    return arm.size * (mean_square - mean**2)


def _arm(timeline: Timeline, size: Floats, hazard: Floats) -> _Arm:
    hazard = _by_cell(hazard)
    return _Arm(size, hazard, timeline.observed * np.exp(-hazard * timeline.times))


def _by_cell(values: Floats) -> Floats:
    """Each cell's value, ready to combine with those at the nodes."""
    return values[:, None, None]
