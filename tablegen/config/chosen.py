"""The planned scenario: the one cell that ``chosen`` picks."""

from tablegen.config.spec import Grid, Group
from tablegen.config.values import Mistake, normal, read_value
from tablegen.designs.record import Design
from tablegen.designs.vocabulary import parameters
from tablegen.errors import unknown


def read_chosen(grid: Grid, mistakes: list[Mistake]) -> tuple[str, int] | None:
    if "chosen" not in grid.keys:
        return None
    found: list[Mistake] = []
    choice = {normal(key): value for key, value in grid.keys["chosen"].items()}
    group = _group(grid, choice.pop("group", None), found)
    positions = _positions(group, choice, found) if group else {}
    if group:
        found += map(Mistake, unstated(group))
    mistakes += [Mistake(f"chosen: {mistake.message}", ("chosen", *mistake.path)) for mistake in found]
    return (group.name, group.row(positions)) if group and not found else None


def unstated(group: Group) -> list[str]:
    """What a protocol must not leave to a default."""
    record, written = group.request.record, group.request.written
    if not isinstance(record, Design):
        return [f"{record.name} is a look-up table, which plans no study."]
    messages, known = [], parameters(record)
    if "definition" in known and "definition" not in written and written.get("k") != (1,):
        messages.append(
            "with several arms, write definition out in the grid: it can change the size twofold. "
            f"Allowed: {', '.join(known['definition'].words)}."
        )
    if "margin" in written and "direction" not in written:
        messages.append("with a margin, write direction out in the grid: upper if higher is better, or lower.")
    return messages


def _group(grid: Grid, name: object, found: list[Mistake]) -> Group | None:
    groups = {group.name: group for group in grid.groups}
    if name is None and len(groups) == 1:
        return grid.groups[0]
    if name is None:
        found.append(Mistake(f"group is missing. Allowed: {', '.join(groups)}."))
    elif str(name) not in groups:
        found.append(Mistake(unknown("column group", str(name), filter(None, groups)), ("group",)))
    return groups.get(str(name))


def _positions(group: Group, choice: dict[str, object], found: list[Mistake]) -> dict[str, int]:
    written, positions = group.request.written, {}

    def listed(name: str) -> str:
        values = [f"{value:.12g}" if isinstance(value, float) else str(value) for value in written[name][:21]]
        return ", ".join(values[:20] + ["…"] * len(values[20:]))

    for name, raw in choice.items():
        try:
            if name not in written:
                raise Mistake(unknown("grid parameter", name, written))
            value = read_value(parameters(group.request.record)[name], raw)
            if value not in (values := list(written[name])):
                raise Mistake(f"{name} {raw} is not in the grid, which has {listed(name)}.")
            positions[name] = values.index(value)
        except Mistake as mistake:
            found.append(mistake.under(name))
    for name in group.request.axes:
        if name not in choice:
            found.append(Mistake(f"{name} is missing, so more than one cell fits. Choose one of {listed(name)}."))
    return positions
