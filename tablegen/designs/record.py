"""What a design states: its parameters and its mathematics. The engine owns the searches.

Each function in a record is called by keyword, and is given just the values that it names:

- a parameter, as an array with one element a cell; a *category* (a word, flag, list or ``category=True``) as one
  plain value shared by the cells; ``None`` for one that is left out, or is still to be solved for;
- ``sign``, +1 or −1 a cell: the side on which a one-sided test looks, or else the side of the effect;
- ``solved``, the name of the unknown, and ``written``, the names that the user wrote.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from inspect import Parameter as Argument
from inspect import Signature, signature
from typing import Any, Literal, TypeVar

import numpy as np

from tablegen.numerics import Bools, Floats

LARGEST_GROUP = 10**9
ACCURACY = 1e-8

Value = float | str | bool | tuple[float, ...] | tuple[tuple[float, ...], ...]
Rule = Callable[..., Floats | float]
T = TypeVar("T")


@cache
def arguments(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(signature(function).parameters)


def call(function: Callable[..., T], values: Mapping[str, Any]) -> T:
    """Calls a record's function with the values that it names. One that the design lacks is None."""
    return function(**{name: values.get(name) for name in arguments(function)})


def using(step: Callable[..., Any]) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Gives a record's function the result of another, under that one's name, so that they can share a step."""

    def decorate(function: Callable[..., T]) -> Callable[..., T]:
        def chained(**values: Any) -> T:
            return call(function, {**values, step.__name__: call(step, values)})

        names = dict.fromkeys(name for name in (*arguments(function), *arguments(step)) if name != step.__name__)
        chained.__dict__["__signature__"] = Signature([Argument(name, Argument.KEYWORD_ONLY) for name in names])
        chained.__name__, chained.__doc__ = function.__name__, function.__doc__
        return chained

    return decorate


@dataclass(frozen=True)
class Range:
    low: float = -math.inf
    high: float = math.inf
    ends: Literal["()", "[)", "(]", "[]"] = "()"
    """A closed end at infinity admits ``inf``."""

    def holds(self, x: Floats) -> Bools:
        above = x >= self.low if self.ends[0] == "[" else x > self.low
        return above & (x <= self.high if self.ends[1] == "]" else x < self.high)


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Literal["number", "whole", "share", "ratio", "word", "flag", "list", "matrix"] = "number"
    """A share may be written ``80%``, and a ratio ``2:1`` or ``2:1:1:1``."""
    range: Range = Range()
    default: Value | None = None
    role: Literal["size", "target", "effect", "setting"] = "setting"
    """A second parameter with the role of size, such as ``max_total``, may stand in for ``n``."""
    required: bool = False
    words: tuple[str, ...] = ()
    """The values of a word, or those that another kind takes besides its own."""
    category: bool = False
    """A whole number that the mathematics branches or loops on."""
    excludes: tuple[str, ...] = ()
    """Parameters that cannot be written with this one, and lose their defaults to it."""
    derive: Callable[..., Any] | None = None
    """The default where it follows from other parameters, or None where it does not."""

    @property
    def is_category(self) -> bool:
        return self.category or bool(self.words) or self.kind in ("flag", "list", "matrix")


@dataclass(frozen=True)
class Check:
    """A condition across parameters. ``message`` may name their values, as in ``{k}``."""

    parameter: str
    fails: Callable[..., Bools | bool]
    message: str


@dataclass(frozen=True)
class Effect:
    """The parameter that measures the effect. Power rises from ``null`` to ``far``."""

    name: str
    null: Rule
    """Its value on the edge of the null hypothesis."""
    far: Rule
    """The end of its range on the side of ``sign``; may be infinite."""
    side: Rule
    """Negative where the default ``direction`` is ``lower``. Also called while the effect is unknown."""
    step: Rule = lambda: 1.0
    """The size of a first step from ``null`` towards an infinite ``far``."""
    gain: Rule | None = None
    """Zero for no effect and negative for one that no size can detect, if not ``sign * (effect - null)``."""
    against: str = "against-direction"
    """The note for a negative gain."""
    replaced_by: tuple[str, ...] = ()
    """Parameters, such as ``means``, that state the effect instead; it is then not solved for."""


@dataclass(frozen=True)
class Groups:
    """``arms`` groups of ``n`` and perhaps one more, of ``ceil(ratio * n)`` unless the user gives its size."""

    arms: Rule = lambda: 1.0
    second: Literal["n2", "n0"] | None = None
    ratio: Rule = lambda: 1.0


class Search(Enum):
    """How the size is found."""

    MONOTONE = auto()
    """Once a size reaches the target, all larger ones do."""
    UNEVEN = auto()
    """The measure may first worsen, and then only improves."""
    LOPSIDED = auto()
    """The measure may worsen while one group grows and the other does not: beside a fixed second group, and between
    the steps of ``ceil(ratio * n)``. It must be defined for real sizes."""
    SAWTOOTH = auto()
    """Every size in the method's ``window`` is tried. It fills the output ``n_stable``, if there is one."""
    ALLOCATIONS = auto()
    """The smallest total over all whole sizes of both groups; or, given ``max_total``, the best split of it."""
    REAL = auto()
    """A real size at the exact ratio, then each group rounded up."""
    FORMULA = auto()
    """``start``, rounded up."""


