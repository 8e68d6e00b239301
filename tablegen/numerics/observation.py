"""How long the subjects of a survival trial are observed, and integrals over the time since their entry."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre as series

from tablegen.numerics import Floats
from tablegen.numerics.legendre import legendre

DEPTH = 28.0
"""An integrand is followed until it has fallen by exp(−depth)."""

_PANELS, _ORDER = 14, 10


class Observation(NamedTuple):
    """Subjects enter over ``accrual``, and the analysis comes ``follow_up`` after the last entry, which may be never.

    The rate of entry rises in a straight line over ``ramp_up``. Subjects are lost at the constant ``loss_hazard``.
    """

    follow_up: Floats | float
    accrual: Floats | float = 0.0
    ramp_up: Floats | float = 0.0
    loss_hazard: Floats | float = 0.0


class Timeline:
    """A Gauss rule for each cell, whose panels end wherever the share under observation has a kink.

    Values at the nodes have the axes (cells, panels, nodes). ``observation`` has a flat array for each field.
    """

    def __init__(self, observation: Observation, horizon: Floats) -> None:
        follow_up, accrual, ramp_up, loss_hazard = (np.asarray(field)[:, None] for field in observation)
        ramp_up = np.minimum(ramp_up, accrual)
        end = np.minimum(follow_up + accrual, horizon[:, None])
        kinks = np.minimum(np.hstack([follow_up, follow_up + (accrual - ramp_up)]), end)
        edges = np.sort(np.hstack([end * np.linspace(0, 1, _PANELS + 1), kinks]), axis=1)
        self._widths = np.diff(edges)[:, :, None]
        self.times = edges[:, :-1, None] + self._widths * legendre(_ORDER)[0]
        # Those who are still observed at a time entered at least that long before the analysis.
        latest_entry = (follow_up + accrual)[:, None] - self.times
        entered = share_entered(latest_entry, accrual[:, None], ramp_up[:, None])
        self.observed = entered * np.exp(-loss_hazard[:, None] * self.times)

    def total(self, values: Floats) -> Floats:
        """The integral over all times."""
        return np.asarray(self._by_panel(values).sum(axis=1))

    def so_far(self, values: Floats) -> Floats:
        """The integral from entry to each node."""
        panels = self._by_panel(values)
        integrals = np.zeros_like(values)
        integrals[:, 1:] = np.cumsum(panels, axis=1)[:, :-1, None]
        for node, weights in enumerate(_partial_weights()):
            integrals += values[:, :, node, None] * self._widths * weights
        return integrals

    def _by_panel(self, values: Floats) -> Floats:
        return np.asarray((values * self._widths * legendre(_ORDER)[1]).sum(axis=2))


def share_entered(time: Floats, accrual: Floats | float, ramp_up: Floats | float) -> Floats:
    """By a time since the first entry."""
    time, ramp_up = np.clip(time, 0, accrual), np.minimum(ramp_up, accrual)
    ramping = np.minimum(time, ramp_up)
    entered = ramping * (ramping / np.maximum(ramp_up, 1e-300)) / 2 + (time - ramping)
    return np.where(accrual > 0, entered / np.maximum(accrual - ramp_up / 2, 1e-300), 1.0)


@cache
def _partial_weights() -> Floats:
    """Row i holds the weight of node i in the integral from 0 to each node, through the interpolating polynomial."""
    nodes, weights = legendre(_ORDER)
    position = 2 * nodes - 1
    coefficients = series.legvander(position, _ORDER - 1).T * weights * (2 * np.arange(_ORDER) + 1)[:, None]
    return np.asarray(series.legval(position, series.legint(coefficients, lbnd=-1, scl=0.5)))
