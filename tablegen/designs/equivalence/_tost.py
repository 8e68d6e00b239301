"""What the designs on the original and on the log scale share."""

from collections.abc import Callable

import numpy as np

from tablegen.designs.record import Effect, Groups, Parameter
from tablegen.numerics import Floats
from tablegen.numerics.distributions import t_critical, z_upper
from tablegen.numerics.tost import both_reject

_GROUPS = {"parallel": 2, "paired": 1, "crossover": 2}
_VARIANCE = {"parallel": 2, "paired": 1, "crossover": 1}
"""Of the estimated difference, in units of sd² / n."""

GROUPS = Groups(arms=lambda layout: _GROUPS[layout])
CHUNK = 2048


def layout(default: str) -> Parameter:
    return Parameter("layout", "word", default=default, words=tuple(_GROUPS))


def effect(name: str, centre: Callable[..., Floats], gain: Callable[..., Floats]) -> Effect:
    """Power rises from either limit to the centre. ``direction`` chooses the limit."""
    return Effect(
        name,
        null=lambda lower, upper, sign: np.asarray(np.where(sign > 0, upper, lower)),
        far=centre,
        side=lambda: 1.0,
        gain=gain,
        against="outside-limits",
    )


def inside(x: Floats, lower: Floats, upper: Floats) -> Floats:
    return np.where((lower < x) & (x < upper), 1.0, -1.0)


def power(n: Floats, layout: str, below: Floats, above: Floats, alpha: Floats) -> Floats:
    """``below`` and ``above`` are the distances from the true difference to the limits, in standard deviations."""
    test, precision = report(n=n, layout=layout, alpha=alpha), np.sqrt(n / _VARIANCE[layout])
    return both_reject(test["critical"], test["error_df"], below * precision, above * precision)


def start(layout: str, below: Floats, above: Floats, alpha: Floats, power: Floats) -> Floats:
    """Between the normal sizes for one limit alone and for a difference midway between the two."""
    near, far = np.minimum(below, above), np.maximum(below, above)
    miss = (1 - power) / (1 + (near / far) ** 8)
    return _VARIANCE[layout] * ((z_upper(alpha) + z_upper(miss)) / near) ** 2 + 1


def report(*, n: Floats, layout: str, alpha: Floats) -> dict[str, Floats]:
    df = _GROUPS[layout] * (n - 1)
    return {"critical": t_critical(alpha, df), "error_df": df}