def largest_n(ratio: Floats | float | None, limit: float = LARGEST_GROUP) -> Floats | float:
    """The largest n that keeps both groups within the limit."""
    return limit if ratio is None else np.floor(limit / np.maximum(ratio, 1))


@dataclass(frozen=True)
class Method:
    measure: Callable[..., Floats]
    """The power or the width."""
    start: Rule
    """A real size close to the answer."""
    search: Search | Callable[..., Search] = Search.MONOTONE
    smallest: Rule = lambda: 2.0
    largest: Rule = lambda ratio: largest_n(ratio)
    window: Callable[..., tuple[Floats, Floats]] | None = None
    """For a saw-tooth: no size below the first reaches the target, and all from the second on do."""
    report: Callable[..., Mapping[str, Floats]] | None = None
    """The design's own columns for a solved cell, and ``achieved`` too where that comes at no cost."""
    accuracy: Callable[..., float] = lambda: ACCURACY
    """A bound on the numerical error of ``measure``, for a category."""
    chunk: int | Callable[..., int] = 16384
    """Cells to a task: about a second's work at most."""
    endless: Rule | None = None
    """The measure as n grows without end beside a fixed second group, if ``measure`` cannot take a vast n. It tells a
    size past the limit from a target that no size reaches."""
    wavers: bool = False
    """Power may fall again as the effect grows, so the first of several crossings has to be looked for."""


@dataclass(frozen=True)
class Output:
    """A result column of the design's own."""

    name: str
    whole: bool = False


@dataclass(frozen=True)
class Densities:
    """The test statistic's distribution under both hypotheses, for a figure."""

    x: Floats
    null: Floats
    alternative: Floats
    rejected: Bools
    discrete: bool = False


@dataclass(frozen=True)
class Design:
    name: str
    parameters: tuple[Parameter, ...]
    """Its own. ``method``, ``dropout`` and ``multiple_of`` are added for every design that does not state them."""
    methods: Mapping[str, Method]
    """The first is the default."""
    effect: Effect | None = None
    groups: Groups = field(default_factory=Groups)
    checks: tuple[Check, ...] = ()
    outputs: tuple[Output, ...] = ()
    densities: Callable[..., Densities] | None = None
    """Called with one solved cell, as arrays of one element."""
    example: Mapping[str, Any] = field(default_factory=dict)
    """An ordinary scenario that solves for the size, for the docs, ``tablegen init`` and the contract tests."""

    @property
    def target(self) -> str:
        return next(p.name for p in self.parameters if p.role == "target")


@dataclass(frozen=True)
class Lookup:
    """A table that solves nothing. ``compute`` gives the outputs, of which the first is the main one."""

    name: str
    parameters: tuple[Parameter, ...]
    compute: Callable[..., Mapping[str, Floats]]
    outputs: tuple[Output, ...]
    checks: tuple[Check, ...] = ()
    example: Mapping[str, Any] = field(default_factory=dict)
    chunk: int | Callable[..., int] = 16384


Record = Design | Lookup
