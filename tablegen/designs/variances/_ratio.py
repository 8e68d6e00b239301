"""The effect of both tests of variances."""

import numpy as np

from tablegen.designs.record import Effect, Parameter, Range
from tablegen.numerics import Floats
from tablegen.numerics.distributions import z_upper

_EXTREME = 1e30

PARAMETER = Parameter("variance_ratio", range=Range(1 / _EXTREME, _EXTREME, "[]"), role="effect")


def _side(*, variance_ratio: Floats | None, sides: int) -> Floats | float:
    """An unknown ratio is sought below 1 by a one-sided test, which usually has to show less scatter."""
    if variance_ratio is None:
        return -1.0 if sides == 1 else 1.0
    return variance_ratio - 1


EFFECT = Effect(
    "variance_ratio", null=lambda: 1.0, far=lambda sign: np.where(sign > 0, np.inf, 1 / _EXTREME), side=_side
)


def degrees_of_freedom(variance_ratio: Floats, tail: Floats, power: Floats) -> Floats:
    """Roughly what one variance needs, since log s² has variance 2/ν."""
    return np.asarray(2 * ((z_upper(tail) - z_upper(power)) / np.log(variance_ratio)) ** 2)
