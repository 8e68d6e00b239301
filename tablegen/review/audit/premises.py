"""Telling a column of assumptions from one of results, where only its place says that it is the result.

``power, n, delta`` may be a table of detectable effects, or a table of sizes whose effect happens to come last. In the
second, a figure that is right to its one decimal can still stand beside an n that is far too small.
"""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats
from tablegen.review.audit.evidence import Evidence

USUAL_POWERS = (0.975, 0.99, 0.995, 0.999)
"""Besides the multiples of 5%."""


def mark_premises(evidence: Sequence[Evidence]) -> None:
    columns = defaultdict(list)
    for each in evidence:
        case = each.case
        is_plain = case.answer in case.figures and not case.figures[case.answer].bound
        if case.is_guessed and is_plain and names.N not in case.design.stands_for(case.answer):
            columns[case.sheet, case.design, case.answer].append(each)
    for (_, design, answer), column in columns.items():
        values = np.array([each.case.figures[answer].value for each in column])
        is_power = design.stands_for(answer) == (names.POWER,)
        for each in column if (_are_targets if is_power else _are_round)(values) else ():
            each.may_be_premise = True


def _are_targets(values: Floats) -> bool:
    """Of powers or of their complements."""
    shares = np.maximum(values, 1 - values).round(10)
    return bool((np.isin(shares, USUAL_POWERS) | ((shares * 20).round(8) % 1 == 0)).all())


def _are_round(values: Floats) -> bool:
    """Each has two significant digits at most, or more that end in a 5; or they rise in even steps."""
    digits = [Decimal(f"{value:.12g}").normalize().as_tuple().digits for value in values]
    steps = np.diff(np.unique(values))
    return all(len(each) <= 2 or each[-1] == 5 for each in digits) or (len(steps) > 2 and np.allclose(steps, steps[0]))
