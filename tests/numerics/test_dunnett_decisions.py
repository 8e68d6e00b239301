import numpy as np
import pytest

from benchmarks import accuracy_dunnett as error
from tablegen.numerics.dunnett_constants import Null, constants
from tablegen.numerics.dunnett_decisions import Arm, Decision, probabilities


@pytest.mark.parametrize(
    "case",
    [
        (50, 0.001, 2, 0.05, 1),
        (50, 0.001, 2, 0.9, 2),
        (100, 1e-8, 1, 100 / 101, 1),
        (3, 0.05, 17.4, 0.5, 2),
        (8, 0.01, 1e9, 1 / 101, 2),
    ],
)
def test_single_step_against_adaptive_quadrature(case):
    assert error.single_step_power(*case) < 1e-9


@pytest.mark.parametrize("case", [(20, 0.05, np.inf, 0.5, 1), (5, 1e-6, 2, 0.8, 1)])
def test_like_arms_against_a_recursion_without_cancellation(case):
    assert error.like_arms_power(*case) < 1e-9


@pytest.mark.parametrize("case", [(4, 0.05, np.inf, 0.4, 2), (3, 0.2, 6, 0.5, 2), (2, 0.05, 30, 0.99, 1)])
def test_unlike_arms_against_every_placing(case):
    assert error.unlike_arms_power(*case) < 1e-9


@pytest.mark.parametrize("procedure", ["single-step", "step-down", "step-up"])
@pytest.mark.parametrize(("k", "sides", "kinds"), [(20, 1, 1), (10, 2, 3), (8, 2, 8)])
def test_with_no_effect_nothing_is_rejected_but_for_alpha(procedure, k, sides, kinds):
    """Arms of different kinds take the general recursion; a scale of 0 makes them all null."""
    null = Null(np.array([0.05]), np.array([25.0]), np.array([0.4]), sides)
    layout = [Arm(float(i % kinds), Decision.ACCEPTED) for i in range(k)]
    found = probabilities([layout], procedure, constants(procedure, k, null), np.zeros(1), null)
    assert found.item() == pytest.approx(0.95, abs=1e-9)


@pytest.mark.parametrize("procedure", ["step-down", "step-up"])
def test_with_equal_constants_ten_steps_are_a_single_step(procedure):
    null, scale = Null(np.array([0.05]), np.array([np.inf]), np.array([0.3]), 2), np.array([3.5])
    layout = [Arm(1.0, Decision.ABOVE), Arm(-1.2, Decision.REJECTED), *(Arm(x / 8, Decision.ANY) for x in range(8))]
    single = probabilities([layout], "single-step", np.full((1, 1), 2.5), scale, null)
    assert 0.5 < single.item() < 0.9
    assert probabilities([layout], procedure, np.full((10, 1), 2.5), scale, null) == pytest.approx(single, abs=1e-9)
