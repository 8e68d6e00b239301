"""What the version that wrote format 1 knew of its designs, and how it printed a value."""

import math
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from tablegen.core import names
from tablegen.core.result import Result, Row, is_blank
from tablegen.review.pages.expectation import Dues, Rounded
from tablegen.text import Catalogue

_FACTS = tomllib.loads(Path(__file__).with_name("release.toml").read_text("utf-8"))
NAMES: Mapping[str, Any] = _FACTS["names"]


@cache
def _clauses(language: str) -> Catalogue:
    entries = {f"{section}.{key}": value for section, own in _FACTS["clauses"].items() for key, value in own.items()}
    return Catalogue(language, entries | _FACTS["order"].get(language, {}))


def named_in(section: str, case: Row, language: str = "en") -> list[str]:
    """The names that a section's clauses list, as far as they apply."""
    clauses = _clauses(language)
    return [name for key in clauses.clauses(section, [case]) for name in clauses.entries[key].split()]


def as_written(value: float) -> Rounded:
    """One that never ends, such as 1/3, had six significant digits."""
    return Rounded(value, 0, 0, 5e-6 * abs(value) if math.isfinite(value) else 0)


@dataclass(frozen=True)
class Released:
    """The stored results of one column group, as that version saw them."""

    result: Result

    def listed(self, what: str) -> list[str]:
        """One of the lists that ``release.toml`` has for its design."""
        return str(_FACTS["designs"][self.result.design.name].get(what, "")).split()

    @cached_property
    def columns(self) -> dict[str, list[Any]]:
        return {
            str(name): [None if is_blank(value) else value for value in column.tolist()]
            for name, column in self.result.rows.items()
        }

    def row(self, position: int) -> Row:
        return {name: column[position] for name, column in self.columns.items()}

    def constants(self, rows: Sequence[int]) -> Row:
        """The inputs that are the same in these rows, without those that went without saying."""
        found = {}
        for name in (name for name in self.listed("inputs") if name in self.result.inputs):
            first = self.columns[name][rows[0]]
            is_said = first not in (None, NAMES["unsaid"].get(name))
            if is_said and all(self.columns[name][row] == first for row in rows):
                found[name] = first
        return found

    def settings(self, values: Row) -> Dues:
        return tuple(due for name, value in values.items() for due in self.given(name, value))

    def given(self, name: str, value: Any) -> Dues:
        """The figures of an input."""
        if value is None or isinstance(value, str | bool) or name in NAMES["worded"]:
            return ()
        if isinstance(value, tuple):
            return tuple(due for item in value for due in self.given(name, item))
        if name in self.listed("ratios"):
            simple = Fraction(value).limit_denominator(20)
            is_simple = math.isclose(simple, value, rel_tol=1e-12)
            return (str(simple.denominator), str(simple.numerator)) if is_simple else ("1", as_written(value))
        return (as_written(value * 100 if name == names.DROPOUT else value),)

    def cell(self, name: str, position: int, is_coarse: bool = False) -> Dues:
        value = self.columns[name][position]
        if name in self.result.inputs or type(value) not in (int, float):
            return self.given(name, value)
        if isinstance(value, int):
            return (whole(value),)
        if name not in self.listed("effects")[-1:]:
            return (Rounded(value, is_coarse=is_coarse),)
        is_rounded_up = value > self.null(position)  # A solved effect was rounded away from the null hypothesis.
        return (Rounded(value, below=not is_rounded_up, above=is_rounded_up, is_coarse=is_coarse),)

    def null(self, position: int) -> float:
        row, total = self.row(position), 0.0
        for term in named_in(f"null.{self.result.design.name}", row):
            name = term.removeprefix("-")
            total += (row[name] if name in row else float(name)) * (1 if name == term else -1)
        return total


def whole(value: int) -> str:
    return str(value).replace("-", "−")


def shared(constants: Iterable[Row]) -> Row:
    first, *others = constants
    return {name: value for name, value in first.items() if all(own.get(name) == value for own in others)}
