"""What a document says of how its figures were computed. Each sentence is there only if it is true of them."""

from collections.abc import Iterator, Sequence

import numpy as np

from tablegen.core import names
from tablegen.core.design import ACCURACY
from tablegen.core.result import Result
from tablegen.model import Text
from tablegen.text import Catalogue


def assurances(results: Sequence[Result], text: Catalogue) -> Iterator[Text]:
    sized = [result for result in results if not result.design.is_lookup]
    approximate = np.concatenate([[], *(result.is_approximate[result.has_answer] for result in sized)])
    targets = {result.design.target for result in sized}
    solving = [result for result in sized if result.request.solves_size]
    case = {
        "exact": "none" if approximate.all() else "some" if approximate.any() else "all",
        "sized": bool(approximate.size),
        "smallest": None if not solving else all(map(_is_smallest, solving)),
    }
    what = text(f"book.figures.{targets.pop() if len(targets) == 1 else 'both'}")
    error = text("book.error.fine" if all(result.accuracy <= ACCURACY for result in sized) else "book.error.coarse")
    yield from (text(key, what=what, error=error) for key in text.clauses("book.computation", [case]))


def _is_smallest(result: Result) -> bool:
    """Whether no formula or rule of rounding has a say in the sizes."""
    solvers = [cells.size_solver for _, cells in result.request.parts()]
    is_ruled = not result.request.written.keys().isdisjoint((names.BLOCK, names.SAWTOOTH))
    return not is_ruled and all(not each.is_formula and (each.keeps_ratio or each.chooses_split) for each in solvers)
