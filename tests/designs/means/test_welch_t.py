import pytest

import tablegen
from tablegen.errors import InputError
from tablegen.simulate import simulate


def row(**given):
    return tablegen.table("welch-t", **given).iloc[0]


def test_unequal_groups_and_deviations_match_pass_2025():
    found = row(delta=10, sd=40, sd2=30, ratio=2, power=0.8)
    assert (found["n"], found["n2"]) == (163, 326)
    assert found["achieved"] == pytest.approx(0.802123480788046, abs=1e-7)


def test_equal_groups_and_deviations_give_the_pooled_test():
    pooled = tablegen.table("two-sample-t", delta=0.7, sd=2, n=15).iloc[0]
    names = ["power", "error_df", "critical"]
    assert list(row(delta=0.7, sd=2, n=15)[names]) == pytest.approx(list(pooled[names]), abs=1e-10)


def test_lower_being_better_agrees_with_simulated_trials():
    found = row(delta=-1, sd=3, sd2=8, margin=3, ratio=0.5, direction="lower", sides=1, alpha=0.025, power=0.8)
    assert simulate("welch-t", found).holds


def test_a_small_fixed_control_caps_the_power():
    found = tablegen.table("welch-t", delta=2.5, n2=3, power=[0.76, 0.77])
    assert found["n"][0] == 7
    assert list(found["status"]) == ["ok", "unreachable"]


def test_each_group_has_two_subjects():
    assert list(row(delta=50, ratio=0.1, power=0.8)[["n", "n2"]]) == [11, 2]
    with pytest.raises(InputError, match="two subjects"):
        row(delta=1, n=10, n2=1)
