"""Subjects and events in calendar time, in closed form, where events and losses come at constant hazards."""

import math
from collections.abc import Sequence

import numpy as np

from tablegen.numerics import Floats
from tablegen.numerics.observation import Observation, share_entered

Cohort = tuple[Floats, Floats]
"""A group's size and its hazard."""

_TINY = 1e-300
_SERIES_BELOW = 0.1
_SERIES = [2 * (-1) ** k / math.factorial(k + 3) for k in range(9)]
_MOST_STEPS, _SETTLED = 100, 1e-13


def event_share(hazard: Floats | float, observation: Observation) -> Floats:
    """The chance that a subject's event is seen by the analysis."""
    follow_up, accrual, ramp_up, loss_hazard = observation
    leaving = np.maximum(hazard + loss_hazard, _TINY)
    ramp_up = np.minimum(ramp_up, accrual)
    steady = accrual - ramp_up
    gone = _steady_share(leaving * steady)  # This share has had an event or been lost when the last subject enters.
    if np.any(ramp_up):
        early = _and_then(_ramp_share(leaving * ramp_up), leaving * steady)
        gone = gone + (early - gone) * ramp_up / np.maximum(2 * accrual - ramp_up, _TINY)
    return np.asarray(hazard / leaving * _and_then(gone, leaving * follow_up))


def events_by(time: Floats, cohorts: Sequence[Cohort], observation: Observation) -> Floats:
    """The events expected in all groups by a time since the first entry."""
    return _events_and_rate(time, cohorts, observation)[0]


def time_of(events: Floats, cohorts: Sequence[Cohort], observation: Observation) -> Floats:
    """The time since the first entry at which so many events are expected. It is infinite if they never are.

    The events are convex in time until the last entry, and concave from then on. So Newton's method, begun at the
    last entry, never overshoots.
    """
    most = sum(size * hazard / (hazard + observation.loss_hazard) for size, hazard in cohorts)
    is_going = is_reached = events < most
    time = observation.accrual + np.zeros(is_going.shape)
    for _ in range(_MOST_STEPS):
        if not is_going.any():
            break
        expected, rate = _events_and_rate(time, cohorts, observation)
        time = np.where(is_going, time + (events - expected) / np.maximum(rate, _TINY), time)
        is_going = is_going & (np.abs(events - expected) > _SETTLED * events)
    return np.where(is_reached, time, np.inf)


def accrual_at_rate(total: Floats, rate: Floats, ramp_up: Floats) -> Floats:
    """How long so many subjects take to enter. The last may enter before the rate is full."""
    at_full_rate = total / rate
    return np.where(at_full_rate >= ramp_up / 2, at_full_rate + ramp_up / 2, np.sqrt(2 * ramp_up * at_full_rate))


def mean_wait(accrual: Floats, ramp_up: Floats) -> Floats:
    """The time from the mean entry to the last."""
    return np.asarray(accrual / 2 - ramp_up * (3 * accrual - 2 * ramp_up) / (12 * accrual - 6 * ramp_up))


def _events_and_rate(time: Floats, cohorts: Sequence[Cohort], observation: Observation) -> tuple[Floats, Floats]:
    _, accrual, ramp_up, loss_hazard = observation
    entered, entering = share_entered(time, accrual, ramp_up), np.minimum(time, accrual)
    so_far = Observation(time - entering, entering, ramp_up, loss_hazard)
    events = rate = np.zeros(())
    for size, hazard in cohorts:
        seen = size * entered * event_share(hazard, so_far)
        events = events + seen
        rate = rate + size * entered * hazard - (hazard + loss_hazard) * seen
    return events, rate


def _and_then(gone: Floats, exposure: Floats | float) -> Floats:
    """The share that is gone after a further cumulative hazard."""
    return np.asarray(gone - (1 - gone) * np.expm1(-exposure))


def _steady_share(x: Floats) -> Floats:
    """The share that is gone at the end of uniform entry, over which the cumulative hazard is x."""
    large = np.maximum(x, _SERIES_BELOW)
    return np.where(x < _SERIES_BELOW, x * (1 - _series(x)) / 2, 1 + np.expm1(-large) / large)


def _ramp_share(x: Floats) -> Floats:
    """The same where the rate of entry rises in a straight line from nothing."""
    large = np.maximum(x, _SERIES_BELOW)
    return np.where(x < _SERIES_BELOW, _series(x), 1 - 2 * _steady_share(large) / large)


def _series(x: Floats) -> Floats:
    """That share for a small x, where the closed form cancels."""
    x = np.minimum(x, _SERIES_BELOW)
    return np.asarray(x * np.polynomial.polynomial.polyval(x, _SERIES))
