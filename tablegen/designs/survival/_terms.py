"""The ways to state a survival trial, and the conditions among them."""

from dataclasses import replace

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats, in_decimal
from tablegen.core.common import ENROLMENT, LARGEST_GROUP, count
from tablegen.core.design import Check
from tablegen.core.quantity import Domain, Form, Kind, MustState, Quantity, Role, Unit, where_written
from tablegen.designs import vocabulary as v
from tablegen.designs.survival._course import Survival
from tablegen.numerics.event_times import mean_wait

HAZARD_RATIOS = Domain(1e-4, 1e4, "[]")
_POSITIVE, _FROM_ZERO = Domain(1e-12, 1e12, "[]"), Domain(0, 1e12, "[]")


def _time(name: str, domain: Domain = _POSITIVE) -> Quantity:
    return where_written(Quantity(name, domain=domain, unit=Unit.TIME))


def _quotient(below: Floats, above: Floats) -> Floats:
    return in_decimal(above / below, above / below)


def _ratio_of_survival(survival1: Floats, survival: Floats) -> Floats:
    return np.asarray(np.log(survival1) / np.log(survival))


def _follow_up(mean: Floats, accrual: Floats, ramp_up: Floats) -> Floats:
    return in_decimal(mean - mean_wait(accrual, ramp_up), mean)


_TREATMENT_FORMS = (
    Form(_time("median1"), _quotient, _quotient, ("median",), rises=False),
    Form(
        Quantity("survival1", Kind.SHARE, v.PROBABILITY),
        _ratio_of_survival,
        lambda hazard_ratio, survival: survival**hazard_ratio,
        ("survival",),
        rises=False,
    ),
    Form(
        Quantity("risk1", Kind.SHARE, v.PROBABILITY),
        lambda risk1, survival: _ratio_of_survival(in_decimal(1 - risk1, 1), survival),
        lambda hazard_ratio, survival: 1 - survival**hazard_ratio,
        ("survival",),
    ),
)
_RISK = v.complement(Quantity("risk", Kind.SHARE, Domain(0, 1, "(]")))
_MEAN_FOLLOW_UP = Form(
    _time("mean_follow_up"),
    _follow_up,
    lambda follow_up, accrual, ramp_up: follow_up + mean_wait(accrual, ramp_up),
    ("accrual", "ramp_up"),
)

EVENTS = Quantity("events", Kind.WHOLE, Domain(1, LARGEST_GROUP, "[]"), role=Role.SIZE, headline=True)
ACCRUAL = replace(_time("accrual"), brought_by=("accrual", "accrual_rate"), headline=True)
INPUTS = (
    Quantity("hazard_ratio", domain=HAZARD_RATIOS, role=Role.EFFECT, forms=_TREATMENT_FORMS),
    where_written(Quantity("margin", domain=HAZARD_RATIOS, default=1.0, unsaid=1)),
    Quantity("survival", Kind.SHARE, Domain(0, 1, "[)"), default=0.0, forms=(_RISK,), stands_in=True, varies=True),
    _time("time"),
    replace(_time("median"), excludes=("survival", "time", "hazard"), varies=True),
    replace(_time("hazard"), unit=Unit.RATE, excludes=("survival", "time"), varies=True),
    ACCRUAL,
    replace(_time("accrual_rate"), unit=Unit.RATE, excludes=("accrual",)),
    replace(_time("ramp_up", _FROM_ZERO), default=0.0, unsaid=0),
    replace(_time("follow_up", _FROM_ZERO), forms=(_MEAN_FOLLOW_UP,), brought_by=("follow_up", "mean_follow_up")),
    where_written(Quantity("loss", Kind.SHARE, Domain(0, 0.99, "[]"), default=0.0, unsaid=0, in_percent=True)),
    _time("loss_time"),
    v.ALPHA,
    v.SIDES,
    replace(
        v.DIRECTION,
        must_state=MustState(
            "with a margin, write direction out in the grid: lower if a lower hazard is better, or upper.",
            beside="margin",
            unless=("margin", 1),
        ),
    ),
    v.POWER,
    replace(v.N, excludes=("events",)),
    EVENTS,
    v.RATIO,
    replace(v.N2, excludes=(*v.N2.excludes, "events")),
)
N_NEEDED = replace(count("n_needed"), brought_by=(names.solving("follow_up"), names.solving("accrual")))
OUTPUTS = (EVENTS, ACCRUAL, replace(ACCRUAL, name="duration"), N_NEEDED)


def _has(x: Survival, name: str) -> bool:
    return name in (*x.stated, x.solved)


def _needs_scale(name: str) -> Check[Survival]:
    message = "it needs the control's curve in time. Give median or hazard; or time, beside survival or risk."
    return Check(name, lambda x: _has(x, name) and not x.is_timed, message)


CHECKS: tuple[Check[Survival], ...] = (
    *map(_needs_scale, ("accrual", "accrual_rate", "follow_up", "loss_time")),
    Check("time", lambda x: x.time is not None and not _has(x, "survival"), "give the survival or the risk by then."),
    Check(
        "survival",
        lambda x: x.time is not None and _has(x, "survival") and x.survival == 0,
        "with time it must be above 0, since an exponential curve never gets there.",
    ),
    Check(
        "follow_up",
        lambda x: x.is_timed and x.follow_up is None,
        "a curve in time needs it. Give the time from the last entry to the analysis, with accrual or accrual_rate; "
        "or give it alone, if every subject is followed for that long.",
    ),
    Check(
        "follow_up",
        lambda x: not x.is_staggered and x.follow_up == 0,
        "with 0 nobody is observed at all. Give a longer one, or give accrual or accrual_rate too.",
    ),
    Check("ramp_up", lambda x: (x.ramp_up > 0) & (not x.is_staggered), "it needs accrual or accrual_rate."),
    Check(
        "ramp_up",
        lambda x: x.accrual is not None and x.ramp_up > x.accrual,
        "{ramp_up} is longer than the accrual of {accrual}, of which it is the first part.",
    ),
    Check(
        "loss", lambda x: (x.loss > 0) & (x.loss_time is None), "give loss_time too: the time by which they are lost."
    ),
    Check(
        "loss_time",
        lambda x: x.loss_time is not None and "loss" not in x.stated,
        "give loss too: the share that is lost to follow-up by then.",
    ),
    Check("margin", lambda x: (x.margin != 1) & (x.sides != 1), "a margin needs sides: 1."),
    Check(
        "margin",
        lambda x: (x.margin != 1) & (not _has(x, names.ALPHA)),
        "with a margin, write alpha out: 0.025 is usual, and the default of 0.05 would double it.",
    ),
    Check(
        "events",
        lambda x: x.given_events is not None and x.solved in ("survival", "accrual", "follow_up"),
        "they settle the power, whatever {solved} is. To solve for that, give n or total in their place.",
    ),
    Check(
        "events",
        lambda x: x.given_events is not None and x.method == "moments",
        "the method moments works from the sizes. Give n or total in their place, or use another method.",
    ),
    Check(
        "events",
        lambda x: not x.has_curve and x.method == "lachin-foulkes",
        "the method lachin-foulkes needs the control's curve too. Give one, or use schoenfeld or freedman.",
    ),
    Check(
        "events",
        lambda x: not x.has_curve and (x.dropout > 0) | (not x.stated.isdisjoint(set(ENROLMENT) - {names.DROPOUT})),
        "without the control's curve they give no sizes, and so no numbers to enrol. Give a curve too.",
    ),
)
