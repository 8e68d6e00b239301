"""The z and t tests. Slides are those of Nagata (2005)."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.errors import InputError
from tablegen.simulate import simulate

TESTS = ["one-sample-z", "one-sample-t", "paired-t", "two-sample-z", "two-sample-t"]


def row(design, **given):
    return tablegen.table(design, **given).iloc[0]


@pytest.mark.parametrize("method", ["exact", "formula"])
def test_the_sizes_of_slide_35(method):
    assert list(tablegen.table("one-sample-z", delta=[0.5, 1], sides=1, power=0.95, method=method)["n"]) == [44, 11]


def test_the_powers_of_slide_28():
    assert list(tablegen.table("one-sample-z", delta=0.6, sides=1, n=[9, 16])["power"].round(3)) == [0.562, 0.775]


@pytest.mark.parametrize(
    ("design", "n"), [("one-sample-t", 43.29 + 1.35), ("two-sample-z", 2 * 43.29), ("two-sample-t", 2 * 43.29 + 0.68)]
)
def test_the_formulas_of_slides_46_52_and_58(design, n):
    assert row(design, delta=0.5, sides=1, power=0.95, method="formula")["n"] == int(n) + 1


def test_equations_18_and_21_for_repeated_tests():
    rows = tablegen.table(
        "repeated-t", k=3, delta=1, sides=1, power=0.7, method="formula", adjust=["none", "bonferroni"]
    )
    assert rows[["n", "n0", "total"]].to_numpy().tolist() == [[11, 11, 44], [24, 24, 96]]


def test_a_formula_that_misses_its_target_is_marked():
    rows = tablegen.table("repeated-t", k=3, delta=1, power=0.9, adjust="none", method=["formula", "exact"])
    assert list(rows["n"]) == [22, 23]
    assert rows["achieved"][0] == pytest.approx(0.89971, abs=5e-6)
    assert ["misses" in note for note in rows["note"]] == [True, False]


def test_bonferroni_power_is_that_of_independent_tests():
    """R: power.t.test(20, 1, sig.level = 0.05 / 4, alternative = "one.sided")$power ^ 4."""
    found = row("repeated-t", k=4, delta=1, sides=1, n=20)
    assert found["power"] == pytest.approx(0.394638313482, abs=1e-9)
    assert simulate("repeated-t", found).simulated > found["power"]


@pytest.mark.parametrize(
    ("design", "given", "expected"),
    [
        ("two-sample-t", {"delta": 7, "power": 0.8}, {"n": 2, "achieved": pytest.approx(0.9128, abs=5e-5)}),
        ("two-sample-t", {"delta": 2, "alpha": 0.01, "n": 24}, {"power": pytest.approx(0.99998, abs=5e-6)}),
        ("paired-t", {"n": 20, "power": 0.8}, {"delta": pytest.approx(0.66044, abs=5e-6)}),
        ("anova", {"groups": 2, "delta": 0, "n": 5}, {"power": pytest.approx(0.05, abs=1e-12)}),
        ("one-sample-t", {"delta": 0.5, "sides": 1, "direction": "lower", "power": 0.8}, {"status": "unreachable"}),
        ("two-sample-t", {"delta": 0, "power": 0.8}, {"status": "unreachable"}),
        ("one-sample-t", {"delta": 0.5, "n": 21, "dropout": 0.3}, {"enrolled_n": 30}),
    ],
)
def test_inputs_from_other_tools_bug_reports(design, given, expected):
    assert row(design, **given)[list(expected)].to_dict() == expected


@pytest.mark.parametrize(
    ("design", "given", "message"),
    [
        ("two-sample-t", {"delta": 0.5, "power": 1.2}, "power: .*Allowed"),
        ("anova", {"groups": 7, "n": 2500, "alpha": 0.95, "power": 0.8}, r"alpha: .*0\.05"),
        ("paired-t", {"delta": 0, "margin": 1, "alpha": 0.025, "power": 0.8}, "needs sides: 1"),
        ("one-sample-z", {"delta": 0, "margin": 1, "sides": 1, "power": 0.8}, "write alpha out"),
        ("two-sample-z", {"delta": 1, "n2": 9, "method": "formula", "power": 0.8}, "needs a ratio"),
        ("one-sample-t", {"delta": 1, "n": 1}, "n runs from 2"),
    ],
)
def test_mistakes_name_their_cause(design, given, message):
    with pytest.raises(InputError, match=message):
        tablegen.table(design, **given)


def test_unequal_groups_against_pass():
    """PASS 2025 for the z test with two variances, and PASS 15 for non-inferiority."""
    z = row("two-sample-z", delta=10, sd=40, sd2=30, ratio=2, power=0.8)
    assert list(z[["n", "n2", "achieved"]]) == [161, 322, pytest.approx(0.8002396069, abs=1e-9)]
    t = row("two-sample-t", delta=0, sd=40, margin=20, ratio="2:1", sides=1, alpha=0.025, power=0.8)
    assert list(t[["n", "n2", "achieved"]]) == [95, 48, pytest.approx(0.8007, abs=5e-5)]


@pytest.mark.parametrize("design", TESTS)
@pytest.mark.parametrize(("direction", "distance"), [(None, 4), ("upper", 4), ("lower", 6)])
def test_a_margin_moves_the_null_hypothesis_to_the_worse_side(design, direction, distance):
    test = {"sd": 10, "sides": 1, "alpha": 0.025, "power": 0.9}
    found = row(design, delta=-1, margin=5, direction=direction, **test)
    assert found["n"] == row(design, delta=distance, **test)["n"]
    assert simulate(design, found).holds
    assert row(design, n=found["n"], margin=5, direction=direction, **test)["delta"] == pytest.approx(-1, abs=0.1)


def test_an_effect_past_the_margin_cannot_be_shown_non_inferior():
    rows = tablegen.table("paired-t", delta=[-6, -5, -4], margin=5, sides=1, alpha=0.025, power=0.8)
    assert list(rows["status"]) == ["unreachable", "unreachable", "ok"]


scenarios = st.fixed_dictionaries(
    {"alpha": st.floats(1e-8, 0.2), "power": st.floats(0.3, 0.999), "sides": st.sampled_from([1, 2])}
)


@given(st.sampled_from(TESTS), st.floats(0.01, 10), st.integers(-70, 70), scenarios)
def test_the_size_ignores_the_unit_and_the_sign_and_falls_as_the_effect_grows(design, delta, exponent, scenario):
    n, fewer = tablegen.table(design, delta=[delta, 1.1 * delta], **scenario)["n"]
    assert row(design, delta=-delta * 4.0**exponent, sd=4.0**exponent, **scenario)["n"] == n >= fewer


@given(st.floats(0.01, 10), scenarios)
def test_the_effect_that_a_size_detects_needs_that_size(delta, scenario):
    n = row("two-sample-t", delta=delta, **scenario)["n"]
    least = row("two-sample-t", n=n, **scenario)["delta"]
    assert least <= delta * (1 + 1e-9)
    assert row("two-sample-t", delta=least, **scenario)["n"] == n
