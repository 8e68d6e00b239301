import numpy as np
import pandas as pd
import pytest

import tablegen
from benchmarks.least_favourable_dunnett import least_power
from tablegen.errors import InputError

# Nagata (2005), table 3, after Liu (1997): (n, n0) at power 0.8, 0.85, 0.9 and 0.95, by allocation, df and delta.
TWO_SIDED = {
    ("equal", 20, 0.5): [(132, 132), (143, 143), (158, 158), (183, 183)],
    ("equal", 20, 1.0): [(33, 33), (36, 36), (40, 40), (46, 46)],
    ("equal", 40, 0.5): [(123, 123), (134, 134), (147, 147), (170, 170)],
    ("equal", 40, 1.0): [(31, 31), (34, 34), (37, 37), (43, 43)],
    ("equal", np.inf, 0.5): [(116, 116), (125, 125), (138, 138), (159, 159)],
    ("equal", np.inf, 1.0): [(29, 29), (32, 32), (35, 35), (40, 40)],
    ("sqrt-k", 20, 0.5): [(106, 183), (115, 199), (127, 220), (147, 254)],
    ("sqrt-k", 20, 1.0): [(27, 46), (29, 50), (32, 55), (37, 64)],
    ("sqrt-k", 40, 0.5): [(99, 171), (107, 186), (118, 205), (136, 236)],
    ("sqrt-k", 40, 1.0): [(25, 43), (27, 47), (30, 52), (34, 59)],
    ("sqrt-k", np.inf, 0.5): [(93, 161), (100, 174), (111, 191), (127, 220)],
    ("sqrt-k", np.inf, 1.0): [(24, 41), (25, 44), (28, 48), (32, 55)],
}
# The print rounds a real n of 25.004 and of 100.014 down, and its 147 has power 0.89962.
CORRECTED = {
    ("sqrt-k", np.inf, 1.0, 0.85): (26, 44),
    ("sqrt-k", np.inf, 0.5, 0.85): (101, 174),
    ("equal", 40, 0.5, 0.9): (148, 148),
}


def table(**given):
    return tablegen.table("dunnett", **given)


def power(**given):
    return table(**given).achieved.to_numpy()


def sizes(frame):
    return list(zip(frame.n, frame.n0, strict=True))


def test_the_one_sided_table_of_hayter_and_tamhane():
    """Nagata (2005), table 2. Its totals for delta 0.5 are not minimal; mvtnorm confirms the smaller ones."""
    found = table(k=3, sides=1, allocation="optimal", delta=[1, 0.5], power=[0.7, 0.8, 0.9, 0.95])
    assert sizes(found[:4]) == [(18, 24), (20, 32), (25, 38), (29, 45)]
    assert sizes(found[4:]) == [(69, 98), (80, 120), (98, 151), (114, 180)]
    assert list(found.achieved[4:]) == pytest.approx([0.70026, 0.80004, 0.90044, 0.95014], abs=5e-6)


@pytest.mark.parametrize("row", TWO_SIDED)
def test_the_two_sided_table_of_liu(row):
    (allocation, df, delta), powers = row, [0.8, 0.85, 0.9, 0.95]
    expected = [CORRECTED.get((*row, p), printed) for p, printed in zip(powers, TWO_SIDED[row], strict=True)]
    assert sizes(table(k=3, allocation=allocation, df=df, delta=delta, power=powers)) == expected


def test_other_programs():
    """R's multiarm, then a simulated figure from the manual of PASS."""
    assert table(k=3, sides=1, delta=1, power=0.8, df="inf", definition="per-pair").n[0] == 17
    assert power(means=[0, 2, 2, 2], sd=3, n=15, definition="any-false") == pytest.approx(0.507, abs=0.03)


@pytest.mark.parametrize("sides", [1, 2])
def test_one_arm_is_the_t_test(sides):
    given = {"n": [2, 9, 200], "delta": [0, 0.4, 3], "alpha": [1e-8, 0.05], "sides": sides}
    t_test = tablegen.table("two-sample-t", ratio=2, **given).achieved.to_numpy()
    for procedure in ("single-step", "step-down", "step-up"):
        assert power(k=1, allocation=2, procedure=procedure, **given) == pytest.approx(t_test, abs=1e-8)


def test_stepping_down_saves_subjects():
    found = table(k=3, delta=1, sides=1, allocation="optimal", procedure="step-down", power=[0.7, 0.8, 0.9, 0.95])
    assert list(found.total) == [63, 76, 96, 114]


def test_a_stepwise_size_is_for_the_worst_number_of_effective_arms():
    given = {"k": 5, "delta": 0.5, "sides": 1, "df": "inf", "procedure": "step-down"}
    assert table(power=0.8, effective=5, **given).n[0] == 84
    assert power(n=84, **given) == pytest.approx(0.744, abs=5e-4)
    row = table(power=0.8, **given).iloc[0]
    each = power(n=93, effective=[1, 2, 3, 4, 5], **given)
    assert (row.n, row.worst_effective) == (93, each.argmin() + 1)
    assert row.achieved == pytest.approx(each.min(), abs=1e-9)


def test_the_ranking_of_slide_83():
    arms = [(10, 7, 9), (10, 7, 7), (10, 7, 5), (7, 7, 9), (7, 7, 7), (7, 7, 5)]
    found = power(means=[[10, *rest] for rest in arms], delta=3, sd=3, n=12, sides=1, direction="lower")
    assert list(pd.Series(found.round(9)).rank(method="min")) == [6, 3, 5, 3, 1, 2]


