"""Tukey's and Scheffé's methods."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tablegen
from tablegen.errors import InputError
from tablegen.simulate import simulate

pytestmark = pytest.mark.filterwarnings("error")

DEFINITIONS = ["all-false", "all-pairs", "smallest", "largest", "any-pair", "any-false", "per-pair"]
both = pytest.mark.parametrize("design", ["tukey", "scheffe"])


def row(design="tukey", **given):
    return tablegen.table(design, **given).iloc[0]


# R 4.2.2: the root of ptukey(q, groups, df, lower.tail = FALSE) = alpha.
@pytest.mark.parametrize(
    ("alpha", "groups", "df", "q"),
    [
        (0.05, 3, 10, 3.8767768),
        (0.01, 5, 20, 5.2932525),
        (0.05, 10, 60, 4.6463240),
        (0.1, 20, 120, 4.7793318),
        (0.05, 100, 500, 6.1306856),
        (0.001, 4, 30, 6.0329519),
    ],
)
def test_the_studentised_range_from_r(alpha, groups, df, q):
    assert np.sqrt(2) * row(groups=groups, alpha=alpha, df=df, delta=1, n=5)["critical"] == pytest.approx(q, abs=1e-6)


# The PASS manual's example, as others have recorded it. PASS simulated these.
@pytest.mark.parametrize(("n", "definition", "power"), [(5, "any-false", 0.251), (20, "all-false", 0.356)])
def test_figures_from_pass(n, definition, power):
    found = row(groups=5, means=[0, 0, 0, 0, 3], sd=3, n=n, definition=definition)
    assert found["power"] == pytest.approx(power, abs=0.01)


# R 4.2.2, mvtnorm 1.1-3: pmvt with abseps = 5e-6; for all pairs, summed over the eight patterns of signs.
@pytest.mark.parametrize(("definition", "power"), [("any-pair", 0.87617), ("all-pairs", 0.18816)])
def test_pairs_that_form_no_classes_against_mvtnorm(definition, power):
    found = row(means=[0, 1, 2, 3], delta=2, sd=2, n=12, definition=definition)
    assert found["power"] == pytest.approx(power, abs=5e-5)


@both
@pytest.mark.parametrize("means", [[0, 2, 2, 0, 4], [0, 1, 2, 3, 3], [5, 5.5, 7.6, 8, 6.5]], ids=str)
def test_simulated_trials_agree_with_every_definition(design, means):
    # At this level, differences of the wrong sign count for a good deal.
    rows = tablegen.table(design, means=means, delta=2, sd=2, n=7, alpha=0.45, definition=DEFINITIONS)
    assert rows["power"][:6].round(4).is_monotonic_increasing
    for _, found in rows.iterrows():
        assert simulate(design, found).holds, found["definition"]


def test_the_family_wise_error_is_alpha_for_tukey_and_less_for_scheffe():
    all_but_equal = {"means": [0, 1e-9, 2e-9, 3e-9], "definition": "any-false", "n": 4}
    tukey, scheffe = row("tukey", **all_but_equal), row("scheffe", **all_but_equal)
    assert tukey["power"] == pytest.approx(0.05, abs=1e-9)
    assert scheffe["power"] == pytest.approx(stats.studentized_range.sf(scheffe["critical"] * 2**0.5, 4, 12), abs=1e-8)
    assert scheffe["power"] < 0.04
    assert simulate("tukey", tukey).holds
    assert simulate("scheffe", scheffe).holds


def test_scheffes_constant_is_that_of_the_f_table():
    assert row("scheffe", groups=4, n=6, delta=1)["critical"] ** 2 / 3 == pytest.approx(3.098, abs=5e-4)  # F(3, 20)


@both
def test_two_groups_are_the_t_test_under_every_definition(design):
    expected = row("two-sample-t", delta=0.5, power=0.9)
    rows = tablegen.table(design, means=[1, 0.5], delta=0.5, power=0.9, definition=DEFINITIONS)
    assert list(rows["total"]) == [expected["total"]] * 7
    np.testing.assert_allclose(rows["achieved"], expected["achieved"], rtol=0, atol=1e-9)


@both
def test_a_solved_difference_gives_the_target(design):
    found = row(design, groups=6, n=10, power=0.9)
    shift, c = found["delta"] * np.sqrt(5), found["critical"]
    assert stats.nct.sf(c, 54, shift) + stats.nct.sf(c, 54, -shift) == pytest.approx(0.9, abs=1e-9)


def test_the_default_definition_follows_the_means():
    assert row(groups=3, delta=1, n=9)["definition"] == "per-pair"
    assert row(means=[0, 1, 2], n=9)["definition"] == "all-pairs"


def test_a_difference_equal_to_the_threshold_reaches_it():
    shifted, plain = (row(means=means, delta=0.3, n=200) for means in ([10, 10.3, 10.1], [0, 0.3, 0.1]))
    assert shifted["power"] == pytest.approx(plain["power"], abs=1e-9)
    assert plain["power"] == pytest.approx(row(groups=3, delta=0.3, n=200)["power"], abs=1e-9)


@pytest.mark.parametrize("definition", ["all-pairs", "any-pair", "smallest"])
def test_each_threshold_of_a_grid_picks_its_own_pairs(definition):
    given = {"means": [0, 1, 2, 3], "sd": 2, "definition": definition}
    grid = tablegen.table("tukey", delta=[1, 2, 3, 4], power=0.8, **given)
    for index in range(3):
        alone = row(delta=index + 1, power=0.8, **given)
        pd.testing.assert_series_equal(grid.iloc[index], alone, check_exact=True, check_names=False)
        assert row(delta=index + 1, n=alone["n"] - 1, **given)["power"] < 0.8 <= alone["achieved"]
    assert list(grid["status"]) == ["ok", "ok", "ok", "unreachable"]
    assert row(delta=4, n=10, **given)["power"] == 0


@pytest.mark.parametrize("definition", ["all-false", "any-false", "all-pairs", "any-pair"])
def test_corners(definition):
    given = {"means": [0, 1, 2, 3, 3], "delta": 2, "definition": definition, "alpha": 1e-8}
    sizes = tablegen.table("tukey", sd=[0.02, 1000, 1e6], power=0.9999, **given)
    assert list(sizes["status"]) == ["ok", "ok", "too-large"]
    assert (sizes["achieved"][:2] >= 0.9999).all()
    powers = tablegen.table("tukey", n=2, df=1, sd=[1e-50, 1e50], **given)
    np.testing.assert_allclose(powers["power"], [1, 0], atol=1e-8)


@both
@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"groups": 3, "delta": 1, "definition": "all-pairs"}, "all-pairs needs means"),
        ({"means": [0, 1, 2], "definition": "per-pair"}, "per-pair needs delta"),
        ({"means": [0, 1, 2], "groups": 4}, "one mean for each group"),
        ({"means": [*range(9)], "definition": "all-false"}, "at most 8 groups"),
        ({"means": [*range(21)], "definition": "any-false"}, "at most 20 groups"),
        ({"means": [0, 1, 2, 3], "delta": 2, "power": 0.99999}, "The limit is 0.9999"),
        ({"groups": 101, "delta": 1}, "from 2 to 100"),
        ({"delta": 1}, "needs groups"),
    ],
)
def test_mistakes(design, given, message):
    with pytest.raises(InputError, match=message):
        tablegen.table(design, **{"power": 0.8, **given})
