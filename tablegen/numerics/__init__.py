"""Distributions, quadrature and searches. Arrays in, arrays out, and no element depends on another."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
