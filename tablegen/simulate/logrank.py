"""Trials of the log-rank test.

Events are counted at short intervals, so the work does not grow with the size of the trial. With proportional
hazards and one time of censoring, the shape of the survival curve has no effect on the ranks.
"""

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched

INTERVALS = 25
"""Of equal probability in each group. The test allows for the ties that they make."""


def logrank(
    *,
    rng: Generator,
    count: int,
    n: int,
    n2: int,
    hazard_ratio: float,
    survival: float,
    alpha: float,
    sides: int,
    sign: int,
) -> Trials:
    hazards = np.array([hazard_ratio, 1])
    left = np.concatenate(
        [np.linspace(1, max(survival**hazard, 1e-12), INTERVALS + 1) ** (1 / hazard) for hazard in hazards]
    )
    times = np.unique(-np.log(np.maximum(left, max(survival, 1e-300))))
    at_risk, (excess, variance) = np.tile([[n], [n2]], count), np.zeros((2, count))
    for length in np.diff(times):
        events = rng.binomial(at_risk, -np.expm1(-hazards * length)[:, None])
        everyone, all_events = at_risk.sum(axis=0), events.sum(axis=0)
        share = at_risk[0] / np.maximum(everyone, 1)
        excess += events[0] - all_events * share
        variance += all_events * share * (1 - share) * (everyone - all_events) / np.maximum(everyone - 1, 1)
        at_risk -= events
    lead = np.abs(excess) if sides == 2 else sign * excess
    return Trials(lead > stats.norm.isf(alpha / sides) * np.sqrt(variance))


SIMULATIONS = matched({"logrank": logrank})
