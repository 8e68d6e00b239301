import numpy as np
import pytest
from scipy import special, stats

from tablegen.numerics.quadrature import FULL_DEPTH, over_normal, over_scale


def test_a_normal_probability_of_any_steepness():
    """E Φ(a + b Z) = Φ(a / √(1 + b²))."""
    a, b = (x.ravel() for x in np.meshgrid([-3.0, 0.4, 2, 20], np.geomspace(0.001, 100, 30)))
    (found,) = over_normal(lambda i, z: special.ndtr(a[i, None] + b[i, None] * z)[None], b**2, FULL_DEPTH)
    assert np.abs(found - special.ndtr(a / np.sqrt(1 + b**2))).max() < 1e-10


def test_the_noncentral_t_from_one_degree_of_freedom_up():
    df, c, shift = (x.ravel() for x in np.meshgrid([1, 1.3, 2, 7.5, 40, 1e3, 1e5], [0.1, 2, 6, 30], [0, 2, 6, 30]))
    (found,) = over_scale(lambda i, s: special.ndtr(shift[i] - c[i] * s)[None], df, c**2, FULL_DEPTH)
    assert np.abs(found - stats.nct.sf(c, df, shift)).max() < 1e-10


def test_a_step_is_found_wherever_it_is():
    edge, df = np.linspace(0.01, 3, 40), np.full(40, 1.5)
    (found,) = over_scale(lambda i, s: special.ndtr(1e12 * (edge[i] - s))[None], df, np.full(40, 1e24), FULL_DEPTH)
    assert np.abs(found - stats.chi2.cdf(df * edge**2, df)).max() < 1e-9


def test_an_integrand_without_a_value_is_not_halved_for_ever():
    with pytest.raises(FloatingPointError):
        over_scale(lambda i, s: np.full((1, len(s)), np.nan), np.ones(1), np.full(1, 1e9), FULL_DEPTH)
