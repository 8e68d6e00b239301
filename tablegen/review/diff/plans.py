"""What an old plan achieves under new assumptions."""

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Bools, Floats
from tablegen.core.result import Result
from tablegen.core.solver import EXCEEDS_LEVEL
from tablegen.engine import Runner
from tablegen.engine.what_if import achieved, attempt


def old_sizes(old: Result, new: Result) -> dict[str, Floats]:
    """The evaluable sizes that old rows leave in new ones: where the dropout changed, what remains of the enrolment."""
    before, after = old.design.sizes, new.design.sizes
    if len(before.groups) != len(after.groups) or not after.groups or before.rule != after.rule:
        return {}
    pairs = list(zip(before.groups, after.groups, strict=True))
    evaluable = {part.name: old.numbers(part.name) for part in before.rule}
    evaluable |= {now.name: old.numbers(was.name) for was, now in pairs}
    is_same = np.all([old.numbers(name) == new.numbers(name) for name in _dropouts(old, new)], axis=0)
    if is_same.all():
        return evaluable | _larger_groups(old, new)
    enrolled = {now.name: old.numbers(names.enrolled(was.name)) for was, now in pairs}
    for rows, cells in new.request.parts():
        for name, left in after.remaining(cells, {name: size[rows] for name, size in enrolled.items()}).items():
            evaluable[name] = evaluable[name].copy()
            evaluable[name][rows] = np.where(is_same[rows], evaluable[name][rows], left)
    return evaluable | {name: count * is_same for name, count in _larger_groups(old, new).items()}


def under_new(old: Result, new: Result) -> Floats:
    """What the plans of old rows achieve under the assumptions of the new rows beside them."""
    sizes = old_sizes(old, new)
    return achieved(new.study(sizes), Runner()) if sizes else np.full(len(new.rows), np.nan)


def exceeds_level(old: Result, new: Result) -> Bools:
    """Whether the decision rules of old rows reject too often under the null hypotheses and levels of the new."""
    found = np.zeros(len(new.rows), dtype=bool)
    if new.design.sizes.rule and (sizes := old_sizes(old, new)):
        rows, result = attempt(new.study(sizes), Runner())
        found[rows] = result.rows[names.NOTE] == EXCEEDS_LEVEL
    return found


def misses(new: Result, found: Floats) -> Bools:
    """Whether these powers or widths miss the rows' targets."""
    target = new.design.target
    if target not in new.inputs:
        return np.zeros(len(new.rows), dtype=bool)
    return found > new.numbers(target) if new.design.inputs[target].at_most else found < new.numbers(target)


def _dropouts(old: Result, new: Result) -> list[str]:
    return [
        name
        for name in (names.DROPOUT, names.CONTROL_DROPOUT)
        if name in old.design.inputs and name in new.design.inputs
    ]


def _larger_groups(old: Result, new: Result) -> dict[str, Floats]:
    if names.LARGER_GROUPS not in new.design.quantities:
        return {}
    return {names.LARGER_GROUPS: np.nan_to_num(old.numbers(names.LARGER_GROUPS))}
