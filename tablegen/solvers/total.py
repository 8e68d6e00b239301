"""The smallest total, which need not be one that the ratio gives."""

from dataclasses import replace

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats, Ints
from tablegen.core.cells import Cells
from tablegen.core.inputs import Inputs
from tablegen.core.solver import Solution, Solver
from tablegen.numerics.search import first_whole
from tablegen.solvers.sawtooth import plans_stable
from tablegen.solvers.size import Search


class SmallestTotal(Solver[Inputs]):
    """It solves for n, and then tries each total that leads up to that answer."""

    def __call__(self, cells: Cells) -> Solution:
        search, sizes = cells.size_solver, cells.design.sizes
        assert isinstance(search, Search)
        solution = search(cells)
        is_settled = search.is_formula or plans_stable(cells) or cells.fixed or not sizes.takes_any_total
        if is_settled or not len(solution.answered):
            return solution
        cells, n = cells.take(solution.answered), solution.values[names.N]

        def surplus(some: Ints, total: Floats) -> Floats:
            trial = cells.take(some)
            return search.surplus(trial.given(sizes.split(trial, total)))

        enough = sizes.total_at(cells, n)
        too_few, smallest_n = search.earliest(cells, n), cells.size_limits()[0]
        fewest = np.maximum(sizes.total_at(cells, too_few) + 1, sizes.total_at(cells, smallest_n))
        fewest = np.where(cells[names.BLOCK] > 1, enough, fewest)
        total = np.fmin(first_whole(surplus, fewest, enough - 1), enough)
        others = {name: values for name, values in solution.values.items() if name != names.ACHIEVED}
        return replace(solution, values=others | sizes.split(cells, total))
