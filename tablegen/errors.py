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


def unknown(kind: str, name: str, allowed: Iterable[str], hint: str | None = None) -> str:
    """The message for a name that does not exist. Without a hint, it offers a name that this may be a slip for."""
    names = list(allowed)
    if hint is None:
        hint = f"Did you mean '{meant}'?" if (meant := nearest(name, names)) else ""
    visible = "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in name)
    return " ".join(filter(None, [f"unknown {kind} '{visible}'.", hint, f"Allowed: {', '.join(names) or 'none'}."]))


def bare(name: str) -> str:
    """In lower case, without spaces or punctuation."""
    return "".join(filter(str.isalnum, name.lower()))


def nearest(name: str, allowed: Iterable[str]) -> str | None:
    """The name that this one misspells. Mere likeness is not enough, since a near name can be another quantity."""
    names = {bare(each): each for each in allowed}
    close = get_close_matches(bare(name), names, n=1, cutoff=0.7)
    shuffled = [each for each in names if sorted(each) == sorted(bare(name))]
    return next((names[each] for each in (*close, *shuffled)), None)
