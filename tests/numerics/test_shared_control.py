import numpy as np
import pytest
from scipy import stats

from benchmarks import accuracy_true_power as error
from tablegen.numerics.shared_control import all_reject


@pytest.mark.parametrize(
    "case",
    [(2, 2, 0.05, 1.0, 2), (3, 100, 0.05, 1.0, 1), (20, 3, 0.5, 0.1, 2), (8, 5, 1e-8, 1.0, 1), (10**9, 20, 0.05, 1, 2)],
)
def test_against_adaptive_quadrature(case):
    assert abs(error.shared_control(*case)) < 1e-6


def test_one_arm_is_the_t_test():
    expected = stats.nct.sf(stats.t.isf(0.05, 18), 18, np.sqrt(5))
    assert all_reject(10, 1, 1.0, 0.05, 1) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("k", [2, 10, 100])
def test_at_a_level_of_a_half_the_control_need_only_be_the_lowest(k):
    assert all_reject(5, k, 0.0, 0.5, 1) == pytest.approx(1 / (k + 1), abs=1e-6)


def test_against_scipys_tests_of_simulated_samples():
    rng = np.random.default_rng(0)
    arms, control = rng.normal(-2, 1, (5, 3, 50_000)), rng.normal(0, 1, (5, 1, 50_000))
    simulated = (stats.ttest_ind(arms, control).pvalue < 0.05 / 3).all(axis=0).mean()
    assert all_reject(5, 3, -2.0, 0.05 / 3, 2) == pytest.approx(simulated, abs=0.007)
