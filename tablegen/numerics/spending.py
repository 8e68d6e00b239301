"""Spending functions: how much of an error rate has been used by each fraction of the information.

Each takes a column of totals, a column of parameters and a row of fractions.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from tablegen.numerics import Floats


def obrien_fleming(total: Floats, _: Floats, t: Floats) -> Floats:
    """Lan and DeMets (1983)."""
    return np.asarray(2 * special.ndtr(special.ndtri(total / 2) / np.sqrt(t)))


def pocock(total: Floats, _: Floats, t: Floats) -> Floats:
    """Lan and DeMets (1983)."""
    return np.asarray(total * np.log1p((np.e - 1) * t))


def hwang_shih_decani(total: Floats, gamma: Floats, t: Floats) -> Floats:
    """Hwang, Shih and DeCani (1990), in a form that also holds at γ = 0."""
    return np.asarray(total * t * special.exprel(-gamma * t) / special.exprel(-gamma))


def kim_demets(total: Floats, gamma: Floats, t: Floats) -> Floats:
    """Kim and DeMets (1987)."""
    return np.asarray(total * np.exp(gamma * np.log(t)))


SPENDING: dict[str, Callable[[Floats, Floats, Floats], Floats]] = {
    "obf-spending": obrien_fleming,
    "pocock-spending": pocock,
    "hsd": hwang_shih_decani,
    "power-spending": kim_demets,
}
