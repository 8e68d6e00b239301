"""The inputs of a test of two proportions, and the forms in which the treatment's may be stated."""

import numpy as np

from tablegen.core.arrays import Floats, in_decimal
from tablegen.core.quantity import Domain, Form, Kind, Quantity, Role
from tablegen.core.solver import Solver
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import TwoGroups, WithMargin
from tablegen.solvers.root import effect_root


class TwoProportions(WithMargin, TwoGroups):
    p1: Floats
    p2: Floats


def _from_odds_ratio(odds_ratio: Floats, p2: Floats) -> Floats:
    p1 = odds_ratio * p2 / (1 - p2 + odds_ratio * p2)
    return in_decimal(p1, p1)


FORMS = (
    Form(
        Quantity("difference", Kind.SHARE, Domain(-1, 1), role=Role.EFFECT, spellings=("risk difference", "RD")),
        to_input=lambda difference, p2: in_decimal(p2 + difference, np.maximum(p2, np.abs(difference))),
        from_input=lambda p1, p2: p1 - p2,
        against=("p2",),
    ),
    Form(
        Quantity("risk_ratio", domain=v.POSITIVE, role=Role.EFFECT, spellings=("relative risk",)),
        to_input=lambda risk_ratio, p2: in_decimal(risk_ratio * p2, risk_ratio * p2),
        from_input=lambda p1, p2: p1 / p2,
        against=("p2",),
    ),
    Form(
        Quantity("odds_ratio", domain=v.POSITIVE, role=Role.EFFECT),
        to_input=_from_odds_ratio,
        from_input=lambda p1, p2: p1 * (1 - p2) / (p2 * (1 - p1)),
        against=("p2",),
    ),
)
P1 = Quantity("p1", Kind.SHARE, v.PROBABILITY, role=Role.EFFECT, forms=FORMS)
P2 = Quantity("p2", Kind.SHARE, v.PROBABILITY, required=True, varies=True)


def null(x: TwoProportions) -> Floats:
    """The treatment's proportion on the edge of the null hypothesis."""
    return x.p2 if x.margin is None else x.p2 - x.sign * x.margin


def gain(x: TwoProportions) -> Floats:
    """0.7 lies on the margin of 0.1 below 0.8, although in binary it does not."""
    distance = x.beyond_null(x.p1 - x.p2)
    return distance if x.margin is None else np.where(np.abs(distance) < 1e-15, 0, distance)


def either_proportion(monotone: bool) -> dict[str, Solver[TwoProportions]]:
    """Each is sought from the edge of the null hypothesis, away from the other."""

    def null_control(x: TwoProportions) -> Floats:
        return x.p1 if x.margin is None else np.clip(x.p1 + x.sign * x.margin, 0, 1)

    def farthest_control(x: TwoProportions) -> Floats:
        """With a margin, the null hypothesis must leave room for a proportion that is worse by that much."""
        room = 0 if x.margin is None else x.margin * (1 + 1e-9)
        return np.where(x.sign > 0, room, 1 - room)

    return {
        "p1": effect_root(null, far=lambda x: (1 + x.sign) / 2, monotone=monotone),
        "p2": effect_root(null_control, farthest_control, monotone=monotone),
    }
