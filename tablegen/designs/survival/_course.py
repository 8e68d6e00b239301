"""The course of a survival trial: the control's curve, entry, follow-up and losses; and the events that they give."""

from dataclasses import replace

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.designs import _parts as parts
from tablegen.numerics import event_times
from tablegen.numerics.observation import Observation, share_entered

_TINY = 1e-300


class Survival(parts.Sided, parts.TwoGroups):
    """The functions of a time or of a number of events take a row for each cell, with any number of columns."""

    hazard_ratio: Floats
    margin: Floats
    survival: Floats | None
    time: Floats | None
    median: Floats | None
    hazard: Floats | None
    accrual: Floats | None
    accrual_rate: Floats | None
    ramp_up: Floats
    follow_up: Floats | None
    loss: Floats
    loss_time: Floats | None
    events: Floats | None
    dropout: Floats

    @property
    def is_timed(self) -> bool:
        """Whether the control's curve is known at all times, and not only at the end of a common follow-up."""
        return not (self.median is None and self.hazard is None and self.time is None)

    @property
    def is_staggered(self) -> bool:
        return not (self.accrual is None and self.accrual_rate is None)

    @property
    def given_events(self) -> Floats | None:
        """The events, where they stand in place of n."""
        return self.events if "events" in self.stated else None

    @property
    def has_curve(self) -> bool:
        return self.is_timed or (self.survival is not None and (self.given_events is None or "survival" in self.stated))

    @property
    def allocation(self) -> Floats | float:
        """n2 / n."""
        return self.n2 / self.n if self.given_events is None else parts.starting_ratio(self)

    @property
    def control_hazard(self) -> Floats:
        """Without a scale of time, time is counted in the control's mean times to the event."""
        if self.median is not None:
            return np.asarray(np.log(2) / self.median)
        if self.time is not None and self.survival is not None:
            return np.asarray(np.maximum(-np.log(np.maximum(self.survival, _TINY)), 1e-100) / self.time)
        return np.ones_like(self.alpha) if self.hazard is None else self.hazard

    @property
    def accrual_time(self) -> Floats:
        if self.accrual_rate is not None:
            return event_times.accrual_at_rate(self.n + self.n2, self.accrual_rate, self.ramp_up)
        return np.zeros_like(self.alpha) if self.accrual is None else self.accrual

    @property
    def observation(self) -> Observation:
        if self.follow_up is None:
            assert self.survival is not None
            with np.errstate(divide="ignore"):
                return Observation(follow_up=-np.log(self.survival))
        loss_hazard = 0.0 if self.loss_time is None else -np.log1p(-self.loss) / self.loss_time
        return Observation(self.follow_up, self.accrual_time, self.ramp_up, loss_hazard)

    def event_shares(self) -> tuple[Floats, Floats]:
        """The chance that a subject's event is seen by the analysis, under treatment and under control."""
        if self.follow_up is None:
            assert self.survival is not None
            with np.errstate(divide="ignore"):
                return -np.expm1(self.hazard_ratio * np.log(self.survival)), 1 - self.survival
        hazard, observation = self.control_hazard, self.observation
        treated = event_times.event_share(self.hazard_ratio * hazard, observation)
        return treated, event_times.event_share(hazard, observation)

    def expected_events(self) -> Floats:
        """In both groups, by the analysis."""
        treated, control = self.event_shares()
        return self.n * treated + self.n2 * control

    def information(self) -> Floats:
        """The events on which the power rests: those given, or else those expected."""
        return self.expected_events() if self.given_events is None else self.given_events

    def under_null(self) -> "Survival":
        """With the control's curve as it is, and the hazard ratio of the null hypothesis."""
        return replace(self, hazard_ratio=self.margin)

    def subjects_by(self, time: Floats) -> Floats:
        """The subjects expected to have entered by a time since the first entry."""
        entered = share_entered(time, self.accrual_time[:, None], self.ramp_up[:, None])
        return (self.n + self.n2)[:, None] * entered

    def events_by(self, time: Floats) -> Floats:
        """The events expected by a time since the first entry."""
        return event_times.events_by(time, *self._by_row())

    def time_of(self, events: Floats) -> Floats:
        """The time since the first entry at which so many events are expected. It is infinite if they never are."""
        return event_times.time_of(events, *self._by_row())

    def _by_row(self) -> tuple[list[event_times.Cohort], Observation]:
        hazard = self.control_hazard[:, None]
        cohorts = [(self.n[:, None], self.hazard_ratio[:, None] * hazard), (self.n2[:, None], hazard)]
        return cohorts, Observation(*(np.reshape(field, (-1, 1)) for field in self.observation))
