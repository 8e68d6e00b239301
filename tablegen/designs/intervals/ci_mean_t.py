"""The confidence interval of one mean, with an unknown standard deviation. Sasaki (2017), chapter 2."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Design
from tablegen.designs import vocabulary as v
from tablegen.designs.intervals._interval import ASSURANCE_IS_EXACT, T_INPUTS, TInterval, normal_size, t_methods


def standard_error(x: TInterval) -> Floats:
    return x.sd / np.sqrt(x.n)


DESIGN = Design(
    name="ci-mean-t",
    reads=TInterval,
    own_inputs=T_INPUTS,
    methods=t_methods(standard_error, df=lambda x: x.n - 1, formula=normal_size),
    checks=(ASSURANCE_IS_EXACT,),
    outputs=v.T_OUTPUTS,
    example={"sd": 2, "width": 1},
)
