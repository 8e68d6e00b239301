"""Arrays with one element a cell, and arithmetic on them that gives what decimal arithmetic would."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

_DIGITS = 14
_LARGEST_EXACT_POWER = 22
"""Ten to this power is the last that a float holds exactly."""


def round_up(x: Floats) -> Floats:
    """The ceiling that exact arithmetic would give: 21 / 0.7 is 30, although in binary it is a hair above."""
    return np.ceil(x * (1 - 2.0**-50))


def in_decimal(x: Floats, scale: Floats | float) -> Floats:
    """The short decimal that lies within rounding error of ``x``, if there is one: 1 − 0.95 is exactly 0.05.

    ``scale`` is the size of the terms that ``x`` was computed from, since its error is in proportion to them.
    """
    scale = np.maximum(np.abs(scale), 1e-300)
    decimals = np.clip(_DIGITS - np.ceil(np.log10(scale)), 0, _LARGEST_EXACT_POWER)
    short = np.round(x * 10.0**decimals) / 10.0**decimals
    return np.where(np.abs(short - x) <= 2.0**-50 * scale, short, x)
