"""What differs between two builds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tablegen.core.result import Build, Result, plain_row
from tablegen.review.diff.details import DetailChange, detail_changes
from tablegen.review.diff.matches import Match

_COMPUTED = {"id", "design", "grid", "where", "compare", "chosen"}
"""An entry's keys whose changes show in the results. The others are wording and layout."""


@dataclass(frozen=True)
class Choice:
    """One table's planned scenario before and after; either may be missing."""

    table: str
    old: Result | None
    new: Result | None

    @cached_property
    def cells(self) -> tuple[dict[str, Any] | None, dict[str, Any] | None]:
        sides = [side for side in (self.old, self.new) if side]
        axes = Match(sides[0], sides[-1]).keys

        def cell(side: Result | None) -> dict[str, Any] | None:
            if side is None or side.chosen is None:
                return None
            row = plain_row({name: side.column(name).iloc[side.chosen] for name in axes})
            return ({"group": side.group} if side.group else {}) | row

        return cell(self.old), cell(self.new)

    @property
    def differs(self) -> bool:
        return self.cells[0] != self.cells[1]


@dataclass(frozen=True, eq=False)
class Comparison:
    old: Build
    new: Build

    @cached_property
    def matches(self) -> list[Match]:
        same = self.old.versions.get("tablegen") == self.new.versions.get("tablegen")
        before = _by_name(self.old)
        return [Match(before[name], new, same) for name, new in _by_name(self.new).items() if name in before]

    @cached_property
    def added(self) -> list[Result]:
        return [result for name, result in _by_name(self.new).items() if name not in _by_name(self.old)]

    @cached_property
    def removed(self) -> list[Result]:
        return [result for name, result in _by_name(self.old).items() if name not in _by_name(self.new)]

    @cached_property
    def choices(self) -> list[Choice]:
        old, new = ({r.table: r for r in side.results if r.chosen is not None} for side in (self.old, self.new))
        return [Choice(table, old.get(table), new.get(table)) for table in new | old]

    @cached_property
    def details(self) -> list[DetailChange]:
        same = self.old.versions.get("tablegen") == self.new.versions.get("tablegen")
        pairs = [(choice.old, choice.new) for choice in self.choices if choice.old and choice.new]
        return [change for old, new in pairs for change in detail_changes(old, new, same)]

    @cached_property
    def wording(self) -> list[str]:
        """The keys, such as ``tables.primary.title``, whose change touches no input or result."""
        old, new = (dict(_wording(side.spec)) for side in (self.old, self.new))
        return [".".join(path) for path in new | old if old.get(path) != new.get(path) and _in_both(path, old, new)]

    @cached_property
    def kinds(self) -> list[str]:
        """The kinds of difference that occur, the gravest first."""
        matches = self.matches
        found = {
            "software": any(match.unexplained.any() for match in matches)
            or any(change.is_unexplained for change in self.details),
            "inputs": any(match.settings for match in matches) or any(choice.differs for choice in self.choices),
            "added": self.added or any(len(match.added) for match in matches),
            "removed": self.removed or any(len(match.removed) for match in matches),
            "wording": self.wording,
        }
        return [kind for kind, occurs in found.items() if occurs]

    @property
    def differs(self) -> bool:
        return bool(set(self.kinds) - {"wording"})


def _by_name(build: Build) -> dict[tuple[str, str], Result]:
    return {(result.table, result.group): result for result in build.results}


def _wording(spec: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in spec.items():
        if isinstance(value, list):
            for entry in (entry for entry in value if isinstance(entry, dict)):
                place = (key, str(entry.get("id")))
                yield place, True
                yield from (((*place, name), item) for name, item in entry.items() if name not in _COMPUTED)
        elif isinstance(value, dict):
            yield from (((key, name), item) for name, item in value.items())
        else:
            yield (key,), value


def _in_both(path: tuple[str, ...], old: Mapping[tuple[str, ...], Any], new: Mapping[tuple[str, ...], Any]) -> bool:
    """A table that was added or removed is not a change of wording as well."""
    return path[0] not in ("tables", "figures") or (path[:2] in old and path[:2] in new)
