"""Looks at numbers of events: when they are expected, and the hazard ratios at their bounds."""

from typing import cast

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats
from tablegen.core.details import Plot
from tablegen.designs.interim._looks import Looks
from tablegen.designs.survival._course import Survival
from tablegen.designs.survival._length import course_plots


def observed(x: Survival, z: Floats) -> Floats:
    """By Schoenfeld's variance of the log hazard ratio, whichever method gives the power."""
    assert x.events is not None
    return np.asarray(x.margin * np.exp(x.sign * z * (1 + x.allocation) / np.sqrt(x.allocation * x.events)))


def _events_expected(x: Survival) -> Floats:
    """Events that were rounded up would be expected a little after the analysis that was planned."""
    assert x.events is not None
    return (x.events if x.given_events is not None else np.minimum(x.events, x.expected_events()))[:, None]


def progress(x: Survival, fractions: Floats, under_null: bool) -> dict[str, Floats]:
    """A look waits for its events, however long they take. Without accrual, everyone has entered before the first."""
    assert x.events is not None
    entered = np.repeat((x.n + x.n2)[:, None], len(fractions), axis=1)
    if x.is_staggered:
        course, events = x.under_null() if under_null else x, _events_expected(x) * fractions
        cells, looks = np.nonzero(events < course.events_by(x.accrual_time[:, None]))
        still_entering = course.take(cells)
        entered[cells, looks] = still_entering.subjects_by(still_entering.time_of(events[cells, looks, None]))[:, 0]
    return {"events": x.events[:, None] * fractions, names.TOTAL: entered}


def look_times(x: Survival, fractions: Floats) -> Floats | None:
    """Of one cell, under the assumed effect."""
    return x.time_of(_events_expected(x) * fractions)[0] if x.is_staggered else None


def plots_with_looks(x: Survival) -> list[Plot]:
    looks = cast(Looks, x)
    return course_plots(x, look_times(x, np.array(looks.fractions)) if looks.count > 1 else None)
