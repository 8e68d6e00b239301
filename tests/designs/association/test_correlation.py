import pytest

import tablegen
from benchmarks.clinical_reference import correlation_power
from tablegen.simulate import simulate


def row(**given):
    return tablegen.table("correlation", **given).iloc[0]


def test_a_null_other_than_zero_matches_the_gpower_manual():
    found = row(rho=0.65, rho0=0.6, power=0.95)
    assert found["n"] == 1928
    assert found["achieved"] == pytest.approx(0.950028, abs=5e-7)


@pytest.mark.parametrize(
    ("n", "rho", "rho0", "alpha"),
    [
        (3, 0.999999, -0.9, 1e-3),
        (4, 0.9, 0, 0.05),
        (29, 0.999, 0.99, 1e-8),
        (30, -0.2, -0.3, 0.5),
        (10**9, 0.50005, 0.5, 0.05),
    ],
)
def test_power_equals_a_mixture_of_t_probabilities_on_either_side(n, rho, rho0, alpha):
    found = [row(n=n, rho=side * rho, rho0=side * rho0, alpha=alpha, sides=1)["power"] for side in (1, -1)]
    assert found == pytest.approx([correlation_power(alpha, n, rho, rho0)] * 2, abs=1e-9)


@pytest.mark.parametrize("sides", [1, 2])
def test_a_small_sample_below_the_null_agrees_with_simulated_trials(sides):
    assert simulate("correlation", row(n=6, rho=0.1, rho0=0.8, sides=sides)).holds


def test_fishers_z_matches_stata_19():
    assert row(rho=-0.3, power=0.8, method="fisher-z")["n"] == 85
