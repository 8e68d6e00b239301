"""A table's or a figure's design, grid and column groups."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tablegen import designs
from tablegen.config.parameters import MISNOMERS, read_request
from tablegen.config.request import Request
from tablegen.config.spec import Grid, Group
from tablegen.config.values import Axis, Mistake, Path, normal
from tablegen.designs.record import Record
from tablegen.designs.vocabulary import parameters
from tablegen.errors import InputError, unknown


def read_grid(keys: Mapping[str, Any], mistakes: list[Mistake], most: int) -> Grid | None:
    found: list[Mistake] = []
    shared = {_name(key): value for key, value in keys.get("grid", {}).items()}
    compare = {
        name: {_name(key): value for key, value in (own or {}).items()}
        for name, own in (keys.get("compare") or {"": {}}).items()
    }
    records = {name: _record(keys, name, own, found) for name, own in compare.items()}
    known = dict.fromkeys(name for record in records.values() if record for name in parameters(record))
    groups: list[Group | None] = []
    for name, record in records.items():
        if sum(group.request.size for group in filter(None, groups)) > most:
            found.append(Mistake(f"together the column groups pass the limit of {most:,} cells.", ("compare",)))
            break
        if record:
            # A name that no group has stays in, to be reported.
            ignored = tuple(
                key for key in shared if key not in parameters(record) and (key in known or None in records.values())
            )
            usable = {key: value for key, value in shared.items() if key not in ignored}
            groups.append(_group(name, record, usable, compare[name], ignored, found, most))
    mistakes += [_widened(mistake, shared, known) for mistake in found]
    if found:
        return None
    return _grid(keys, shared, compare, tuple(group for group in groups if group), mistakes)


def _name(key: str) -> str:
    return key if key == "N" else normal(key)


def _widened(mistake: Mistake, shared: Mapping[str, Any], known: Mapping[str, None]) -> Mistake:
    """For a grid parameter that no group has, the message lists those of all groups."""
    if len(mistake.path) == 2 and mistake.path[0] == "grid" and mistake.path[1] in shared.keys() - {*known, *MISNOMERS}:
        return Mistake(unknown("parameter", str(mistake.path[1]), known), mistake.path)
    return mistake


def _record(keys: Mapping[str, Any], group: str, own: Mapping[str, Any], found: list[Mistake]) -> Record | None:
    name = own.get("design") or keys.get("design")
    try:
        if name is None:
            raise InputError(f"a design is missing. Allowed: {', '.join(designs.names())}.")
        return designs.find(str(name))
    except InputError as error:
        found.append(Mistake(str(error), ("compare", group, "design") if own.get("design") else ("design",)))
        return None


def _group(
    name: str,
    record: Record,
    shared: Mapping[str, Any],
    own: Mapping[str, Any],
    ignored: tuple[str, ...],
    found: list[Mistake],
    most: int,
) -> Group | None:
    """A blank in ``own`` takes a parameter out of the group."""
    raw = {key: value for key, value in {**shared, **own}.items() if own.get(key, "") is not None}
    if "design" in own:
        raw.pop("design", None)
    wrong: list[Mistake] = []
    request = read_request(record, raw, wrong, most=most)
    if request:
        wrong += _unfit_axes(request, own)
    for mistake in wrong:
        inherited = not name or (mistake.path and mistake.path[0] not in own)
        where: Path = ("grid",) if inherited else ("compare", name)
        found.append(mistake.under(*where))
    return Group(name, request, ignored) if request else None


def _unfit_axes(request: Request, own: Mapping[str, Any]) -> Iterator[Mistake]:
    for key in request.axes:
        axis = request.written[key]
        if key in own:
            yield Mistake(f"{key}: a column group takes one value. Put a list in the grid.", (key,))
        elif len(np.unique(axis) if isinstance(axis, np.ndarray) else set(axis)) < len(axis):
            yield Mistake(f"{key}: {Counter(list(axis)).most_common(1)[0][0]} is listed twice.", (key,))


def _grid(
    keys: Mapping[str, Any],
    shared: Mapping[str, Any],
    compare: Mapping[str, Mapping[str, Any]],
    groups: tuple[Group, ...],
    mistakes: list[Mistake],
) -> Grid | None:
    values: dict[str, Axis] = {}
    for name in shared:
        users = [group for group in groups if name in group.request.written and name not in compare[group.name]]
        if not users:
            mistakes.append(Mistake(f"{name}: every column group overrides or lacks it.", ("grid", name)))
            return None
        values[name] = users[0].request.written[name]
    resolved = {**keys, "grid": {name: _plain(axis) for name, axis in values.items()}}
    if keys.get("compare"):
        resolved["compare"] = {group.name: _overrides(group, compare[group.name]) for group in groups}
    return Grid(keys["id"], resolved, groups, values)


def _overrides(group: Group, own: Mapping[str, Any]) -> dict[str, Any]:
    written = group.request.written
    return {key: _plain(written[key]) if key in written else value and normal(value) for key, value in own.items()}


def _plain(axis: Axis) -> Any:
    """JSON data that reads back as the same values."""
    values = ["inf" if value == math.inf else value for value in (axis if isinstance(axis, tuple) else axis.tolist())]
    return values[0] if len(values) == 1 else values
