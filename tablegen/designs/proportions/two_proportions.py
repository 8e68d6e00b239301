"""The proportions of two independent groups."""

import numpy as np

from tablegen.core import common
from tablegen.core.design import Check, Design, Effect
from tablegen.core.quantity import Kind, Quantity
from tablegen.designs import _parts as parts
from tablegen.designs import vocabulary as v
from tablegen.designs.interim._wrapper import Monitoring, sequential
from tablegen.designs.proportions import _fisher as fisher
from tablegen.designs.proportions import _z_tests as z_tests
from tablegen.designs.proportions._two_groups import P1, P2, TwoProportions, gain, null

METHODS = {
    "pooled": z_tests.SCORE,
    "corrected": z_tests.SCORE,
    "arcsine": z_tests.ARCSINE,
    "fisher": fisher.METHOD,
    "farrington-manning": z_tests.WITH_MARGIN,
    "exact": z_tests.EXACT,
}

ONE_LOOK = Design(
    name="two-proportions",
    reads=TwoProportions,
    own_inputs=(P1, P2, Quantity("margin", Kind.SHARE, v.PROBABILITY), *v.MARGIN_TEST, v.RATIO, v.N2, common.SAWTOOTH),
    methods=METHODS,
    effect=Effect(
        "p1", null, side=lambda x: x.p1 - x.p2 if x.margin is None else 1.0, gain=gain, hopeless=parts.beyond_margin
    ),
    sizes=parts.TWO_GROUPS,
    derived={"method": lambda x: None if x.margin is None else "farrington-manning"},
    checks=(
        *parts.MARGIN_CHECKS,
        Check[TwoProportions](
            "method",
            lambda x: x.margin is not None and x.method not in ("farrington-manning", "exact"),
            "{method} has no form with a margin. Use farrington-manning or exact, or leave method out.",
        ),
        Check[TwoProportions](
            "margin",
            lambda x: x.margin is not None and np.abs(null(x) - 0.5) >= 0.5,
            "no proportion is worse than p2, {p2}, by more than {margin}. If lower is better, write direction: lower.",
        ),
        Check[TwoProportions](
            "n2",
            lambda x: x.method == "fisher" and x.n2 > fisher.LARGEST,
            f"Fisher's test takes up to {fisher.LARGEST:,} a group. Beyond that, method: corrected is close to it.",
        ),
        Check[TwoProportions](
            "n2",
            lambda x: x.method == "exact" and x.n2 > z_tests.LARGEST_EXACT,
            f"the exact method takes up to {z_tests.LARGEST_EXACT:,} a group. Beyond that, leave method out.",
        ),
    ),
    outputs=(common.N_STABLE, v.ACTUAL_ALPHA),
    example={"p1": 0.6, "p2": 0.4, "power": 0.8},
)
DESIGN = sequential(ONE_LOOK, Monitoring(z_tests.observed, ("pooled", "corrected", "arcsine", "farrington-manning")))
