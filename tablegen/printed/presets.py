"""Constants from a config's table, for what a printed table does not state."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tablegen.config.mistakes import Mistake
from tablegen.config.spec import Grid
from tablegen.core.design import Design
from tablegen.core.quantity import Value


@dataclass(frozen=True)
class Preset:
    """One column group."""

    group: str
    design: str
    constants: Mapping[str, Value]
    axes: tuple[str, ...] = ()
    answer: str = ""


def presets(grid: Grid) -> list[Preset]:
    found = []
    for group in grid.groups:
        request = group.request
        single = {name: axis for name, axis in request.written.items() if len(axis) == 1}
        constants = {name: axis[0] if isinstance(axis, tuple) else float(axis[0]) for name, axis in single.items()}
        found.append(Preset(group.name, request.design.name, constants, request.axes, request.answer))
    return found


def fitting(groups: Sequence[Preset], design: Design[Any], stated: Mapping[str, Value]) -> Preset:
    """The column group that a row belongs to. For a design that none has, the constants that all share."""
    known = design.parameters
    own = [group for group in groups if group.design == design.name]
    if not own:
        first = groups[0].constants if groups else {}
        shared = {name for name in first if all(group.constants.get(name) == first[name] for group in groups)}
        return Preset("", design.name, {name: first[name] for name in first if name in shared and name in known})

    def conflicts(group: Preset) -> int:
        fixed = (name for name in stated if name not in group.axes)
        return sum(group.constants.get(name, known[name].default) != stated[name] for name in fixed)

    best = [group for group in own if conflicts(group) == min(map(conflicts, own))]
    open_ = {name for group in best for name in group.constants if name not in stated}
    if differing := sorted(name for name in open_ if len({group.constants.get(name) for group in best}) > 1):
        names = " or ".join(f"'{group.group}'" for group in best)
        raise Mistake(f"this may belong to the column group {names}. State {' and '.join(differing)}.")
    return best[0]


def inherited(
    preset: Preset, design: Design[Any], given: Mapping[str, Value], results: Collection[str]
) -> dict[str, Value]:
    """The group's constants that a row neither states nor rules out."""

    def is_settled(name: str) -> bool:
        """Whether the row has this input in some form, or one that excludes it."""
        inputs = set(design.stands_for(name))
        is_printed = any(
            inputs.intersection(design.stands_for(other)) for other in (*given, *results) if states_an_input(other)
        )
        return is_printed or any(design.excludes(name, other) for other in given)

    def states_an_input(column: str) -> bool:
        """A printed total or enrolment is a result of n, unless the row gives it."""
        return column in given or column not in design.sizes.forms or column in preset.constants

    if lacking := [name for name in preset.axes if not is_settled(name)]:
        raise Mistake(f"the config's table has several values of {' and '.join(lacking)}. State which is meant.")
    return {name: value for name, value in preset.constants.items() if not is_settled(name)}
