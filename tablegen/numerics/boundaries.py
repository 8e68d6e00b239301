"""The bounds of a group sequential test, from the rules that define them."""

from dataclasses import dataclass, replace

import numpy as np

from tablegen.numerics import Floats, Ints
from tablegen.numerics.crossings import Boundaries
from tablegen.numerics.distinct import distinct, memory_of
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.score_paths import Paths
from tablegen.numerics.secant import secant_root
from tablegen.numerics.spending import SPENDING

SHAPES = {"obf": 0.0, "pocock": 0.5, "wang-tsiatis": None}
"""The exponent Δ in the bounds C t^(Δ − ½) of Wang and Tsiatis (1987), unless it is a parameter."""
HIGHEST, LOWEST = 8.0, -6.0
"""An interim bound beyond these is no bound. What it would have spent, under 1e-15 or 1e-9, goes to the next look."""
_TOP, _BOTTOM = 10.0, -6.5
"""Where there is no bound, the nodes end at these values of z. Under 1e-9 of all trials come back from beyond them."""


@dataclass(frozen=True)
class Schedule:
    """What cells must share to be computed together."""

    timing: tuple[float, ...]
    sides: int
    efficacy: str | tuple[float, ...]
    """A spending function, a shape, or a z for each interim look."""
    futility: str | tuple[float, ...]
    """A spending function, or a z for each interim look."""
    efficacy_at: tuple[bool, ...]
    """For each interim look, whether the trial may stop there."""
    futility_at: tuple[bool, ...]
    binding: bool


@dataclass(frozen=True)
class _Side:
    """One boundary of some designs. Where ``z`` is NaN, it is to follow from what is ``spent`` by that look."""

    z: Floats
    spent: Floats

    def take(self, rows: Ints) -> "_Side":
        return _Side(self.z[rows], self.spent[rows])


def boundaries(schedule: Schedule, alpha: Floats, gamma: Floats, power: Floats, futility_gamma: Floats) -> Boundaries:
    """For each cell. Each distinct design is computed once, so an argument that has no say should be constant."""
    cases, which = distinct(alpha, gamma, power, futility_gamma)
    memory: dict[Schedule, tuple[list[Floats], Boundaries]] = memory_of(boundaries)
    if schedule in memory:  # a search comes back with the same cells, or with some of them
        known, found = memory[schedule]
        merged, places = distinct(*map(np.concatenate, zip(known, cases, strict=True)))
        if len(merged[0]) == len(known[0]):
            return replace(found, which=places[len(known[0]) :][which])
    found = _computed(schedule, *cases)
    memory[schedule] = cases, found
    return replace(found, which=which)


def _computed(schedule: Schedule, alpha: Floats, gamma: Floats, power: Floats, futility_gamma: Floats) -> Boundaries:
    tail = alpha / schedule.sides
    lower = _side(schedule, schedule.futility, schedule.futility_at, 1 - power, futility_gamma, -np.inf)
    if schedule.binding or not any(schedule.futility_at):
        return _with_efficacy(schedule, tail, gamma, lower)
    # The efficacy bounds must keep the level even if the trial never stops for futility.
    (alpha, gamma), which = distinct(alpha, gamma)
    never = replace(schedule, futility=(-np.inf,) * len(schedule.futility_at), binding=True)
    z = _computed(never, alpha, gamma, alpha, gamma).efficacy[which]
    return _with_futility(schedule, _Side(z, np.broadcast_to(tail[:, None], z.shape)), lower)


def _side(
    schedule: Schedule, rule: str | tuple[float, ...], at: tuple[bool, ...], total: Floats, gamma: Floats, never: float
) -> _Side:
    shape = (len(total), len(schedule.timing))
    z, spent = np.full(shape, np.nan), np.repeat(total[:, None], shape[1], axis=1)
    if isinstance(rule, tuple):
        z[:, :-1] = rule
    elif rule in SPENDING:
        spent[:, :-1] = SPENDING[rule](total[:, None], gamma[:, None], np.array(schedule.timing[:-1]))
    z[:, :-1] = np.where(at, z[:, :-1], never)
    return _Side(z, spent)


