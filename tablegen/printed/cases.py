"""What reading a printed table takes, and what it gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tablegen.designs.record import Record, Value
from tablegen.printed.notation import Claim
from tablegen.printed.presets import Preset


@dataclass(frozen=True)
class Options:
    constants: Mapping[str, Any] = field(default_factory=dict)
    presets: Sequence[Preset] = ()
    solve: str | None = None
    across: str | None = None
    solve_as_preset: bool = False
    """Whether a column group's unknown is the result, wherever its column stands."""


@dataclass(frozen=True)
class Case:
    sheet: str
    line: int
    record: Record
    solved: str
    given: Mapping[str, Value]
    figures: Mapping[str, Claim]
    group: str = ""

    @property
    def place(self) -> str:
        return f"{self.sheet}:{self.line}"


@dataclass
class Reading:
    """The cases, and an account of each choice that was made in reading them."""

    cases: list[Case] = field(default_factory=list)
    account: list[str] = field(default_factory=list)
