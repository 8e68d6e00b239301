import numpy as np
import pytest
from scipy import integrate, stats

from benchmarks import accuracy_true_power as error
from tablegen.numerics.welch import welch_power


@pytest.mark.parametrize(
    "case",
    [
        (2, 3, 0.05, 1.0, 2),
        (5, 40, 0.05, 10.0, 2),
        (30, 4, 1e-4, 0.3, 1),
        (3, 10**9, 0.01, 2.0, 1),
        (12, 7, 0.5, 1.0, 1),
        (10**9, 10**9, 1e-12, 3.0, 2),
    ],
)
def test_against_a_double_integral_over_both_variances(case):
    assert abs(error.welch(*case)) < 1e-9


def test_two_subjects_a_group_at_the_smallest_level():
    """The mean's error is as nothing beside this difference, so only the exponential pooled variance decides."""
    distance = 1e6

    def given_angle(angle):
        df = 1 / (np.sin(angle) ** 4 + np.cos(angle) ** 4)
        return -np.expm1(-((distance / stats.t.isf(1e-12, df)) ** 2))

    expected = integrate.quad(given_angle, 0, np.pi / 4, epsabs=1e-12)[0] * 4 / np.pi
    assert welch_power(2, 2, distance, 1, 1, 1e-12, 1) == pytest.approx(expected, abs=1e-9)


def test_against_scipys_test_of_simulated_samples():
    rng = np.random.default_rng(0)
    samples = rng.normal(4, 3, (4, 100_000)), rng.normal(0, 1, (12, 100_000))
    simulated = np.mean(stats.ttest_ind(*samples, equal_var=False).pvalue < 0.05)
    assert welch_power(4, 12, 4, 3, 1, 0.05, 2) == pytest.approx(simulated, abs=0.005)
