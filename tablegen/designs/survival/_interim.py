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


def progress(x: Survival, fractions: Floats, under_null: bool) -> dict[str, Floats]:
    """A look waits for its events, however long they take. Without accrual, everyone has entered before the first."""
    assert x.events is not None
    counts = {"events": x.events[:, None] * fractions, names.TOTAL: (x.n + x.n2)[:, None] + 0 * fractions}
    if not x.is_staggered:
        return counts
    # Events that were rounded up would be expected a little after the analysis that was planned.
    final = x.events if x.given_events is not None else np.minimum(x.events, x.expected_events())
    course = x.under_null() if under_null else x
    time = course.time_of(final[:, None] * fractions)
    return counts | {names.TOTAL: course.subjects_by(time), "time": time}


def plots_with_looks(x: Survival) -> list[Plot]:
    looks = cast(Looks, x)
    if looks.count == 1 or not x.is_staggered:
        return course_plots(x)
    return course_plots(x, progress(x, np.array(looks.fractions), under_null=False)["time"][0])
