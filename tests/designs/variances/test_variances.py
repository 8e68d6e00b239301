import numpy as np
import pytest

import tablegen
from benchmarks.accuracy_clinical import one_variance, two_variances
from tablegen.simulate import simulate


def test_the_default_side_of_a_solved_ratio_matches_gpower_and_stata():
    """G*Power 3.1.9.7 for two sides, Stata 19 for one."""
    two, one = (tablegen.table("one-variance", n=n, sides=sides, power=0.8).iloc[0] for n, sides in ((50, 2), (40, 1)))
    assert (two["direction"], one["direction"]) == ("upper", "lower")
    assert [two["variance_ratio"], one["variance_ratio"]] == pytest.approx([1.732391, 0.5565020922], abs=1e-7)


def test_unequal_groups_match_gpower_and_swap_with_the_ratio():
    for n, n2, ratio in ((41, 83, 0.5), (83, 41, 2)):
        found = tablegen.table("two-variances", n=n, n2=n2, variance_ratio=ratio, sides=1)
        assert found["power"].item() == pytest.approx(0.800401, abs=1e-7)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("variance_ratio", [0.2, 4])
@pytest.mark.parametrize(("design", "sizes"), [("one-variance", {"n": 6}), ("two-variances", {"n": 5, "n2": 20})])
def test_small_samples_agree_with_simulated_trials(design, sizes, variance_ratio, sides):
    found = tablegen.table(design, variance_ratio=variance_ratio, sides=sides, **sizes).iloc[0]
    assert simulate(design, found, count=20_000).holds


def test_power_is_right_where_scipys_usual_routines_are_not():
    assert np.abs([one_variance(10**9, 1e-8), two_variances(2001, 10**9, 0.05)]).max() < 1e-8
