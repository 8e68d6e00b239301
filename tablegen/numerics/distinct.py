"""A grid repeats its levels and degrees of freedom, so a costly function is computed once for each distinct case."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from tablegen.numerics import Floats, Ints

_WORTH_SPARING, _WORTH_REMEMBERING, _MOST_REMEMBERED = 32, 100, 1 << 15
_memory: ContextVar[dict[Callable[..., Any], Any]] = ContextVar("memory")


def distinct(*arrays: Floats) -> tuple[list[Floats], Ints]:
    """The distinct rows of flat arrays that stand side by side, and which of them each row is."""
    which, count = np.zeros(len(arrays[0]), np.intp), 1
    for array in arrays:
        if array.strides != (0,):
            codes, levels = _coded(array.view(np.int64))
            which, count = (codes, levels) if count == 1 else _coded(which * levels + codes)
    rows = np.zeros(min(count, len(which)), np.intp)
    rows[which] = np.arange(len(which))
    return [array[rows] for array in arrays], which


def _coded(array: Ints) -> tuple[Ints, int]:
    """By hashing the bits, which is several times faster than the sort in ``np.unique``."""
    codes, levels = pd.factorize(array)
    return codes, len(levels)


def flat(*values: Floats | float) -> tuple[list[Floats], tuple[int, ...]]:
    """Values broadcast together as flat arrays, and the shape to give a result."""
    arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values))
    return [array.reshape(-1) for array in arrays], arrays[0].shape


def once_each(function: Callable[..., Floats]) -> Callable[..., Floats]:
    """Lets a function of flat arrays take any that broadcast, and spares it their repeats."""

    @wraps(function)
    def spared(*values: Floats | float) -> Floats:
        arrays, shape = flat(*values)
        if len(arrays[0]) < _WORTH_SPARING:
            return function(*map(np.ascontiguousarray, arrays)).reshape(shape)
        cases, which = distinct(*arrays)
        return _recalled(function, cases)[which].reshape(shape)

    return spared


@contextmanager
def remembering() -> Iterator[None]:
    """Within this, ``once_each`` also spares repeats between calls: a search comes back to the same sizes."""
    token = _memory.set({})
    try:
        yield
    finally:
        _memory.reset(token)


def memory_of(function: Callable[..., Any]) -> dict[Any, Any]:
    """Where a function may keep what it has computed, for as long as ``remembering`` lasts."""
    kept: dict[Any, Any] = _memory.get({}).setdefault(function, {})
    return kept


def _recalled(function: Callable[..., Floats], cases: list[Floats]) -> Floats:
    memory = _memory.get(None)
    if memory is None or not _WORTH_REMEMBERING <= len(cases[0]) <= _MOST_REMEMBERED:
        return function(*cases)
    *known, answers = memory.get(function, [np.empty(0)] * (len(cases) + 1))
    merged, which = distinct(*map(np.concatenate, zip(known, cases, strict=True)))
    found = np.empty(len(merged[0]))  # the known cases keep their places, since codes follow first appearance
    found[: len(answers)] = answers
    if len(found) > len(answers):
        found[len(answers) :] = function(*(array[len(answers) :] for array in merged))
    if len(found) <= _MOST_REMEMBERED:
        memory[function] = [*merged, found]
    return found[which[len(answers) :]]
