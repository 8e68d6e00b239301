"""The formulas that take the log-rank statistic to be normal, with a mean that grows as the root of the events."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.designs.survival._course import Survival
from tablegen.numerics.event_times import event_share

_TINY = 1e-200


class Law(NamedTuple):
    """Of the statistic, in units of its standard deviation under the alternative."""

    drift: Floats
    """Its mean for one event."""
    null_spread: Floats | float = 1.0
    """Its standard deviation under the null hypothesis."""


Formula = Callable[[Survival, Floats | float], Law]
"""It is also given n2 / n."""


def schoenfeld(x: Survival, ratio: Floats | float) -> Law:
    return Law(np.log(x.hazard_ratio / x.margin) * np.sqrt(ratio) / (1 + ratio))


def freedman(x: Survival, ratio: Floats | float) -> Law:
    """The share of events in group 1, less that of the null hypothesis, over its standard deviation there."""
    return Law((x.hazard_ratio - x.margin) * np.sqrt(ratio / x.margin) / (ratio + x.hazard_ratio))


def lachin_foulkes(x: Survival, ratio: Floats | float) -> Law:
    """Under the null hypothesis the hazards are in the margin's ratio, and keep their mean over all subjects."""

    def variance(treated: Floats, control: Floats) -> Floats:
        return np.asarray(1 / np.maximum(treated, _TINY) + 1 / np.maximum(ratio * control, _TINY))

    treated, control = x.event_shares()
    hazard, observation = x.control_hazard * (x.hazard_ratio + ratio) / (x.margin + ratio), x.observation
    null = variance(event_share(x.margin * hazard, observation), event_share(hazard, observation))
    alternative = variance(treated, control)
    for_one_event = alternative * np.maximum(treated + ratio * control, _TINY)
    return Law(np.log(x.hazard_ratio / x.margin) / np.sqrt(for_one_event), np.sqrt(null / alternative))
