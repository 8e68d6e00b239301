"""The maximum contrast test: the overall null hypothesis is rejected if any of a set of contrasts is significant."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import fsum

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Check, Design, Effect
from tablegen.core.quantity import Kind, Quantity, Role
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import largest_spread
from tablegen.designs.comparisons import _equal_groups as equal
from tablegen.designs.comparisons._contrasts import FAMILIES, Contrasts, effects, max_test, unit_rows
from tablegen.numerics.contrast_qmc import MOST_RANK, rank

MOST_ROWS = 30
ROUNDING = 1e-6
"""A row's sum may be this far from zero, relatively, as when its coefficients were copied with seven digits."""

Row = tuple[float, ...]


class MaxContrast(equal.EqualGroups):
    means: equal.Means
    contrasts: Contrasts
    sides: int


def critical(x: MaxContrast, df: Floats) -> Floats:
    return max_test(x.contrasts, x.groups, x.sides).critical(x.alpha, df)


def power(x: MaxContrast, scale: Floats, critical: Floats, df: Floats) -> Floats:
    differences = x.sign[0] * np.subtract(x.means, x.means[0])
    return max_test(x.contrasts, x.groups, x.sides).power(differences, scale, critical, df)


def gain(x: MaxContrast) -> Floats:
    """The largest contrast in standard deviations; failing one on the tested side, the most contrary."""
    values = effects(unit_rows(x.contrasts, x.groups), x.sign[0] * np.array(x.means))
    values = np.abs(values) if x.sides == 2 else values
    return np.asarray((values.max() if values.max() > 0 else values.min()) / x.sd)


def _matrix(contrasts: Contrasts) -> tuple[Row, ...]:
    return () if isinstance(contrasts, str) else contrasts


_ROW_FAULTS: dict[str, Callable[[Row, int], bool]] = {
    "needs one coefficient for each of the {groups} groups.": lambda row, groups: len(row) != groups,
    "is all zeros, so it compares nothing.": lambda row, _: not any(row),
    "does not sum to zero. Write fractions exactly, as in 1/3, or scale the row to whole numbers.": (
        lambda row, groups: len(row) == groups and abs(fsum(row)) > ROUNDING * fsum(map(abs, row))
    ),
}


def _has_fault(fault: Callable[[Row, int], bool], index: int, x: MaxContrast) -> bool:
    return any(fault(row, x.groups) for row in _matrix(x.contrasts)[index : index + 1])


def _row_checks() -> Iterator[Check[MaxContrast]]:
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


def is_rough(x: MaxContrast) -> bool:
    return _rank(x.contrasts, x.groups) > 2


def _too_many(family: str, x: MaxContrast) -> bool:
    return x.contrasts == family and x.groups > FAMILIES[family]


TEST = equal.ContrastTest(critical, power, gain, is_rough)

CHECKS: tuple[Check[MaxContrast], ...] = (
    equal.ONE_MEAN_A_GROUP,
    *(
        Check("contrasts", partial(_too_many, family), f"{family} takes at most {most} groups, not {{groups}}.")
        for family, most in FAMILIES.items()
        if most < equal.MOST_GROUPS
    ),
    *_row_checks(),
    Check("contrasts", lambda x: len(_matrix(x.contrasts)) > MOST_ROWS, f"give at most {MOST_ROWS} rows."),
    Check(
        "contrasts",
        lambda x: _rank(x.contrasts, x.groups) > MOST_RANK,
        f"at most {MOST_RANK} rows may be linearly independent, as among {MOST_RANK + 1} groups. "
        "The named sets dunnett, tukey and williams take more.",
    ),
    TEST.settled_target(),
)

DESIGN = Design(
    name="max-contrast",
    reads=MaxContrast,
    own_inputs=(
        replace(v.MEANS, role=Role.EFFECT, required=True),
        equal.GROUPS,
        Quantity("contrasts", Kind.MATRIX, default="dunnett", words=tuple(FAMILIES)),
        v.SD,
        *v.TEST,
        v.DF,
    ),
    methods={"exact": TEST.method({"sd": largest_spread(lambda x: float(np.ptp(x.means)))})},
    effect=Effect("means", null=lambda _: 0.0, side=lambda _: 1.0, gain=gain),
    sizes=equal.SIZES,
    derived={"groups": equal.groups_of_the_means},
    checks=CHECKS,
    outputs=v.T_OUTPUTS,
    example={"means": [0, 0.3, 0.5, 0.6], "contrasts": "williams", "sides": 1, "power": 0.8},
)
