"""Methods whose power can fall when one of two groups grows and the other does not.

That happens with ``n2`` fixed, and also between the steps of n2 = ceil(ratio × n), which makes a saw-tooth.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from inspect import Parameter, Signature
from typing import Any, TypeVar

import numpy as np

from tablegen.designs.record import LARGEST_GROUP, Check, Effect, Method, Rule, Search, arguments, call
from tablegen.numerics import Floats, Ints
from tablegen.numerics.search import round_up, smallest_whole

T = TypeVar("T")

_EARLY = 16
_STEPS = np.sin(np.linspace(0, np.pi / 2, 64)[1:-1]) ** 2  # closer together at both ends

TWO_CONTROLS = Check("n2", lambda n2: n2 is not None and n2 < 2, "a group needs two subjects to estimate its variance.")


def fewest(each: int) -> Rule:
    """The smallest n that leaves ``each`` subjects in both groups."""

    def smallest(*, ratio: Floats | None) -> Floats | float:
        if ratio is None:
            return each
        n = np.floor((each - 1) / ratio) + 1
        return np.asarray(np.maximum(n + (round_up(n * ratio) < each), each))

    return smallest


def method(measure: Callable[..., Floats], start: Rule, smallest: Rule, **others: Any) -> Method:
    """With the search, and the window for it, that finds the smallest n all the same."""

    def guess(**values: Any) -> Floats:
        early = _early(measure, smallest, values)
        return np.where(np.isnan(early), call(start, values), early)

    def window(**values: Any) -> tuple[Floats, Floats]:
        """The power at ceil(ratio × n) lies between its smooth values at ratio × n and at one more."""
        ratio = values["ratio"]
        low, high = call(smallest, values) + 0 * ratio, np.floor(LARGEST_GROUP / np.maximum(ratio, 1))
        fewest_controls = round_up(ratio * low)

        def reaches_from(extra: Floats, guess: Floats) -> Floats:
            def surplus(cells: Ints, n: Floats) -> Floats:
                n2 = np.maximum(ratio[cells] * n + extra[cells], fewest_controls[cells])
                return _surplus(measure, values, cells, n, n2)

            return np.nan_to_num(smallest_whole(surplus, guess, low, high), nan=np.inf)

        exact = reaches_from(0 * ratio, np.asarray(call(start, values)))
        rounded, early = reaches_from(1.0 * (ratio % 1 > 0), exact), _early(measure, smallest, values)
        first = np.minimum(np.minimum(exact, rounded) - 1, high + 1)
        sure = np.minimum(np.maximum(exact, rounded) + 1, high)
        return np.fmin(early, first), np.where(np.isnan(early), sure, early)

    rules = measure, start, smallest
    return Method(measure, _naming(guess, *rules), _search, smallest, window=_naming(window, *rules), **others)


def stopping_early(effect: Effect, measures: Mapping[str, Callable[..., Floats]]) -> Effect:
    """With a ``far`` that stops at the first of many steps to reach the target, for the methods in ``measures``.

    A normal approximation can lose power as the effect grows, so it may cross the target twice or three times.
    """

    def far(**values: Any) -> Floats:
        null, end = (np.asarray(call(rule, values)) for rule in (effect.null, effect.far))
        if values["solved"] != effect.name or values["method"] not in measures:
            return end
        n2 = values["n2"] if values["ratio"] is None else round_up(values["ratio"] * values["n"])
        found, going = end.copy(), np.arange(len(end))
        for share in _STEPS:
            step = null + share * (end - null)
            trial = values | {effect.name: step}
            enough = _surplus(measures[values["method"]], trial, going, values["n"][going], n2[going]) >= 0
            found[going[enough]], going = step[going[enough]], going[~enough]
        return found

    return replace(effect, far=_naming(far, effect.null, effect.far, *measures.values()))


def _naming(function: Callable[..., T], *rules: Callable[..., Any]) -> Callable[..., T]:
    """Has ``function`` called with all that the rules name, and with what the searches here need."""
    names = {"ratio", "power", "solved", "method"}.union(*map(arguments, rules))
    function.__dict__["__signature__"] = Signature([Parameter(name, Parameter.KEYWORD_ONLY) for name in sorted(names)])
    return function


def _search(*, ratio: Floats | None) -> Search:
    if ratio is None:
        return Search.UNEVEN
    return Search.SAWTOOTH if (ratio % 1).any() else Search.MONOTONE  # a whole ratio leaves nothing to round


def _surplus(measure: Callable[..., Floats], values: dict[str, Any], cells: Ints, n: Floats, n2: Floats) -> Floats:
    some = {name: x[cells] if isinstance(x, np.ndarray) else x for name, x in values.items()}
    return np.asarray(call(measure, some | {"n": n, "n2": n2}) - some["power"])


def _early(measure: Callable[..., Floats], smallest: Rule, values: dict[str, Any]) -> Floats:
    """The first of the very smallest sizes to reach the target, or NaN. Among them the power can have a second hump."""
    ratio, found = values["ratio"], np.full(len(values["power"]), np.nan)
    cells = np.arange(len(found)) if ratio is None else np.flatnonzero(ratio % 1)
    low = np.broadcast_to(call(smallest, values), len(found))[cells]
    for step in reversed(range(_EARLY if len(cells) else 0)):
        n = low + step
        enough = (
            _surplus(measure, values, cells, n, values["n2"][cells] if ratio is None else round_up(ratio[cells] * n))
            >= 0
        )
        found[cells[enough]] = n[enough]
    return found
