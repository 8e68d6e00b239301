import numpy as np
from scipy import special

from tablegen.numerics.bisected_panels import weighted_mean


def test_a_normal_probability_of_any_steepness():
    """E Φ(b (a − Z)) = Φ(a b / √(1 + b²))."""
    a, b = (x.ravel() for x in np.meshgrid(np.linspace(-5, 5, 24), np.geomspace(0.01, 1e12, 15)))

    def integrand(i, z):
        return special.ndtr(b[i, None] * (a[i, None] - z)), np.exp(-z * z / 2) / 2.5

    found = weighted_mean(integrand, np.tile([-8.0, 0, 8], (len(a), 1)), 1e-10)
    assert np.abs(found - special.ndtr(a * b / np.sqrt(1 + b**2))).max() < 1e-9


def test_the_weights_are_resolved_where_the_function_is_zero():
    """The Cauchy density's peak lies in a wide panel that adds nothing to the mean but its weight."""

    def integrand(i, x):
        return (x.mean(axis=1, keepdims=True) > 1) * np.ones_like(x), 1 / (np.pi * (1 + x * x))

    (found,) = weighted_mean(integrand, np.array([[-100.0, 1, 100]]), 1e-10)
    assert abs(found - (np.arctan(100) - np.arctan(1)) / (2 * np.arctan(100))) < 1e-10
