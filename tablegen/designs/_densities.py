"""The distributions of z, t and F statistics under both hypotheses, as the slopes of their rejection probabilities."""

from collections.abc import Callable

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.design import Densities
from tablegen.numerics.distributions import t_rejection
from tablegen.numerics.noncentral_f import f_rejection

_POINTS = 400


def t_densities(critical: Floats, df: Floats, shift: Floats, sign: Floats, sides: int) -> Densities:
    """``shift`` is measured towards the side of ``sign``. With an infinite ``df`` the statistic is z."""
    centre, reach = (sign * shift).item(), 4 * np.sqrt(1 + shift**2 / (2 * df)).item()
    edge = max(4, 1.2 * critical.item())
    edges = _through(critical, min(-edge, centre - reach), max(edge, centre + reach))
    x, null, alternative = _slopes(edges, lambda on: t_rejection(edges, df, on * sign * shift, 1))
    return Densities(x, null, alternative, (np.abs(x) if sides == 2 else sign * x) > critical)


def z_densities(critical: Floats, shift: Floats, sign: Floats, sides: int) -> Densities:
    return t_densities(critical, np.array([np.inf]), shift, sign, sides)


def f_densities(critical: Floats, df1: Floats, df2: Floats, noncentrality: Floats) -> Densities:
    centre = (df1 + noncentrality) / df1
    end = np.maximum(centre * (1 + 4 * np.sqrt(4 / (df1 + noncentrality) + 2 / df2)), 1.5 * critical).item()
    edges = _through(critical, 0, end)
    x, null, alternative = _slopes(edges, lambda on: f_rejection(edges, df1, df2, on * noncentrality))
    return Densities(x, null, alternative, x > critical)


def _through(critical: Floats, low: float, high: float) -> Floats:
    """Even steps that fall on 0 and on ±critical, so that the rejection region starts where it should."""
    step = (high - low) / _POINTS
    if critical > step:
        step = (critical / np.round(critical / step)).item()
    return np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step


def _slopes(edges: Floats, above: Callable[[int], Floats]) -> tuple[Floats, Floats, Floats]:
    """The midpoints, and the densities there with the effect off (0) and on (1)."""
    null, alternative = (np.maximum(-np.diff(above(on)) / np.diff(edges), 0) for on in (0, 1))
    return (edges[1:] + edges[:-1]) / 2, null, alternative
