"""The power of Fisher's z test of a correlation, by the exact distribution of r."""

import numpy as np

from tablegen.numerics import Floats
from tablegen.numerics.correlation import exceeds
from tablegen.numerics.distinct import flat
from tablegen.numerics.distributions import z_upper


def fisher_z_power(n: Floats, rho: Floats, rho0: Floats, sign: Floats, alpha: Floats, sides: int) -> Floats:
    """The chance that sign × (artanh r − artanh ρ₀) √(n − 3) passes the normal critical value, or either sign does."""
    (n, rho, rho0, sign, alpha), shape = flat(n, rho, rho0, sign, alpha)
    needed = z_upper(alpha / sides) / np.sqrt(n - 3)
    true, null = np.arctanh(rho), np.arctanh(rho0)
    tails = [exceeds(needed + side * (null - true), n, side * true) for side in (sign, -sign)[:sides]]
    return np.asarray(np.minimum(np.sum(tails, axis=0), 1).reshape(shape))
