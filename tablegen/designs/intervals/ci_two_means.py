"""The confidence interval of a difference of two means with a common variance. Sasaki (2017), chapter 3."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design
from tablegen.designs import _parts as parts
from tablegen.designs import vocabulary as v
from tablegen.designs.intervals._interval import ASSURANCE_IS_EXACT, T_INPUTS, TInterval, normal_size, t_methods


class DifferenceInterval(TInterval, parts.TwoGroups):
    pass


def standard_error(x: DifferenceInterval) -> Floats:
    return np.asarray(x.sd * np.sqrt(1 / x.n + 1 / x.n2))


def formula(x: DifferenceInterval) -> Floats:
    """Equation 3.5, for any ratio."""
    return (1 + 1 / parts.starting_ratio(x)) * normal_size(x)


DESIGN = Design(
    name="ci-two-means",
    reads=DifferenceInterval,
    own_inputs=(*T_INPUTS, v.RATIO, v.N2),
    methods=t_methods(standard_error, df=lambda x: x.n + x.n2 - 2, formula=formula),
    sizes=parts.TWO_GROUPS,
    checks=(ASSURANCE_IS_EXACT, parts.FORMULA_NEEDS_RATIO),
    outputs=v.T_OUTPUTS,
    example={"sd": 2, "width": 1.5},
)
