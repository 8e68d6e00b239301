"""What the designs on the original and on the log scale share."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tablegen.core import common, names
from tablegen.core.arrays import Floats
from tablegen.core.design import Check, Effect, Method
from tablegen.core.quantity import Kind, Quantity
from tablegen.core.sizes import Group, Remainder, Sizes
from tablegen.core.solver import Solver
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import Powered, unknowns
from tablegen.numerics.distributions import t_critical, z_upper
from tablegen.numerics.tost import both_reject
from tablegen.solvers.size import EventuallyMonotone

_VARIANCE = {"parallel": 2, "paired": 1, "crossover": 1}
"""Of the estimated difference with equal groups, in units of sd² / n."""


class Limits(Powered):
    n2: Floats
    """The size of the second group or sequence. Pairs have none, and there it is n."""
    layout: str
    lower: Floats
    upper: Floats


T = TypeVar("T", bound=Limits)

SECOND = replace(
    common.count("n2"), brought_by=(names.TOTAL, names.ENROLLED_TOTAL, names.CONTROL_DROPOUT), same_as=names.N
)
SIZES = Sizes[Limits](
    (Group(v.N), Group(SECOND, arms=lambda x: float(x.layout != "paired"), is_control=True)), Remainder.BETWEEN_GROUPS
)
CONTROL_IS_A_GROUP = Check[Limits](
    names.CONTROL_DROPOUT,
    lambda x: names.CONTROL_DROPOUT in x.stated and x.layout != "parallel",
    "it needs layout: parallel. With layout: {layout}, every subject is also a control.",
)


def layout(default: str) -> Quantity:
    return Quantity("layout", Kind.WORD, default=default, words=tuple(_VARIANCE))


def limit(x: Limits) -> Floats:
    """Power rises from either limit to the centre. The direction chooses the limit."""
    return np.where(x.sign > 0, x.upper, x.lower)


def effect(name: str, true_value: Callable[[T], Floats], distances: Callable[[T], tuple[Floats, Floats]]) -> Effect[T]:
    def gain(x: T) -> Floats:
        return np.where((x.lower < true_value(x)) & (true_value(x) < x.upper), 1.0, -1.0)

    def nearer(x: T) -> Floats:
        below, above = distances(x)
        return np.where(below < above, x.lower, x.upper)

    return Effect(
        name,
        null=limit,
        side=lambda _: 1.0,
        nearest_null=nearer,
        gain=gain,
        against="outside-limits",
        attains_level=False,
    )


def report(x: Limits) -> dict[str, Floats]:
    df = x.n - 1 if x.layout == "paired" else x.n + x.n2 - 2
    return {"critical": t_critical(x.alpha, df), "error_df": df}


def method(distances: Callable[[T], tuple[Floats, Floats]], others: Mapping[str, Solver[T]]) -> Method[T]:
    """``distances`` gives those from the true difference to the two limits, in standard deviations."""

    def power(x: T) -> Floats:
        (below, above), test = distances(x), report(x)
        harmonic_mean = x.n if x.layout == "paired" else x.n * (2 * x.n2 / (x.n + x.n2))
        precision = np.sqrt(harmonic_mean / _VARIANCE[x.layout])
        return both_reject(test["critical"], test["error_df"], below * precision, above * precision)

    def start(x: T) -> Floats:
        """Between the normal sizes for one limit alone and for a difference midway between the two."""
        near, far = np.sort(np.broadcast_arrays(*distances(x)), axis=0)
        miss = (1 - x.power) / (1 + (near / far) ** 8)
        return np.asarray(_VARIANCE[x.layout] * ((z_upper(x.alpha) + z_upper(miss)) / near) ** 2 + 1)

    return Method(power, unknowns(EventuallyMonotone(start), others), report, chunk=lambda _: 2048)