@pytest.mark.parametrize("sides", [1, 2])
def test_inequalities_10_and_31(sides):
    means = [[10, 11, 12, 13], [10, 12, 12, 13], [10, 12, 12, 12], [10, 8, 12, 12]][: 2 + sides]
    given = {"delta": 2, "sd": 2, "n": 20, "sides": sides}
    found = power(means=means, **given)
    assert (np.diff(found) < 0).all()
    assert found[-1] == pytest.approx(power(k=3, **given)[0], abs=1e-9)


def test_the_seven_definitions_of_slide_80():
    """The third, fourth and fifth groups differ from the control, and the last two by at least 5."""
    given = {"means": [10, 10, 8, 4, 2], "delta": 5, "sd": 6, "n": 10, "sides": 1, "direction": "lower"}
    each = power(definition="per-pair", arm=[1, 2, 3, 4], **given)
    names = ["all-false", "all-pairs", "smallest", "largest", "any-pair", "any-false"]
    found = dict(zip(names, power(definition=names, **given), strict=True))
    assert (np.diff(list(found.values())) > 0).all()
    assert (found["smallest"], found["largest"]) == pytest.approx(each[2:], abs=1e-9)
    assert found["all-pairs"] + found["any-pair"] == pytest.approx(each[2:].sum(), abs=1e-9)
    assert found["all-false"] < each[1]


def test_a_threshold_is_met_in_decimal_and_may_leave_no_arm():
    found = table(means=[10.1, 10.4, 10.2], delta=[0.3, 0.1, 0.31], sd=0.3, power=0.8)
    assert list(found.status) == ["ok", "ok", "unreachable"]
    assert found.n[0] == table(k=2, definition="per-pair", delta=1, power=0.8).n[0] < found.n[1]


def test_a_lower_test_mirrors_an_upper_one():
    given = {"k": 3, "sides": 1, "procedure": "step-up"}
    assert table(delta=-1, power=0.8, **given).n[0] == table(delta=1, power=0.8, **given).n[0]
    assert table(delta=-1, power=0.8, direction="upper", **given).status[0] == "unreachable"
    assert table(n=20, power=0.8, direction="lower", **given).delta[0] == pytest.approx(
        -table(n=20, power=0.8, **given).delta[0]
    )


def test_a_fixed_control_caps_the_power():
    found = table(k=3, n0=60, delta=[0.5, 0.2], power=0.8)
    assert list(found.status) == ["ok", "unreachable"]
    assert power(k=3, n0=60, delta=0.5, n=found.n[0] - 1) < 0.8 <= found.achieved[0]


def test_the_first_size_is_found_where_power_has_teeth():
    given = {"k": 5, "effective": 5, "definition": "any-pair", "procedure": "bonferroni", "allocation": 0.05}
    given |= {"delta": 0.7, "sides": 1, "df": "inf"}
    curve, targets = power(n=range(1, 300), **given), np.linspace(0.2, 0.6, 9)
    assert (np.diff(curve) < 0).any()
    assert list(table(power=targets, **given).n) == [1 + np.argmax(curve >= target) for target in targets]


@pytest.mark.parametrize("procedure", ["single-step", "step-up"])
def test_a_cell_is_the_same_to_the_last_bit_alone_or_in_a_grid(procedure):
    given = {"k": 3, "delta": 1.5, "procedure": procedure}
    grid = table(n=[5, 40], n0=[4, 300], df=[1.5, 30, "inf"], alpha=[1e-8, 0.05], **given)
    for row in grid[::2].itertuples():
        alone = table(n=row.n, n0=row.n0, df=row.df, alpha=row.alpha, **given).iloc[0]
        assert (alone.achieved, alone.critical) == (row.achieved, row.critical)


def test_corners_are_right_or_have_a_status():
    found = table(k=100, sides=1, delta=[0.001, 50], df=[1, "inf"], alpha=1e-8, allocation=[0.01, 100], power=0.9999)
    solved = found.status == "ok"
    assert set(found.status) == {"ok", "too-large"}
    assert (found.achieved[solved] >= 0.9999).all()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"k": 101}, "1 to 100"),
        ({"k": 21, "sides": 1, "procedure": "holm"}, "at most 20 arms"),
        ({"k": 11, "procedure": "step-up"}, "at most 10 arms"),
        ({"means": list(range(12)), "sides": 1, "procedure": "step-down"}, "at most 10 arms"),
        ({"k": 2, "means": [0, 1]}, "control's mean first"),
        ({"k": 2, "effective": 3}, "more than the k = 2"),
        ({"means": [0, 1], "effective": 1}, "not both"),
        ({"k": 2, "definition": "per-pair", "arm": 3}, "no arm 3"),
        ({"k": 2, "arm": 1}, "per-pair"),
        ({"means": [0, 1], "definition": "per-pair"}, "needs arm"),
        ({"k": 2, "definition": "any-false"}, "needs means or effective"),
        ({"k": 2, "allocation": "optimal"}, "Give the size as max_total"),
        ({"k": 2, "n0": 2000}, "n runs from 20"),
        ({"k": 2, "n": None, "max_total": 50, "allocation": "equal"}, "goes with allocation: optimal"),
        ({"k": 5, "n": None, "max_total": 10}, "too few"),
    ],
)
def test_mistakes_are_named(given, message):
    with pytest.raises(InputError, match=message):
        table(**{name: value for name, value in ({"n": 10, "delta": 1} | given).items() if value is not None})


@pytest.mark.parametrize(("procedure", "least", "most"), [("single-step", 0, 1e-8), ("step-up", 1e-5, 2e-4)])
def test_the_search_for_a_worse_two_sided_configuration(procedure, least, most):
    """There is none for a single step. Stepwise, moving an ineffective arm a little off the control costs a little."""
    row = table(k=4, delta=1, power=0.95, procedure=procedure).iloc[0]
    assert least - 1e-8 <= row.achieved - least_power(row)[0] <= most
