"""The maximum contrast test: the overall null hypothesis is rejected if any of a set of contrasts is significant."""

from collections.abc import Callable, Iterator
from functools import partial
from math import fsum

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.comparisons import _equal_groups as equal
from tablegen.designs.comparisons._contrasts import FAMILIES, Contrasts, effects, max_test, unit_rows
from tablegen.designs.comparisons._equal_groups import Means, Trial
from tablegen.designs.record import Check, Design, Effect, Parameter
from tablegen.numerics import Floats
from tablegen.numerics.contrast_qmc import MOST_RANK, rank

MOST_ROWS = 30
ROUNDING = 1e-6
"""A row's sum may be this far from zero, relatively, as when its coefficients were copied with seven digits."""

Row = tuple[float, ...]


def trial(*, means: Means, contrasts: Contrasts, sides: int, sign: Floats) -> Trial:
    test = max_test(contrasts, len(means), sides)
    return Trial(test.critical, partial(test.power, sign[0] * np.subtract(means, means[0])))


def gain(*, means: Means, contrasts: Contrasts, sd: Floats, sides: int, sign: Floats) -> Floats:
    """The largest contrast in standard deviations; failing one on the tested side, the most contrary."""
    values = effects(unit_rows(contrasts, len(means)), sign[0] * np.array(means))
    values = np.abs(values) if sides == 2 else values
    return np.asarray((values.max() if values.max() > 0 else values.min()) / sd)


def _matrix(contrasts: Contrasts) -> tuple[Row, ...]:
    return () if isinstance(contrasts, str) else contrasts


_ROW_FAULTS: dict[str, Callable[[Row, int], bool]] = {
    "needs one coefficient for each of the {groups} groups.": lambda row, groups: len(row) != groups,
    "is all zeros, so it compares nothing.": lambda row, _: not any(row),
    "does not sum to zero. Write fractions exactly, as in 1/3, or scale the row to whole numbers.": (
        lambda row, groups: len(row) == groups and abs(fsum(row)) > ROUNDING * fsum(map(abs, row))
    ),
}


def _has_fault(fault: Callable[[Row, int], bool], index: int, *, contrasts: Contrasts, groups: int) -> bool:
    return any(fault(row, groups) for row in _matrix(contrasts)[index : index + 1])


def _row_checks() -> Iterator[Check]:
    """Last row first, since of failures that read alike the last is the one that is shown."""
    for index in reversed(range(MOST_ROWS)):
        for message, fault in _ROW_FAULTS.items():
            yield Check(
                "contrasts", partial(_has_fault, fault, index), f"row {index + 1}, {{contrasts[{index}]}}, {message}"
            )


def _rank(contrasts: Contrasts, groups: int) -> int:
    """Of the user's own matrix; 0 if there is none, or if another check refuses it."""
    rows = _matrix(contrasts)
    if not 0 < len(rows) <= MOST_ROWS or any(fault(row, groups) for row in rows for fault in _ROW_FAULTS.values()):
        return 0
    return rank(unit_rows(contrasts, groups))


def is_rough(*, contrasts: Contrasts, groups: int) -> bool:
    return _rank(contrasts, groups) > 2


def _too_many(family: str, *, contrasts: Contrasts, groups: int) -> bool:
    return contrasts == family and groups > FAMILIES[family]


CHECKS = (
    equal.ONE_MEAN_A_GROUP,
    *(
        Check("contrasts", partial(_too_many, family), f"{family} takes at most {most} groups, not {{groups}}.")
        for family, most in FAMILIES.items()
        if most < equal.MOST_GROUPS
    ),
    *_row_checks(),
    Check("contrasts", lambda contrasts: len(_matrix(contrasts)) > MOST_ROWS, f"give at most {MOST_ROWS} rows."),
    Check(
        "contrasts",
        lambda contrasts, groups: _rank(contrasts, groups) > MOST_RANK,
        f"at most {MOST_RANK} rows may be linearly independent, as among {MOST_RANK + 1} groups. "
        "The named sets dunnett, tukey and williams take more.",
    ),
    equal.settled_target(is_rough),
)

DESIGN = Design(
    name="max-contrast",
    parameters=(
        Parameter("means", "list", role="effect", required=True),
        equal.GROUPS,
        Parameter("contrasts", "matrix", default="dunnett", words=tuple(FAMILIES)),
        v.SD,
        *v.TEST,
        v.DF,
    ),
    methods={"exact": equal.method(trial, gain, is_rough)},
    effect=Effect("means", null=lambda: 0.0, far=lambda: np.inf, side=lambda: 1.0, gain=gain),
    groups=equal.ALL_ALIKE,
    checks=CHECKS,
    outputs=v.T_OUTPUTS,
    example={"means": [0, 0.3, 0.5, 0.6], "contrasts": "williams", "sides": 1, "power": 0.8},
)
