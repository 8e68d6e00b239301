import numpy as np
import pytest
from scipy import integrate

from tablegen.numerics.event_times import accrual_at_rate, event_share, events_by, mean_wait, time_of
from tablegen.numerics.observation import Observation

ENTRIES = [(10.0, 0.0), (10.0, 4.0), (10.0, 10.0), (1e-3, 1e-4)]


def over_entry(function, accrual, ramp_up, until=np.inf):
    """The integral against a rate of entry that levels off at 1."""

    def integrand(entry):
        return function(entry) * (min(entry / ramp_up, 1) if ramp_up else 1)

    end = min(accrual, until)
    return integrate.quad(integrand, 0, end, points=[min(ramp_up, end)], epsabs=0, epsrel=1e-13)[0]


def seen_by(time, hazard, accrual, ramp_up, loss):
    def seen(entry):
        return -np.expm1(-(hazard + loss) * (time - entry)) * hazard / (hazard + loss)

    return over_entry(seen, accrual, ramp_up, time) / over_entry(np.ones_like, accrual, ramp_up)


@pytest.mark.parametrize(("accrual", "ramp_up"), ENTRIES)
@pytest.mark.parametrize("hazard", [1e-12, 0.0099, 0.0101, 0.024, 0.026, 0.3, 20])
@pytest.mark.parametrize(("follow_up", "loss"), [(0, 0), (3, 0.05)])
def test_the_chance_of_an_event_against_quadrature(accrual, ramp_up, hazard, follow_up, loss):
    expected = seen_by(accrual + follow_up, hazard, accrual, ramp_up, loss)
    assert event_share(hazard, Observation(follow_up, accrual, ramp_up, loss)) == pytest.approx(expected, 1e-11, 0)


@pytest.mark.parametrize(("accrual", "ramp_up"), ENTRIES)
def test_events_by_a_time_and_the_time_of_so_many(accrual, ramp_up):
    times, cohorts = np.array([0.01, 2, 4, 7, 10, 15, 80]), [(200, 0.06), (100, 0.1)]
    expected = np.array([sum(n * seen_by(t, hazard, accrual, ramp_up, 0.02) for n, hazard in cohorts) for t in times])
    observation = Observation(0, accrual, ramp_up, 0.02)
    assert events_by(times, cohorts, observation) == pytest.approx(expected, rel=1e-10)
    assert time_of(expected, cohorts, observation) == pytest.approx(times, rel=1e-8)


def test_events_that_losses_rule_out_are_never_reached():
    times = time_of(np.array([49.0, 50.0, 51.0]), [(100, 0.1)], Observation(0, 0, 0, 0.1))
    assert times == pytest.approx([np.log(50) / 0.2, np.inf, np.inf])


@pytest.mark.parametrize(("total", "ramp_up"), [(500, 0), (500, 6), (60, 6), (20, 6)])
def test_a_rate_enters_the_total_within_the_accrual(total, ramp_up):
    accrual = float(accrual_at_rate(np.array(total), np.array(20), np.array(ramp_up)))
    assert 20 * over_entry(np.ones_like, accrual, ramp_up) == pytest.approx(total, rel=1e-12)


@pytest.mark.parametrize(("accrual", "ramp_up"), ENTRIES)
def test_the_mean_wait_against_quadrature(accrual, ramp_up):
    waited = over_entry(lambda entry: accrual - entry, accrual, ramp_up) / over_entry(np.ones_like, accrual, ramp_up)
    assert mean_wait(accrual, ramp_up) == pytest.approx(waited, rel=1e-12)
