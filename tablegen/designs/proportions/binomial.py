"""The exact test of one proportion, with α/2 in each tail if two-sided. The lower tail is the upper tail of n − X."""

import numpy as np

from tablegen.core import common
from tablegen.core.arrays import Floats, Ints
from tablegen.core.design import Densities, Design, Effect, Method
from tablegen.core.quantity import Domain, Kind, Quantity, Role
from tablegen.core.sizes import one
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import Sided, unknowns
from tablegen.numerics.binomial import at_least, critical_count, exactly, largest_mass, randomised_power, surely_enough
from tablegen.numerics.distributions import z_upper
from tablegen.numerics.search import smallest_whole
from tablegen.solvers.root import effect_root
from tablegen.solvers.sawtooth import Sawtooth

LARGEST = 1e6
PROPORTION = Domain(1e-6, 1 - 1e-6, "[]")

Tails = list[tuple[Floats, Floats]]
"""The side of each tail that is tested, and the count on that side from which it rejects."""


class OneProportion(Sided):
    p0: Floats
    p1: Floats


def facing(side: Floats, p: Floats) -> Floats:
    return np.where(side > 0, p, 1 - p)


def tails(n: Floats, p0: Floats, level: Floats, sides: int, sign: Floats) -> Tails:
    return [(side, critical_count(level, n, facing(side, p0))) for side in (sign, -sign)[:sides]]


def rejection(tested: Tails, n: Floats, p: Floats) -> Floats:
    return np.asarray(np.minimum(sum(at_least(count, n, facing(side, p)) for side, count in tested), 1))


def power(x: OneProportion) -> Floats:
    return rejection(tails(x.n, x.p0, x.tail, x.sides, x.sign), x.n, x.p1)


def normal_size(x: OneProportion) -> Floats:
    spread = z_upper(x.tail) * np.sqrt(x.p0 * (1 - x.p0)) - z_upper(x.power) * np.sqrt(x.p1 * (1 - x.p1))
    return np.asarray((spread / (x.p1 - x.p0)) ** 2)


def bounds(x: OneProportion) -> tuple[Floats, Floats]:
    """The randomised test has at least the power of this one, and at most one count's probability more."""
    guess, tail = normal_size(x), x.tail
    null, true = facing(x.sign, x.p0), facing(x.sign, x.p1)

    def reaching(target: Floats, less_one_count: bool = False) -> Floats:
        def surplus(i: Ints, n: Floats) -> Floats:
            bound = randomised_power(tail[i], n, null[i], true[i])
            return bound - target[i] - (largest_mass(n, true[i]) if less_one_count else 0)

        n = smallest_whole(surplus, guess, np.ones_like(guess), np.full_like(guess, LARGEST))
        return np.nan_to_num(n, nan=LARGEST + 1)

    first = reaching(x.power - (x.sides - 1) * tail - 1e-12)
    if x.sides == 2:  # the far tail has shrunk by then, which narrows the bounds
        first = np.maximum(first, reaching(x.power - randomised_power(tail, first, 1 - null, 1 - true) - 1e-12))
    sure = np.ceil(surely_enough(tail, x.power, null, true))
    if (weak := x.power < 0.5).any():
        sure = np.where(weak, np.minimum(sure, reaching(x.power, less_one_count=True)), sure)
    return first, sure


def report(x: OneProportion) -> dict[str, Floats]:
    tested = tails(x.n, x.p0, x.tail, x.sides, x.sign)
    lower = upper = np.full(len(x.n), np.nan)
    for side, count in tested:
        lower = np.where((side < 0) & (count <= x.n), x.n - count, lower)
        upper = np.where((side > 0) & (count <= x.n), count, upper)
    return {
        "achieved": rejection(tested, x.n, x.p1),
        "actual_alpha": rejection(tested, x.n, x.p0),
        "critical_lower": lower,
        "critical_upper": upper,
    }


def densities(x: OneProportion) -> Densities:
    region, p = report(x), np.array([x.p0, x.p1])
    reach = 4 * np.sqrt(x.n * p * (1 - p)) + 3
    counts = np.arange(max(np.floor(x.n * p - reach).min(), 0), min((x.n * p + reach).max(), x.n.item()) + 0.5)
    rejected = (counts <= region["critical_lower"]) | (counts >= region["critical_upper"])
    return Densities(counts, exactly(counts, x.n, x.p0), exactly(counts, x.n, x.p1), rejected, discrete=True)


def _end(side: Floats) -> Floats:
    return np.where(side > 0, PROPORTION.high, PROPORTION.low)


UNKNOWNS = unknowns(
    Sawtooth(bounds),
    {
        "p1": effect_root(lambda x: x.p0, far=lambda x: _end(x.sign)),
        "p0": effect_root(lambda x: x.p1, far=lambda x: _end(-x.sign)),
    },
)

DESIGN = Design(
    name="binomial",
    reads=OneProportion,
    own_inputs=(
        Quantity("p0", Kind.SHARE, PROPORTION, required=True),
        Quantity("p1", Kind.SHARE, PROPORTION, role=Role.EFFECT),
        *v.TEST,
        common.SAWTOOTH,
    ),
    methods={"exact": Method(power, UNKNOWNS, report, smallest=one, largest_group=LARGEST, chunk=lambda _: 512)},
    effect=Effect("p1", null=lambda x: x.p0, side=lambda x: x.p1 - x.p0),
    outputs=(
        common.N_STABLE,
        Quantity("critical_lower", Kind.WHOLE),
        Quantity("critical_upper", Kind.WHOLE),
        v.ACTUAL_ALPHA,
    ),
    densities=densities,
    example={"p0": 0.5, "p1": 0.7, "power": 0.8},
)
