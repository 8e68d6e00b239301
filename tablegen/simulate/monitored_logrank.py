"""Trials of the log-rank test with interim analyses. Each look is on the day of its last event."""

from collections.abc import Mapping
from dataclasses import replace
from inspect import signature
from typing import Any

import numpy as np
from numpy.random import Generator

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import Floats
from tablegen.simulate.logrank import SUBJECTS_A_TRIAL, Cohorts, cohorts_of, statistic
from tablegen.simulate.monitoring import Charter

MOST_SUBJECTS = 20_000
_AT_ONCE = 1 << 17


def _by_subject(rng: Generator, count: int, cohorts: Cohorts, events: list[int], margin: float) -> Floats:
    """A trial that never has the events of a look is analysed when nobody is left."""
    total, found = sum(cohorts.sizes), []
    step = max(_AT_ONCE // total, 1)
    for done in range(0, count, step):
        entry, event, lost = cohorts.draw(rng, min(step, count - done))
        seen_on = np.where(event < lost, entry + event, np.inf)
        days = np.sort(seen_on, axis=1)[:, np.minimum(events, total) - 1]
        days *= 1 + 1e-12  # those who are censored on that day were at risk of its event
        followed = np.minimum(event, lost)
        found.append(
            [
                statistic(
                    np.minimum(followed, day - entry), (seen_on <= day) & (event < lost), cohorts.sizes[0], margin
                )
                for day in days.T[:, :, None]
            ]
        )
    return np.concatenate(found, axis=1)


def _by_event(rng: Generator, count: int, cohorts: Cohorts, events: list[int], margin: float) -> Floats:
    """In a vast trial the events are rare or the effect is slight, so the groups at risk stay in their ratio."""
    (n, n2), (treated, control) = cohorts.sizes, cohorts.hazards
    share, null_share = (ratio * n / (ratio * n + n2) for ratio in (treated / control, margin))
    so_far = np.array(events)[:, None]
    in_first = rng.binomial(np.diff(so_far, axis=0, prepend=0), share, (len(events), count)).cumsum(axis=0)
    return np.asarray((in_first - so_far * null_share) / np.sqrt(so_far * null_share * (1 - null_share)))


def monitored(*, rng: Generator, count: int, sign: int, row: Mapping[str, Any]) -> Trials:
    cohorts = cohorts_of(*(row[name] for name in signature(cohorts_of).parameters))
    charter, margin = Charter.of(row), row["margin"]
    events, total = charter.sizes(row["events"]), sum(cohorts.sizes)
    run = _by_event if total > MOST_SUBJECTS else _by_subject
    if run is _by_subject:  # there are two sets of trials, and each is analysed several times
        count = max(count * SUBJECTS_A_TRIAL // (2 * max(total, SUBJECTS_A_TRIAL)), 2)
    null = replace(cohorts, hazards=cohorts.hazards[1] * np.array([margin, 1]))
    z, null_z = (sign * run(rng, count, each, events, margin) for each in (cohorts, null))
    fewer = row["events"] * min(cohorts.sizes) / total
    return charter.trials(z, null_z, roughness=0.6 / np.sqrt(fewer))


WITH_LOOKS = matched({"logrank": monitored})
