import math

import pytest
from scipy import stats

import tablegen
from tablegen.simulate import simulate


def row(**given):
    return tablegen.table("logrank", **given).iloc[0]


def test_events_match_stata_19():
    assert row(hazard_ratio=0.6, power=0.8)["events"] == 121
    assert row(hazard_ratio=math.log(0.4) / math.log(0.5), survival=0.5, power=0.8, method="freedman")["events"] == 409


@pytest.mark.parametrize("hazard_ratio", [0.6, 1.5])
def test_unequal_groups_follow_the_papers_formulas_for_the_events(hazard_ratio):
    """One subject in four is on treatment."""
    z = stats.norm.isf(0.025) + stats.norm.ppf(0.9)
    needed = {
        "schoenfeld": z**2 / (0.25 * 0.75 * math.log(hazard_ratio) ** 2),
        "freedman": z**2 * 3 * ((1 + hazard_ratio / 3) / (1 - hazard_ratio)) ** 2,
    }
    for method, events in needed.items():
        found = row(
            hazard_ratio=hazard_ratio, survival=0.4, ratio="1:3", sides=1, alpha=0.025, power=0.9, method=method
        )
        assert found["events"] == math.ceil(events)
        assert found["n"] == math.ceil(events / (1 - 0.4**hazard_ratio + 3 * 0.6))


@pytest.mark.parametrize(("hazard_ratio", "survival"), [(0.9, 0), (0.9, 0.6), (1.1, 0.6)])
@pytest.mark.parametrize("method", ["schoenfeld", "freedman"])
def test_a_small_effect_agrees_with_simulated_trials(method, hazard_ratio, survival):
    found = row(hazard_ratio=hazard_ratio, survival=survival, ratio=0.5, sides=1, power=0.8, method=method)
    assert simulate("logrank", found, count=5000).holds


def test_given_sizes_have_their_expected_events():
    assert row(hazard_ratio=0.5, survival=0.25, n=100, n2=40)["events"] == 50 + 30


def test_a_solved_hazard_ratio_is_a_benefit_unless_the_direction_is_upper():
    benefit, harm = (row(n=100, power=0.8, direction=side)["hazard_ratio"] for side in (None, "upper"))
    assert benefit < 1
    assert harm == pytest.approx(1 / benefit)
