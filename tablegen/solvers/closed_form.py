"""Unknowns that take no search."""

import numpy as np

from tablegen.core.cells import Cells
from tablegen.core.inputs import Inputs
from tablegen.core.solver import Solution, Solver


class Evaluation(Solver[Inputs]):
    """The target itself. Once the sizes are settled, the engine evaluates it, as it does for every answer."""

    def __call__(self, cells: Cells) -> Solution:
        sizes = {} if cells.design.is_lookup else cells.size_solver.given_sizes(cells)
        return Solution(np.arange(len(cells)), sizes)
