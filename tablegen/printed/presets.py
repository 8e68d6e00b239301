"""Constants from a config's table, for what a printed table does not state."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from tablegen.config.spec import Grid
from tablegen.config.values import Mistake
from tablegen.designs.record import Record, Value
from tablegen.designs.vocabulary import parameters


@dataclass(frozen=True)
class Preset:
    """One column group."""

    group: str
    design: str
    constants: Mapping[str, Value]
    axes: tuple[str, ...] = ()
    solved: str = ""


def presets(grid: Grid) -> list[Preset]:
    found = []
    for group in grid.groups:
        request = group.request
        single = {name: axis for name, axis in request.written.items() if len(axis) == 1}
        constants = {name: axis[0] if isinstance(axis, tuple) else float(axis[0]) for name, axis in single.items()}
        found.append(Preset(group.name, request.record.name, constants, request.axes, request.solved))
    return found


def fitting(groups: Sequence[Preset], record: Record, stated: Mapping[str, Value]) -> Preset:
    """The column group that a row belongs to. For a design that none has, the constants that all share."""
    known = parameters(record)
    own = [group for group in groups if group.design == record.name]
    if not own:
        first = groups[0].constants if groups else {}
        shared = {name for name in first if all(group.constants.get(name) == first[name] for group in groups)}
        return Preset("", record.name, {name: first[name] for name in first if name in shared and name in known})

    def conflicts(group: Preset) -> int:
        fixed = (name for name in stated if name not in group.axes)
        return sum(group.constants.get(name, known[name].default) != stated[name] for name in fixed)

    best = [group for group in own if conflicts(group) == min(map(conflicts, own))]
    open_ = {name for group in best for name in group.constants if name not in stated}
    if differing := sorted(name for name in open_ if len({group.constants.get(name) for group in best}) > 1):
        names = " or ".join(f"'{group.group}'" for group in best)
        raise Mistake(f"this may belong to the column group {names}. State {' and '.join(differing)}.")
    return best[0]


def inherited(preset: Preset, record: Record, given: Mapping[str, Value], results: Collection[str]) -> dict[str, Value]:
    """The group's constants that a row neither states nor rules out."""
    known = parameters(record)
    stated = {*given, *results, *(other for name in given for other in known[name].excludes)}
    if lacking := [name for name in preset.axes if name not in stated]:
        raise Mistake(f"the config's table has several values of {' and '.join(lacking)}. State which is meant.")
    kept = (name for name in preset.constants if name not in stated and not given.keys() & known[name].excludes)
    return {name: preset.constants[name] for name in kept}
