"""Users' mistakes and faults of the set-up. Any other exception is a bug."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One mistake and its place, such as ``size.yaml:12``."""

    message: str
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class TablegenError(Exception):
    """Something that the user can mend. The message says what, and where."""


class InputError(TablegenError, ValueError):
    """Every mistake found in the input, one a line."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(dict.fromkeys(Problem(p) if isinstance(p, str) else p for p in problems))
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class SetupError(TablegenError):
    """The machine lacks something: a library, a permission or disk space."""


def unknown(kind: str, name: str, allowed: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    names = list(allowed)
    nearest = get_close_matches(name.lower(), names, n=1, cutoff=0.5)
    hint = f" Did you mean '{nearest[0]}'?" if nearest else ""
    visible = "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in name)
    return f"unknown {kind} '{visible}'.{hint} Allowed: {', '.join(names) or 'none'}."
