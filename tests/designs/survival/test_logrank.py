import math

import pytest

import tablegen
from tablegen.simulate import simulate


def row(**given):
    return tablegen.table("logrank", **given).iloc[0]


def test_events_match_stata_19():
    assert row(hazard_ratio=0.6, power=0.8)["events"] == 121
    assert row(hazard_ratio=math.log(0.4) / math.log(0.5), survival=0.5, power=0.8, method="freedman")["events"] == 409


@pytest.mark.parametrize(("hazard_ratio", "events", "n"), [(0.6, 214.7581, 96.61056), (1.5, 340.8694, 133.8305)])
def test_unequal_groups_match_rpact(hazard_ratio, events, n):
    """rpact 4.4's getSampleSizeSurvival, with one subject in four on treatment and all followed for one time."""
    found = row(hazard_ratio=hazard_ratio, survival=0.4, ratio="1:3", sides=1, alpha=0.025, power=0.9)
    assert (found["events"], found["n"]) == (math.ceil(events), math.ceil(n))


@pytest.mark.parametrize("method", ["schoenfeld", "freedman"])
def test_swapping_the_groups_leaves_the_power_unchanged(method):
    one_way = row(hazard_ratio=0.5, survival=0.36, n=40, n2=120, method=method)
    other_way = row(hazard_ratio=2, survival=0.6, n=120, n2=40, method=method)
    assert one_way["power"] == pytest.approx(other_way["power"], abs=1e-12)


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
