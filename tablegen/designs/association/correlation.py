"""The correlation of two jointly normal variables against a stated value."""

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.record import Design, Effect, Method, Parameter, Range
from tablegen.numerics import Floats
from tablegen.numerics.correlation import critical, exceeds
from tablegen.numerics.distributions import z_rejection, z_upper

CORRELATION = Range(-0.999999, 0.999999, "[]")


def exact(*, n: Floats, rho: Floats, rho0: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    def tail(side: Floats) -> Floats:
        true, null = side * np.arctanh(rho), side * np.arctanh(rho0)
        return exceeds(critical(alpha / sides, n, null) + (null - true), n, true)

    return np.minimum(tail(sign) + tail(-sign), 1) if sides == 2 else tail(sign)


def fisher_z(*, n: Floats, rho: Floats, rho0: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    shift, z = sign * (np.arctanh(rho) - np.arctanh(rho0)) * np.sqrt(n - 3), z_upper(alpha / sides)
    return z_rejection(z, shift, sides)


def start(*, rho: Floats, rho0: Floats, alpha: Floats, sides: int, power: Floats) -> Floats:
    gap = np.arctanh((rho - rho0) / (1 - rho * rho0) * (1 - 1e-12))
    return np.asarray(((z_upper(alpha / sides) - z_upper(power)) / gap) ** 2 + 3)


DESIGN = Design(
    name="correlation",
    parameters=(
        Parameter("rho", range=CORRELATION, role="effect"),
        Parameter("rho0", range=CORRELATION, default=0.0),
        *v.TEST,
    ),
    methods={
        "exact": Method(exact, start, smallest=lambda: 3.0, chunk=512),
        "fisher-z": Method(fisher_z, start, smallest=lambda: 4.0),
    },
    effect=Effect(
        "rho",
        null=lambda rho0: rho0,
        far=lambda sign: sign * CORRELATION.high,
        side=lambda rho, rho0: 1.0 if rho is None else rho - rho0,
    ),
    example={"rho": 0.3, "power": 0.8},
)
