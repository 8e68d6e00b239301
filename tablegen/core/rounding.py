"""What the numbers to enrol do not keep of the plan."""

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Bools
from tablegen.core.result import Result


def breaks_ratio(result: Result) -> Bools:
    """Where rounding to a multiple puts a group a subject or more off its ratio to the first."""
    broken, first = np.zeros(len(result.rows), bool), result.numbers(names.ENROLLED_N)
    for rows, cells in result.request.parts():
        if cells.size_solver.chooses_split or names.CONTROL_DROPOUT in cells.written:
            continue
        for group in result.design.sizes.followers(cells.freed()):
            off = result.numbers(names.enrolled(group.name))[rows] - cells.each(group.ratio) * first[rows]
            broken[rows] |= (np.abs(off) >= 1) & (cells[names.MULTIPLE_OF] > 1)
    return broken


def passed_limit(result: Result) -> str | None:
    """The input that limits the total, if some row enrols more."""
    counts = {names.N, *(output.name for output in result.design.outputs)}
    limits = (name for name in result.design.essentials[names.N] if name not in counts)
    return next((name for name in limits if (result.numbers(names.ENROLLED_TOTAL) > result.numbers(name)).any()), None)
