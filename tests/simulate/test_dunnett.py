import numpy as np
import pytest

import tablegen
from tablegen.designs.comparisons._definitions import DEFINITIONS
from tablegen.numerics.dunnett_constants import STEPS
from tablegen.simulate import simulate
from tablegen.simulate.dunnett import rejections, statistics

# A small, noisy trial, in which wrong signs and ineffective arms matter.
NOISY = {"n": 6, "n0": 3, "alpha": 0.3}


def disagreements(design, **given):
    rows = tablegen.table(design, **given).to_dict("records")
    return [row for seed, row in enumerate(rows) if not simulate(design, row, seed=seed).holds]


def test_each_procedure_takes_its_own_steps():
    t, constants = np.array([[2.1, 1.0, 2.05], [1.8, 2.5, 1.7]]), np.array([1.6, 2.0, 2.2])
    assert rejections(t, constants, "step-down").tolist() == [[False, False, False], [False, True, False]]
    assert rejections(t, constants, "step-up").tolist() == [[True, False, True], [True, True, True]]


@pytest.mark.parametrize("procedure", STEPS)
@pytest.mark.parametrize("sides", [{"sides": 1}, {"sides": 2}, {"sides": 2, "directional": True}], ids=str)
def test_power_under_every_definition(procedure, sides):
    given = {"procedure": procedure, **sides, **NOISY}
    assert not disagreements(
        "dunnett", means=[1, 1.3, 0.2, 1.8, 1.9], delta=0.5, arm=1, definition=DEFINITIONS, **given
    )
    assert not disagreements("dunnett", k=4, delta=0.7, effective=3, definition=["any-pair", "per-pair"], **given)
    assert not disagreements("dunnett", k=4, delta=1.5, **given)


@pytest.mark.parametrize("procedure", STEPS)
def test_the_error_rate_with_no_effect(procedure):
    assert not disagreements("dunnett-critical", k=4, df=[3, "inf"], rho=0.7, sides=[1, 2], procedure=procedure)


@pytest.mark.parametrize("procedure", STEPS)
@pytest.mark.parametrize("sides", [1, 2])
def test_the_family_wise_error_is_held_when_some_arms_work(procedure, sides):
    arms = [1, 2, 3, 4] if STEPS[procedure] else [4] * 4
    constants = tablegen.table("dunnett-critical", k=arms, df=45, sides=sides, procedure=procedure).critical.to_numpy()
    rng, count = np.random.default_rng(1), 60_000
    margin = 4.5 * np.sqrt(0.05 * 0.95 / count)
    for effects in ([0, 0, 0, 0], [0, 0, 0, 0.8], [0, 0, 9, 9], [0, 9, 9, 9]):
        t = statistics(rng, count, np.array(effects), 10, 10, 45)
        rate = (
            rejections(np.abs(t) if sides == 2 else t, constants, procedure)[:, np.equal(effects, 0)].any(axis=1).mean()
        )
        assert rate < 0.05 + margin
        if 9 in effects and procedure in ("step-down", "step-up"):
            assert rate > 0.05 - margin


def test_a_wrong_row_is_caught():
    row = tablegen.table("dunnett", k=5, delta=0.5, sides=1, power=0.8, procedure="step-down").iloc[0].to_dict()
    assert not simulate("dunnett", row | {"n": 84, "n0": 84}).holds
