"""A grid repeats its levels and degrees of freedom, so a costly function is computed once for each distinct case."""

from collections.abc import Callable
from functools import wraps

import numpy as np
import pandas as pd

from tablegen.numerics import Floats, Ints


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
        cases, which = distinct(*arrays)
        return function(*cases)[which].reshape(shape)

    return spared
