"""The exact test of one proportion, with α/2 in each tail if two-sided. The lower tail is the upper tail of n − X."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Densities, Design, Effect, Method, Output, Parameter, Range, Search
from tablegen.numerics import Floats, Ints
from tablegen.numerics.binomial import at_least, critical_count, exactly, largest_mass, randomised_power, surely_enough
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.search import smallest_whole

LARGEST = 1e6
PROPORTION = Range(1e-6, 1 - 1e-6, "[]")


def _facing(side: Floats, p: Floats) -> Floats:
    return np.where(side > 0, p, 1 - p)


def _tails(n: Floats, p0: Floats, alpha: Floats, sides: int, sign: Floats) -> list[tuple[Floats, Floats]]:
    """The side of each tail that is tested, and the count on that side from which it rejects."""
    return [(side, critical_count(alpha / sides, n, _facing(side, p0))) for side in (sign, -sign)[:sides]]


def _rejection(tails: list[tuple[Floats, Floats]], n: Floats, p: Floats) -> Floats:
    return np.asarray(np.minimum(sum(at_least(count, n, _facing(side, p)) for side, count in tails), 1))


def power(*, n: Floats, p0: Floats, p1: Floats, alpha: Floats, sides: int, sign: Floats) -> Floats:
    return _rejection(_tails(n, p0, alpha, sides, sign), n, p1)


def start(*, p0: Floats, p1: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    spread = z_upper(alpha / sides) * np.sqrt(p0 * (1 - p0)) - z_upper(power) * np.sqrt(p1 * (1 - p1))
    return np.asarray((spread / (p1 - p0)) ** 2)


def window(*, p0: Floats, p1: Floats, alpha: Floats, sides: int, sign: Floats, power: Floats) -> tuple[Floats, Floats]:
    """The randomised test has at least the power of this one, and at most one count's probability more."""
    guess = start(p0=p0, p1=p1, alpha=alpha, sides=sides, power=power)
    null, true, tail = _facing(sign, p0), _facing(sign, p1), alpha / sides

    def reaching(target: Floats, less_one_count: bool = False) -> Floats:
        def surplus(i: Ints, n: Floats) -> Floats:
            bound = randomised_power(tail[i], n, null[i], true[i])
            return bound - target[i] - (largest_mass(n, true[i]) if less_one_count else 0)

        n = smallest_whole(surplus, guess, np.ones_like(guess), np.full_like(guess, LARGEST))
        return np.nan_to_num(n, nan=LARGEST + 1)

    first = reaching(power - (sides - 1) * tail - 1e-12)
    if sides == 2:  # the far tail has shrunk by then, which narrows the window
        first = np.maximum(first, reaching(power - randomised_power(tail, first, 1 - null, 1 - true) - 1e-12))
    sure = np.ceil(surely_enough(tail, power, null, true))
    if (weak := power < 0.5).any():
        sure = np.where(weak, np.minimum(sure, reaching(power, less_one_count=True)), sure)
    return first, sure


def report(*, n: Floats, p0: Floats, p1: Floats, alpha: Floats, sides: int, sign: Floats) -> dict[str, Floats]:
    tails = _tails(n, p0, alpha, sides, sign)
    lower = upper = np.full(len(n), np.nan)
    for side, count in tails:
        lower = np.where((side < 0) & (count <= n), n - count, lower)
        upper = np.where((side > 0) & (count <= n), count, upper)
    return {
        "achieved": _rejection(tails, n, p1),
        "actual_alpha": _rejection(tails, n, p0),
        "critical_lower": lower,
        "critical_upper": upper,
    }


def densities(*, n: Floats, p0: Floats, p1: Floats, alpha: Floats, sides: int, sign: Floats) -> Densities:
    region = report(n=n, p0=p0, p1=p1, alpha=alpha, sides=sides, sign=sign)
    p = np.array([p0, p1])
    reach = 4 * np.sqrt(n * p * (1 - p)) + 3
    x = np.arange(max(np.floor(n * p - reach).min(), 0), min((n * p + reach).max(), n.item()) + 0.5)
    rejected = (x <= region["critical_lower"]) | (x >= region["critical_upper"])
    return Densities(x, exactly(x, n, p0), exactly(x, n, p1), rejected, discrete=True)


EXACT = Method(
    power,
    start,
    Search.SAWTOOTH,
    smallest=lambda: 1.0,
    largest=lambda: LARGEST,
    window=window,
    report=report,
    chunk=512,
)

DESIGN = Design(
    name="binomial",
    parameters=(
        Parameter("p0", "share", PROPORTION, required=True),
        Parameter("p1", "share", PROPORTION, role="effect"),
        *v.TEST,
    ),
    methods={"exact": EXACT},
    effect=Effect(
        "p1",
        null=lambda p0: p0,
        far=lambda sign: np.where(sign > 0, PROPORTION.high, PROPORTION.low),
        side=lambda p0, p1: 1.0 if p1 is None else p1 - p0,
    ),
    outputs=(
        Output("n_stable", whole=True),
        Output("critical_lower", whole=True),
        Output("critical_upper", whole=True),
        Output("actual_alpha"),
    ),
    densities=densities,
    example={"p0": 0.5, "p1": 0.7, "power": 0.8},
)
