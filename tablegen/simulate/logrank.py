"""Trials of the log-rank test, subject by subject: each has a time of entry, of its event and of being lost.

A trial too large for that is followed by its numbers at risk, over short intervals.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy import optimize, stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import Bools, Floats

MOST_SUBJECTS = 2000
SUBJECTS_A_TRIAL = 250
"""Larger trials are run fewer times, so that they draw no more subjects in all."""
INTERVALS = 25
"""Of equal probability in each group. The test allows for the ties that they make."""
_AT_ONCE = 1 << 17


@dataclass(frozen=True)
class Cohorts:
    """The treatment group comes first."""

    sizes: tuple[int, int]
    hazards: Floats
    follow_up: float
    accrual: float = 0.0
    ramp_up: float = 0.0
    loss_hazard: float = 0.0

    def draw(self, rng: Generator, count: int) -> tuple[Floats, Floats, Floats]:
        """Each subject's time of entry, and from then to the event and to being lost, in a row for each trial."""
        shape = (count, sum(self.sizes))
        entry = self._entry(rng.random(shape)) if self.accrual else np.zeros(shape)
        event = rng.standard_exponential(shape) / np.repeat(self.hazards, self.sizes)
        lost = rng.standard_exponential(shape) / self.loss_hazard if self.loss_hazard else np.full(shape, np.inf)
        return entry, event, lost

    def by_subject(self, rng: Generator, count: int, margin: float) -> Floats:
        """The statistic of each trial."""
        step, found = max(_AT_ONCE // sum(self.sizes), 1), []
        for done in range(0, count, step):
            entry, event, lost = self.draw(rng, min(step, count - done))
            censored = np.minimum(lost, self.accrual + self.follow_up - entry)
            found.append(statistic(np.minimum(event, censored), event < censored, self.sizes[0], margin))
        return np.concatenate(found)

    def by_interval(self, rng: Generator, count: int, margin: float) -> Floats:
        """The same, where subjects are censored only between the intervals."""
        times = self._intervals()
        middles = (times[1:] + times[:-1]) / 2
        observed = np.append(1, self._entered(self.accrual + self.follow_up - middles))
        observed[1:] *= np.exp(-self.loss_hazard * middles)
        at_risk, (score, variance) = np.tile(np.array(self.sizes)[:, None], count), np.zeros((2, count))
        for length, kept in zip(np.diff(times), observed[1:] / np.maximum(observed[:-1], 1e-300), strict=True):
            at_risk = rng.binomial(at_risk, kept) if kept < 1 else at_risk
            events = rng.binomial(at_risk, -np.expm1(-self.hazards * length)[:, None])
            everyone, all_events = at_risk.sum(axis=0), events.sum(axis=0)
            exposed = at_risk - events / 2
            share = margin * exposed[0] / np.maximum(margin * exposed[0] + exposed[1], 1e-300)
            score += events[0] - all_events * share
            variance += all_events * share * (1 - share) * (everyone > 1)
            at_risk = at_risk - events
        return np.asarray(score / np.sqrt(np.maximum(variance, 1e-300)))

    def _intervals(self) -> Floats:
        rates = (self.hazards + self.loss_hazard)[:, None]
        ends = np.minimum(self.accrual + self.follow_up, 25 / rates)
        times = -np.log1p(np.expm1(-rates * ends) * np.linspace(0, 1, INTERVALS + 1)) / rates
        closing = self.follow_up + np.linspace(0, self.accrual, INTERVALS)
        return np.union1d(times, np.minimum(closing, times.max()))

    def _entry(self, rank: Floats) -> Floats:
        """From the share of subjects who enter earlier."""
        ramp = min(self.ramp_up, self.accrual)
        at_full_rate = rank * (self.accrual - ramp / 2)
        return np.where(at_full_rate < ramp / 2, np.sqrt(2 * ramp * at_full_rate), at_full_rate + ramp / 2)

    def _entered(self, time: Floats) -> Floats:
        ranks = np.linspace(0, 1, 2001) ** 2
        return np.interp(time, self._entry(ranks), ranks) if self.accrual else np.ones(len(time))


def statistic(times: Floats, is_event: Bools, n: int, margin: float) -> Floats:
    """The score for a hazard ratio of ``margin``, over its standard error. A row is a trial, with n treated first."""
    order = np.argsort(-times, axis=1)
    is_treated, is_event = order < n, np.take_along_axis(is_event, order, axis=1)
    treated_at_risk = np.cumsum(is_treated, axis=1)
    controls_at_risk = np.arange(1, times.shape[1] + 1) - treated_at_risk
    share = margin * treated_at_risk / (margin * treated_at_risk + controls_at_risk)
    score = ((is_treated - share) * is_event).sum(axis=1)
    variance = (share * (1 - share) * is_event).sum(axis=1)
    return np.asarray(score / np.sqrt(np.maximum(variance, 1e-300)))


def _with_events(events: int, ratio: float, hazards: Floats) -> Cohorts:
    """Where only the events are known: a trial of four times as many subjects, which runs until it expects them."""
    n = int(np.ceil(4 * events / (1 + ratio)))
    cohorts = Cohorts((n, max(round(ratio * n), 1)), hazards, 0.0)
    length = optimize.brentq(lambda t: -np.expm1(-hazards * t) @ cohorts.sizes - events, 0, 1 / hazards.min())
    return replace(cohorts, follow_up=length)


def logrank(
    *,
    rng: Generator,
    count: int,
    n: int | None,
    n2: int | None,
    hazard_ratio: float,
    alpha: float,
    sides: int,
    sign: int,
    margin: float = 1.0,
    survival: float | None = None,
    time: float | None = None,
    median: float | None = None,
    hazard: float | None = None,
    accrual: float | None = None,
    ramp_up: float = 0.0,
    follow_up: float | None = None,
    loss: float = 0.0,
    loss_time: float | None = None,
    events: int = 0,
    ratio: float = 1.0,
) -> Trials:
    cumulative = -np.log(survival) if survival else np.inf
    control = np.log(2) / median if median else cumulative / time if time else hazard or 1.0
    hazards = control * np.array([hazard_ratio, 1])
    if n is None or n2 is None:
        cohorts = _with_events(events, ratio, hazards)
    elif follow_up is None:
        cohorts = Cohorts((n, n2), hazards, cumulative)
    else:
        loss_hazard = -np.log(1 - loss) / loss_time if loss_time else 0.0
        cohorts = Cohorts((n, n2), hazards, follow_up, accrual or 0.0, ramp_up, loss_hazard)
    total = sum(cohorts.sizes)
    if total > MOST_SUBJECTS:
        z = cohorts.by_interval(rng, count, margin)
    else:
        z = cohorts.by_subject(rng, max(count * SUBJECTS_A_TRIAL // max(total, SUBJECTS_A_TRIAL), 1), margin)
    return Trials((np.abs(z) if sides == 2 else sign * z) > stats.norm.isf(alpha / sides))


SIMULATIONS = matched({"logrank": logrank})
