"""The chances that a trial with several looks crosses its bounds, under any drift."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from tablegen.numerics import Floats, Ints
from tablegen.numerics.distinct import distinct
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.score_paths import Paths
from tablegen.numerics.secant import secant_root


class Stops(NamedTuple):
    """For each trial and look, the chance of stopping there. No trial stops for futility at the last look."""

    rejecting: Floats
    futile: Floats

    @property
    def power(self) -> Floats:
        return np.asarray(np.clip(self.rejecting.sum(axis=1), 0, 1))

    @property
    def ending(self) -> Floats:
        """For whichever reason."""
        early = (self.rejecting + self.futile)[:, :-1]
        return np.column_stack([early, np.maximum(1 - early.sum(axis=1), 0)])

    def mean(self, values: Floats) -> Floats:
        """Of what a trial has at the look at which it ends."""
        return np.asarray((self.ending * values).sum(axis=1))


@dataclass(frozen=True)
class Boundaries:
    """Bounds for z, in a row for each distinct design and a column for each look. An infinite one is never crossed."""

    timing: tuple[float, ...]
    sides: int
    efficacy: Floats
    futility: Floats
    """At the last look it equals the efficacy bound."""
    arriving: tuple[Paths, ...]
    """For each look, the trials that have gone on past the one before."""
    which: Ints
    """The row of each cell."""

    @property
    def upper(self) -> Floats:
        return self.efficacy[self.which]

    @property
    def lower(self) -> Floats:
        return self.futility[self.which]

    def take(self, cells: Ints) -> "Boundaries":
        return replace(self, which=self.which[cells])

    def stops(self, drift: Floats) -> Stops:
        """Two-sided bounds reject on either side."""
        drift = np.abs(drift) if self.sides == 2 else drift
        upper, lower = self.upper, self.lower
        rejecting, futile = np.zeros((2, *upper.shape))
        going = np.ones(len(drift))
        for look, at in enumerate(self.timing):
            paths = self._arriving(look, drift)
            # A strong drift carries trials beyond the nodes. They cross the next bound on that side.
            beyond = np.maximum(going - paths.total(), 0)
            rejecting[:, look] = paths.above(upper[:, look], at) + beyond * ((drift > 1) & (upper[:, look] < np.inf))
            if self.sides == 2:
                rejecting[:, look] += paths.below(-upper[:, look], at)
            elif at < 1 and (has_bound := lower[:, look] > -np.inf).any():
                futile[:, look] = paths.below(lower[:, look], at) + beyond * ((drift < 0) & has_bound)
            going = going - rejecting[:, look] - futile[:, look]
        return Stops(rejecting, futile)

    def null_stops(self) -> Stops:
        rows = np.arange(len(self.efficacy))
        rejecting, futile = replace(self, which=rows).stops(np.zeros(len(rows)))
        return Stops(rejecting[self.which], futile[self.which])

    def miss(self, drift: Floats) -> Floats:
        """The chance of never rejecting, under a drift that is not negative. It costs less than ``stops``."""
        chance, lower = np.zeros(len(drift)), self.lower
        for look in np.flatnonzero((lower > -np.inf).any(axis=0)).tolist():
            paths = self._arriving(look, drift)
            chance += paths.below(lower[:, look], self.timing[look])
            if self.sides == 2:
                chance -= paths.below(-lower[:, look], self.timing[look])
        return np.clip(chance, 0, 1)

    def inflation(self, alpha: Floats, power: Floats) -> Floats:
        """The information that gives this power, over that of a test with one look."""
        (rows, alpha, power), which = distinct(self.which.astype(float), alpha, power)
        cases, fixed = replace(self, which=rows.astype(np.intp)), fixed_drift(alpha, power, self.sides)

        def surplus(some: Ints, drift: Floats) -> Floats:
            gap = z_upper(cases.take(some).miss(np.abs(drift))) - special.ndtri(power[some])
            return np.where(drift < 0, -np.inf, gap)

        return np.asarray((secant_root(surplus, fixed) / fixed) ** 2)[which]

    def _arriving(self, look: int, drift: Floats) -> Paths:
        return self.arriving[look].take(self.which).drifting(drift, self.timing[look])


def fixed_drift(alpha: Floats, power: Floats, sides: int) -> Floats:
    """The mean of z at which a test with one look has this power. With two sides both tails count."""
    critical = z_upper(alpha / sides)
    drift = np.asarray(critical + special.ndtri(np.clip(power, 1e-300, 1 - 2.0**-53)))
    if sides == 1:
        return drift
    rows = np.flatnonzero((power > alpha) & (power < 1))

    def surplus(some: Ints, square: Floats) -> Floats:
        """The power is smooth in the drift's square, also at 0."""
        theta, c = np.sqrt(np.abs(square)), critical[rows[some]]
        miss = special.ndtr(c - theta) - special.ndtr(-c - theta)
        gap = z_upper(miss) - special.ndtri(power[rows[some]])
        return np.where(square < 0, -np.inf, gap * 2 * np.maximum(theta, 1))

    drift[rows] = np.sqrt(np.abs(secant_root(surplus, drift[rows] ** 2)))
    return np.where(power > alpha, drift, 0)
