"""What reading a printed table takes, and what it gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tablegen.core import names
from tablegen.core.design import Design
from tablegen.core.quantity import Value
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
    design: Design[Any]
    answer: str
    """The unknown, in the form in which it is printed."""
    given: Mapping[str, Value]
    figures: Mapping[str, Claim]
    group: str = ""
    is_guessed: bool = False
    """Only its place on the right says that ``answer`` is the unknown."""

    @property
    def place(self) -> str:
        return f"{self.sheet}:{self.line}"

    @property
    def scenario(self) -> Mapping[str, Value]:
        """What is given, with ``solve`` where leaving the unknown out would not name it."""
        is_left_out = self.design.is_lookup or self.answer in self.design.essentials
        return self.given if is_left_out else {**self.given, names.SOLVE: self.answer}


@dataclass
class Reading:
    """The cases, and an account of each choice that was made in reading them."""

    cases: list[Case] = field(default_factory=list)
    account: list[str] = field(default_factory=list)
