"""The effect of both tests of variances."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Effect
from tablegen.core.quantity import Domain, Quantity, Role
from tablegen.core.sizes import one
from tablegen.core.solver import Solver
from tablegen.designs._parts import Sided
from tablegen.numerics.distributions import z_upper
from tablegen.solvers.root import effect_root

_EXTREME = 1e30

VARIANCE_RATIO = Quantity("variance_ratio", domain=Domain(1 / _EXTREME, _EXTREME, "[]"), role=Role.EFFECT)


class Variances(Sided):
    variance_ratio: Floats


def _side(x: Variances) -> Floats:
    """An unknown ratio is sought below 1 by a one-sided test, which usually has to show less scatter."""
    return np.nan_to_num(x.variance_ratio - 1, nan=-1.0 if x.sides == 1 else 1.0)


EFFECT = Effect("variance_ratio", null=one, side=_side)
UNKNOWNS: dict[str, Solver[Variances]] = {
    "variance_ratio": effect_root(one, far=lambda x: np.where(x.sign > 0, np.inf, 1 / _EXTREME))
}


def degrees_of_freedom(x: Variances) -> Floats:
    """Roughly what one variance needs, since log s² has variance 2/ν."""
    return np.asarray(2 * ((z_upper(x.tail) - z_upper(x.power)) / np.log(x.variance_ratio)) ** 2)
