"""The proportions of two independent groups."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.proportions import _fisher as fisher
from tablegen.designs.record import Check, Design, Effect, Method, Output, Parameter, Search
from tablegen.numerics import Floats
from tablegen.numerics.distributions import z_rejection, z_upper


def null_proportion(n: Floats, n2: Floats, p1: Floats, p2: Floats, gap: Floats) -> Floats:
    """The most likely p1 under p1 − p2 = gap, by bisection on the score.

    Farrington and Manning (1990) solve this cubic in closed form, which loses half of its digits near 0 and 1.
    """
    p, step = (1 + gap) / 2, (1 - np.abs(gap)) / 4
    for _ in range(54):
        control = p - gap
        p = p + step * np.sign(n * (p1 - p) * control * (1 - control) + n2 * (p2 - control) * p * (1 - p))
        step = step / 2
    return np.clip(p, 0, 1)


def error(n: Floats, n2: Floats, p1: Floats, p2: Floats) -> Floats:
    return np.sqrt(p1 * (1 - p1) / n + p2 * (1 - p2) / n2)


def score(
    *,
    n: Floats,
    n2: Floats,
    p1: Floats,
    p2: Floats,
    margin: Floats | None,
    sign: Floats,
    alpha: Floats,
    sides: int,
    method: str,
) -> Floats:
    """The difference over its standard error under the null hypothesis. With no margin, that pools the groups."""
    if margin is None:
        null1 = null2 = (n * p1 + n2 * p2) / (n + n2)
    else:
        null1 = null_proportion(n, n2, p1, p2, -sign * margin)
        null2 = np.clip(null1 + sign * margin, 0, 1)
    needed = z_upper(alpha / sides) * error(n, n2, null1, null2) + (method == "corrected") * (1 / n + 1 / n2) / 2
    distance, spread = v.distance(p1 - p2, margin, sign), error(n, n2, p1, p2)
    return z_rejection(needed / spread, distance / spread, sides)


def arcsine(*, n: Floats, n2: Floats, p1: Floats, p2: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    h = 2 * (np.arcsin(np.sqrt(p1)) - np.arcsin(np.sqrt(p2)))
    shift, z = sign * h * np.sqrt(n * n2 / (n + n2)), z_upper(alpha / sides)
    return z_rejection(z, shift, sides)


def start(
    *,
    ratio: Floats | None,
    p1: Floats,
    p2: Floats,
    margin: Floats | None,
    sign: Floats,
    alpha: Floats,
    sides: int,
    power: Floats,
) -> Floats:
    variance = p1 * (1 - p1) + p2 * (1 - p2) / (1.0 if ratio is None else ratio)
    return variance * ((z_upper(alpha / sides) - z_upper(power)) / gain(p1=p1, p2=p2, margin=margin, sign=sign)) ** 2


def null(*, p2: Floats, margin: Floats | None, sign: Floats) -> Floats:
    return p2 if margin is None else p2 - sign * margin


def gain(*, p1: Floats, p2: Floats, margin: Floats | None, sign: Floats) -> Floats:
    """0.7 lies on the margin of 0.1 below 0.8, although in binary it does not."""
    distance = v.distance(p1 - p2, margin, sign)
    return distance if margin is None else np.where(np.abs(distance) < 1e-15, 0, distance)


def one() -> float:
    return 1.0


SCORE = Method(score, start, Search.LOPSIDED, smallest=one, wavers=True)
METHODS = {
    "pooled": SCORE,
    "corrected": SCORE,
    "arcsine": Method(arcsine, start, smallest=one),
    "fisher": Method(
        fisher.power,
        start,
        Search.SAWTOOTH,
        smallest=one,
        largest=fisher.largest,
        window=fisher.window,
        report=fisher.report,
        chunk=fisher.chunk,
        endless=fisher.endless,
    ),
    "farrington-manning": SCORE,
}
EFFECT = Effect(
    "p1",
    null=null,
    far=lambda sign: (1 + sign) / 2,
    side=lambda p1, p2, margin: 1.0 if p1 is None or margin is not None else p1 - p2,
    gain=gain,
)

DESIGN = Design(
    name="two-proportions",
    parameters=(
        Parameter("p1", "share", v.PROBABILITY, role="effect"),
        Parameter("p2", "share", v.PROBABILITY, required=True),
        Parameter("margin", "share", v.PROBABILITY),
        *v.TEST,
        v.RATIO,
        v.N2,
        Parameter(
            "method",
            "word",
            default="pooled",
            words=tuple(METHODS),
            derive=lambda margin: None if margin is None else "farrington-manning",
        ),
    ),
    methods=METHODS,
    effect=EFFECT,
    groups=v.TWO_GROUPS,
    checks=(
        *v.MARGIN_CHECKS,
        Check(
            "method",
            lambda method, margin: margin is not None and method != "farrington-manning",
            "{method} has no form with a margin. Use farrington-manning, or leave method out.",
        ),
        Check(
            "margin",
            lambda p2, margin, sign: margin is not None and np.abs(null(p2=p2, margin=margin, sign=sign) - 0.5) >= 0.5,
            "no proportion is worse than p2, {p2}, by more than {margin}. If lower is better, write direction: lower.",
        ),
        Check(
            "n2",
            lambda method, n2: method == "fisher" and n2 is not None and n2 > fisher.LARGEST,
            f"Fisher's test takes up to {fisher.LARGEST:,} a group. Beyond that, method: corrected is close to it.",
        ),
    ),
    outputs=(Output("n_stable", whole=True), Output("actual_alpha")),
    example={"p1": 0.6, "p2": 0.4, "power": 0.8},
)
