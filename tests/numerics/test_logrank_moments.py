import numpy as np
import pytest
from scipy import stats

from benchmarks import accuracy_true_power as error
from benchmarks.true_power_reference import logrank_statistics
from tablegen.numerics.event_times import event_share
from tablegen.numerics.logrank_moments import moments_power
from tablegen.numerics.observation import Observation


@pytest.mark.parametrize(
    ("n", "n2", "hazard_ratio", "survival", "observation", "simulated"),
    [
        (71, 142, 0.3, 0.8, Observation(1), 0.775),
        (170, 340, 0.5, 0.8, Observation(1), 0.787),
        (112, 112, 0.3, 0.8, Observation(1), 0.869),
        (60, 20, 0.4, 0.3, Observation(0.5, accrual=2), 0.832),
    ],
)
def test_against_200_000_simulated_trials(n, n2, hazard_ratio, survival, observation, simulated):
    found = moments_power(n, n2, hazard_ratio, 1, -np.log(survival), observation, -1, 0.025, 1)
    assert found == pytest.approx(simulated, abs=0.02)


@pytest.mark.parametrize(
    "case",
    [(1.0, 0.7, 1.0, 2.0, 0.1), (100.0, 1e-4, 1e6, 1.0, 0.0), (0.01, 1e4, 0.0, 3.0, 1.0), (2.0, 1.0, np.inf, 0, 0)],
)
def test_the_integrals_against_differential_equations(case):
    assert error.moments_quadrature(*case) < 1e-9


@pytest.mark.parametrize(("hazard_ratio", "null_ratio", "sides"), [(0.9, 1.4, 1), (1.15, 1.0, 2)])
def test_against_trials_with_a_ramp_and_losses(hazard_ratio, null_ratio, sides):
    design = 140, 70, hazard_ratio, null_ratio, 0.8, Observation(0.5, 3, 2, 0.2)
    z = logrank_statistics(np.random.default_rng(0), 10_000, *design)
    simulated = np.mean((np.abs(z) if sides == 2 else -z) > stats.norm.isf(0.05 / sides))
    assert moments_power(*design, -1, 0.05, sides) == pytest.approx(simulated, abs=0.015)


def test_the_simulated_statistic_is_scipys():
    """Without censoring, the trial's times are the generator's first draws."""
    times = np.random.default_rng(0).standard_exponential(30) / np.repeat([0.5, 1], [10, 20])
    (found,) = logrank_statistics(np.random.default_rng(0), 1, 10, 20, 0.5, 1, 1, Observation(np.inf))
    assert found == pytest.approx(stats.logrank(times[:10], times[10:]).statistic)


def test_a_vast_trial_without_an_effect_rejects_at_its_level():
    assert moments_power(1e9, 1e9, 1, 1, 1, Observation(1, 2), 1, 0.05, 2) == pytest.approx(0.05, abs=1e-8)


def test_expected_events_against_lachin_and_foulkes():
    hazard, loss, accrual, follow_up = np.geomspace(1e-3, 1e4, 20), 0.1, 2, 0.5
    rate = hazard + loss
    share = hazard / rate * (1 + np.exp(-rate * follow_up) * np.expm1(-rate * accrual) / (rate * accrual))
    assert 50 * event_share(hazard, Observation(follow_up, accrual, 0, loss)) == pytest.approx(50 * share, rel=1e-10)


def test_a_ramp_that_outlasts_accrual_rises_throughout():
    """Entry has the density 2e, so the share without an event is the integral of 2e exp(e − 1), or 2 / exp(1)."""
    assert event_share(1, Observation(0, accrual=1, ramp_up=5)) == pytest.approx(1 - 2 / np.e, abs=1e-12)
