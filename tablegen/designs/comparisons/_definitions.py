"""What the designs with several comparisons share: the definitions of power, and an effect as δ or as means."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.quantity import Kind, MustState, Quantity
from tablegen.core.solver import Solver
from tablegen.designs._parts import Powered, largest_spread
from tablegen.solvers.root import effect_root

DEFINITIONS = ("all-pairs", "any-pair", "smallest", "largest", "per-pair", "all-false", "any-false")
EVERY, SOME = ("all-pairs", "all-false"), ("any-pair", "any-false")
THRESHOLDED = ("all-pairs", "any-pair", "smallest")

TIE = 1e-9
"""Effects this close, relatively, are equal: 10.3 − 10 is to reach a threshold of 0.3."""

DEFINITION = Quantity(
    "definition",
    Kind.WORD,
    default="all-pairs",
    words=DEFINITIONS,
    suggested=True,
    must_state=MustState(
        "with several arms, write definition out in the grid: it can change the size twofold. "
        f"Allowed: {', '.join(DEFINITIONS)}.",
        unless=("k", 1),
    ),
)


class Comparisons(Powered):
    definition: str
    delta: Floats | None
    means: tuple[float, ...] | None
    sd: Floats


UNKNOWNS: dict[str, Solver[Comparisons]] = {
    "delta": effect_root(lambda _: 0.0, far=lambda x: x.sign * np.inf, step=lambda x: x.sd),
    "sd": largest_spread(lambda x: np.maximum(np.ptp(x.means or (0,)), 0 if x.delta is None else np.abs(x.delta))),
}
