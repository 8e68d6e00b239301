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
    limit = result.design.total_limit
    return limit if limit and (result.numbers(names.ENROLLED_TOTAL) > result.numbers(limit)).any() else None
