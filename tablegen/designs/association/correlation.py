"""The correlation of two jointly normal variables against a stated value."""

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Approximation, Design, Effect, Method
from tablegen.core.quantity import Domain, Quantity, Role
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import Sided, unknowns
from tablegen.numerics.correlation import critical, exceeds
from tablegen.numerics.distributions import z_rejection, z_upper
from tablegen.numerics.fisher_z import fisher_z_power
from tablegen.solvers.root import effect_root
from tablegen.solvers.size import Monotone

CORRELATION = Domain(-0.999999, 0.999999, "[]")


class Correlation(Sided):
    rho: Floats
    rho0: Floats


def exact(x: Correlation) -> Floats:
    def tail(side: Floats) -> Floats:
        true, null = side * np.arctanh(x.rho), side * np.arctanh(x.rho0)
        return exceeds(critical(x.tail, x.n, null) + (null - true), x.n, true)

    return np.minimum(tail(x.sign) + tail(-x.sign), 1) if x.sides == 2 else tail(x.sign)


def fisher_z(x: Correlation) -> Floats:
    shift = x.sign * (np.arctanh(x.rho) - np.arctanh(x.rho0)) * np.sqrt(x.n - 3)
    return z_rejection(z_upper(x.tail), shift, x.sides)


def true_power(x: Correlation) -> Floats:
    return fisher_z_power(x.n, x.rho, x.rho0, x.sign, x.alpha, x.sides)


def start(x: Correlation) -> Floats:
    gap = np.arctanh((x.rho - x.rho0) / (1 - x.rho * x.rho0) * (1 - 1e-12))
    return np.asarray(((z_upper(x.tail) - z_upper(x.power)) / gap) ** 2 + 3)


UNKNOWNS = unknowns(
    Monotone(start),
    {
        "rho": effect_root(lambda x: x.rho0, far=lambda x: x.sign * CORRELATION.high),
        "rho0": effect_root(lambda x: x.rho, far=lambda x: -x.sign * CORRELATION.high),
    },
)

NORMAL = Approximation[Correlation](lambda x: 0.22 / np.sqrt(x.n - 3), true_power, remedy="exact")

DESIGN = Design(
    name="correlation",
    reads=Correlation,
    own_inputs=(
        Quantity("rho", domain=CORRELATION, role=Role.EFFECT),
        Quantity("rho0", domain=CORRELATION, default=0.0),
        *v.TEST,
    ),
    methods={
        "exact": Method(exact, UNKNOWNS, smallest=lambda _: 3.0, chunk=lambda _: 512),
        "fisher-z": Method(fisher_z, UNKNOWNS, smallest=lambda _: 4.0, approximation=NORMAL),
    },
    effect=Effect("rho", null=lambda x: x.rho0, side=lambda x: x.rho - x.rho0),
    example={"rho": 0.3, "power": 0.8},
)