def _with_efficacy(schedule: Schedule, tail: Floats, gamma: Floats, lower: _Side) -> Boundaries:
    upper = _side(schedule, schedule.efficacy, schedule.efficacy_at, tail, gamma, np.inf)
    if isinstance(schedule.efficacy, tuple) or schedule.efficacy in SPENDING:
        return _with_futility(schedule, upper, lower)
    exponent = gamma if SHAPES[schedule.efficacy] is None else np.full(len(tail), SHAPES[schedule.efficacy])
    shape = np.exp((exponent[:, None] - 0.5) * np.log(schedule.timing))

    def scaled(rows: Ints, constant: Floats) -> Boundaries:
        z = np.where(np.isnan(upper.z[rows]), constant[:, None] * shape[rows], np.inf)
        return _with_futility(schedule, _Side(z, upper.spent[rows]), lower.take(rows))

    def surplus(rows: Ints, constant: Floats) -> Floats:
        level = scaled(rows, constant).null_stops().power
        return np.asarray(z_upper(level / schedule.sides) - z_upper(tail[rows]))

    return scaled(np.arange(len(tail)), secant_root(surplus, z_upper(tail) + 0.1))


def _with_futility(schedule: Schedule, upper: _Side, lower: _Side) -> Boundaries:
    """Bounds that spend β move with the drift. It is sought at which the two boundaries meet at the last look."""
    if isinstance(schedule.futility, tuple):
        return _walk(schedule, upper, lower, np.zeros(len(upper.z)))[0]

    def surplus(rows: Ints, drift: Floats) -> Floats:
        found, left = _walk(schedule, upper.take(rows), lower.take(rows), drift)
        last = found.arriving[-1].drifting(drift, 1).below(found.efficacy[:, -1], 1)
        return np.asarray(z_upper(np.minimum(last, 1)) - z_upper(left))

    start = 1.03 * (z_upper(upper.spent[:, -1]) + z_upper(lower.spent[:, -1]))
    return _walk(schedule, upper, lower, secant_root(surplus, start))[0]


def _walk(schedule: Schedule, upper: _Side, lower: _Side, drift: Floats) -> tuple[Boundaries, Floats]:
    """Settles the bounds look by look. It also gives the β that is left for the last."""
    timing, high, low = schedule.timing, upper.z.copy(), lower.z.copy()
    arriving = [Paths.at_start(len(drift))]
    alpha_used, beta_used = np.zeros((2, len(drift)))
    for look, at in enumerate(timing):
        paths, is_sought = arriving[-1], _are_sought(high[:, look])
        if is_sought:
            high[:, look] = paths.bound(upper.spent[:, look] - alpha_used, at)
        if at == 1:
            break
        high[high[:, look] > HIGHEST, look] = np.inf
        if is_sought:
            alpha_used = np.where(high[:, look] < np.inf, upper.spent[:, look], alpha_used)
        elif _are_sought(high[:, -1]):
            alpha_used = alpha_used + paths.above(high[:, look], at)
        if _are_sought(low[:, look]):
            falling = paths.drifting(drift, at).mirrored()
            z = -falling.bound(lower.spent[:, look] - beta_used, at, mean=-drift * np.sqrt(at))
            low[:, look] = np.where(z < LOWEST, -np.inf, np.minimum(z, high[:, look]))
            beta_used = np.where(z < LOWEST, beta_used, lower.spent[:, look])
        top = np.clip(high[:, look], -_TOP, _TOP)
        bottom = -top if schedule.sides == 2 else np.clip(low[:, look], _BOTTOM, _TOP)
        arriving.append(paths.between(bottom, top, at, timing[look + 1]))
    low[:, -1] = high[:, -1]
    found = Boundaries(timing, schedule.sides, high, low, tuple(arriving), np.arange(len(drift)))
    return found, lower.spent[:, -1] - beta_used


def _are_sought(z: Floats) -> bool:
    return bool(np.isnan(z).any())
