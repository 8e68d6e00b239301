"""The parameters, checks and effects that designs share. One spelling serves YAML, Python and every export."""

import math
from dataclasses import replace

import numpy as np

from tablegen.designs.record import (
    LARGEST_GROUP,
    Check,
    Design,
    Effect,
    Groups,
    Method,
    Output,
    Parameter,
    Range,
    Record,
    Search,
)
from tablegen.numerics import Floats
from tablegen.numerics.search import round_up

POSITIVE = Range(0)
PROBABILITY = Range(0, 1)
GROUP_SIZE = Range(1, LARGEST_GROUP, "[]")

ALPHA = Parameter("alpha", "share", Range(1e-12, 0.5, "[]"), default=0.05)
SIDES = Parameter("sides", "whole", Range(1, 2, "[]"), default=2, category=True)
DIRECTION = Parameter("direction", "word", words=("upper", "lower"))
POWER = Parameter("power", "share", PROBABILITY, role="target")
WIDTH = Parameter("width", range=POSITIVE, role="target")
DELTA = Parameter("delta", role="effect")
SD = Parameter("sd", range=POSITIVE, default=1.0)
SD2 = Parameter("sd2", range=POSITIVE, derive=lambda sd: sd)
MARGIN = Parameter("margin", range=POSITIVE)
N = Parameter("n", "whole", GROUP_SIZE, role="size")
N2 = Parameter("n2", "whole", GROUP_SIZE, excludes=("ratio",))
RATIO = Parameter("ratio", "ratio", Range(0.01, 100, "[]"), default=1.0)
K = Parameter("k", "whole", Range(1, 100, "[]"), required=True, category=True)
DF = Parameter("df", range=Range(1, math.inf, "[]"))
DROPOUT = Parameter("dropout", "share", Range(0, 0.99, "[]"), default=0.0)
MULTIPLE_OF = Parameter("multiple_of", "whole", Range(1, 10**6, "[]"), default=1)

ENROLMENT = frozenset({DROPOUT.name, MULTIPLE_OF.name})
"""Results have the numbers to enrol if one of these is written."""

TEST = (ALPHA, SIDES, DIRECTION, POWER, N)
"""What every one- or two-sided test takes."""

TWO_GROUPS = Groups(second="n2", ratio=lambda ratio: ratio)
T_OUTPUTS = (Output("critical"), Output("error_df"))

MARGIN_CHECKS = (
    Check("margin", lambda margin, sides: margin is not None and sides != 1, "a margin needs sides: 1."),
    Check(
        "margin",
        lambda margin, written: margin is not None and "alpha" not in written,
        "with a margin, write alpha out: 0.025 is usual, and the default of 0.05 would double it.",
    ),
)
FORMULA_NEEDS_RATIO = Check(
    "n2",
    lambda method, n2, solved: method == "formula" and n2 is not None and solved == "n",
    "the formula needs a ratio, not a fixed n2. Give ratio, or use method: exact.",
)
TWO_CONTROLS = Check("n2", lambda n2: n2 is not None and n2 < 2, "a group needs two subjects to estimate its variance.")


def two_in_each(*, ratio: Floats | None) -> Floats | float:
    """The smallest n that leaves two subjects in both groups."""
    if ratio is None:
        return 2.0
    n = np.floor(1 / ratio) + 1
    return np.asarray(np.maximum(n + (round_up(n * ratio) < 2), 2))


def exact_and_formula(exact: Method) -> dict[str, Method]:
    """An exact method, and its starting value as the textbook's formula."""
    return {"exact": exact, "formula": replace(exact, search=Search.FORMULA)}


def distance(delta: Floats, margin: Floats | None, sign: Floats) -> Floats:
    """How far a difference lies beyond the null hypothesis, on the side that is tested."""
    return sign * delta if margin is None else sign * delta + margin


DIFFERENCE = Effect(
    "delta",
    null=lambda margin, sign: 0.0 if margin is None else -sign * margin,
    far=lambda sign: sign * np.inf,
    side=lambda delta, margin: 1.0 if delta is None or margin is not None else delta,
    step=lambda sd: sd,
)


def parameters(record: Record) -> dict[str, Parameter]:
    """All that a record takes: its own parameters, and those of every design."""
    common: tuple[Parameter, ...] = ()
    if isinstance(record, Design):
        methods = tuple(record.methods)
        common = (Parameter("method", "word", default=methods[0], words=methods), DROPOUT, MULTIPLE_OF)
    own = {parameter.name: parameter for parameter in record.parameters}
    return own | {parameter.name: parameter for parameter in common if parameter.name not in own}


def sizes(record: Record) -> list[str]:
    """The columns that count subjects. A look-up table has none."""
    if not isinstance(record, Design):
        return []
    return ["n", *([record.groups.second] if record.groups.second else []), "total"]


def columns(record: Record, enrolment: bool = True) -> list[str]:
    """The columns of a record's results, in order."""
    outputs = [output.name for output in record.outputs]
    if not isinstance(record, Design):
        return [*parameters(record), "solved", *outputs, "status", "note"]
    counts = sizes(record)
    enrolled = [f"enrolled_{name}" for name in counts if enrolment]
    settings = [name for name in parameters(record) if name not in counts]
    return [*settings, "solved", *counts, "achieved", "status", "note", *outputs, *enrolled]


def whole_columns(record: Record) -> set[str]:
    counts = sizes(record)
    return {
        *(name for name, parameter in parameters(record).items() if parameter.kind == "whole"),
        *(output.name for output in record.outputs if output.whole),
        *counts,
        *(f"enrolled_{name}" for name in counts),
    }
