"""Interim analyses on whole designs. The contract test has what every method promises, with looks too."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tablegen
from benchmarks.sequential_reference import stopping_chances
from tablegen import designs, pipeline
from tablegen.config.loader import load
from tablegen.config.parameters import checked
from tablegen.engine import Runner, what_if
from tablegen.simulate import monitoring, simulate

TRIAL = {"delta": 4, "sd": 11, "sides": 1, "alpha": 0.025}
FUTILE = TRIAL | {"looks": 3, "futility": "obf-spending"}


def row(design="two-sample-z", **given):
    return tablegen.table(design, **given).iloc[0]


def test_the_designs_that_take_looks():
    taking = {name for name in designs.names() if "looks" in designs.find(name).inputs}
    assert taking >= {"one-sample-z", "one-sample-t", "paired-t", "two-sample-z", "two-sample-t", "two-proportions"}
    assert "welch-t" not in taking


@pytest.mark.parametrize("more", [{}, {"binding": True}, {"efficacy_at": [2], "futility_at": [1]}])
def test_power_expected_sizes_and_details_agree_with_an_independent_integration(more):
    given = FUTILE | more | {"power": 0.9, "ratio": 2}
    found, looks = row(**given), tablegen.details("two-sample-z", **given)
    drift = 4 / 11 / np.sqrt(1 / found["n"] + 1 / found["n2"])
    bounds = (looks["information"].tolist(), looks["critical"], looks["futility_bound"], 1)
    for theta, stopped, expected in ((0, "stopped_null", "expected_total_null"), (drift, "stopped", "expected_total")):
        rejecting, futile = stopping_chances(*bounds, theta)
        ending = np.diff([0, *np.cumsum(rejecting + futile)[:-1], 1])
        assert list(looks[stopped]) == pytest.approx(np.cumsum(ending), abs=1e-8)
        assert found[expected] == pytest.approx(ending @ looks["information"] * found["total"], rel=1e-8)
    assert found["achieved"] == pytest.approx(rejecting.sum(), abs=1e-8)
    assert looks["alpha_spent"].iloc[-1] == pytest.approx(0.025, abs=1e-9)


@pytest.mark.parametrize("design", ["two-sample-z", "two-sample-t", "one-sample-t"])
@pytest.mark.parametrize("more", [{"looks": 4, "efficacy": "pocock", "sides": 2}, FUTILE, FUTILE | {"binding": True}])
def test_the_power_at_a_size_is_the_inverse_of_the_size_for_a_power(design, more):
    power = row(design, **TRIAL | more, n=60)["power"]
    assert list(tablegen.table(design, **TRIAL | more, power=[power - 1e-7, power + 1e-7])["n"]) == [60, 61]


def test_an_observed_effect_at_a_bound_has_its_p_value():
    looks = tablegen.details("two-sample-t", **FUTILE, n=90, margin=1, direction="lower", planned_power=0.9)
    for look in looks.itertuples():
        n = look.total / 2
        p = stats.ttest_ind_from_stats(look.critical_effect, 11, n, 1, 11, n, alternative="less").pvalue
        assert p == pytest.approx(look.nominal_alpha, rel=1e-8)
    for look in tablegen.details("two-proportions", p1=0.2, p2=0.3, timing=[200, 400, 600]).itertuples():
        shares = np.array([0.3 + look.critical_effect, 0.3])
        p = stats.chi2_contingency(np.array([shares, 1 - shares]) * look.total / 2, correction=False).pvalue
        assert look.critical_effect < 0
        assert p == pytest.approx(look.nominal_alpha, rel=1e-8)


def test_counts_state_the_size_and_may_be_an_axis():
    counted = tablegen.table("two-sample-z", **TRIAL, timing=[[100, 200], [90, 150, 301]])
    assert list(counted["total"]) == [200, 301]
    assert counted["power"][0] == row(**TRIAL, n=100, looks=2)["power"]
    assert list(tablegen.details("two-sample-z", **TRIAL, timing=[90, 150, 301])["total"]) == [90, 150, 301]


@pytest.mark.parametrize("size", [{"power": 0.9}, {"n": 150}, {"looks": None, "timing": [100, 200, 300]}])
def test_a_what_if_keeps_the_planned_boundaries(size):
    given = {name: value for name, value in (FUTILE | size).items() if value is not None}
    plan, looks = Runner().run(checked(designs.find("two-sample-z"), given)), tablegen.details("two-sample-z", **given)
    changes = {"delta": np.array([4.0, 2.0, 4.0]), "n": np.array([plan.row()["n"], 150, 80.0])}
    found = what_if.achieved(plan.study(changes | {"n2": changes["n"]}), Runner())
    assert found[0] == pytest.approx(plan.row()["achieved"], abs=1e-8)
    for power, drift in zip(found, changes["delta"] / 11 * np.sqrt(changes["n"] / 2), strict=True):
        rejecting, _ = stopping_chances([1 / 3, 2 / 3, 1], looks["critical"], looks["futility_bound"], 1, drift)
        assert power == pytest.approx(rejecting.sum(), abs=1e-8)


def test_one_look_changes_nothing(config, tmp_path):
    def build(name, more):
        grid = f"{{delta: [0.4, 0.5], power: 0.8{more}}}"
        return config(f"tables: [{{id: a, design: two-sample-t, grid: {grid}, chosen: {{delta: 0.5}}}}]", name)

    plain, neutral = build("a.yaml", ""), build("b.yaml", ", looks: 1, futility: none")
    assert len({pipeline.compute(load(path), Runner()).fingerprint for path in (plain, neutral)}) == 1
    assert not tablegen.diff(plain, neutral)
    assert tablegen.diff(plain, build("c.yaml", ", looks: 2, efficacy: obf"))
    assert "looks" not in tablegen.table("two-sample-t", delta=0.5, power=0.8)
    with pytest.raises(tablegen.InputError, match="write efficacy out"):
        load(build("d.yaml", ", timing: [0.5, 1]"))
    assert load(build("e.yaml", ", timing: [0.5, 1], nominal: [0.001]"))


def test_every_input_is_an_axis_and_a_cell_does_not_depend_on_the_others():
    axes = {"looks": [1, 3], "efficacy": ["obf", "hsd"], "gamma": [-1, -4], "futility": ["none", "hsd"]}
    axes |= {"futility_gamma": [-2, 1], "binding": [False, True], "power": [0.8, 0.9]}
    grid = tablegen.table("two-sample-t", **TRIAL, **axes)
    alone = row("two-sample-t", **TRIAL, **{name: values[-1] for name, values in axes.items()})
    pd.testing.assert_series_equal(grid.iloc[-1], alone, check_exact=True, check_names=False)
    assert set(grid["n"][(grid["looks"] == 1) & (grid["power"] == 0.9)]) == {
        row("two-sample-t", **TRIAL, power=0.9)["n"]
    }


def test_blocks_and_dropout_build_on_the_inflated_size():
    plain, found = row(**FUTILE, power=0.9, ratio=0.5), row(**FUTILE, power=0.9, ratio=0.5, block=6, dropout=0.1)
    assert 0 <= found["total"] - plain["total"] < 6
    assert (found["total"] % 6, found["enrolled_total"] % 6, found["achieved"] >= 0.9) == (0, 0, True)


def test_an_overwhelming_or_contrary_effect_stops_the_trial_at_its_first_look():
    found = tablegen.table("two-sample-t", **FUTILE | {"delta": [-30, 30]}, direction="upper", n=300)
    assert list(found["power"]) == pytest.approx([0, 1], abs=1e-9)
    assert list(found["expected_total"]) == pytest.approx([200, 200], abs=1e-5)


def test_simulated_trials_keep_alpha_and_notice_bounds_that_do_not(monkeypatch):
    plan = row(**FUTILE, power=0.9, binding=True)
    assert simulate("two-sample-z", plan, count=200_000).holds
    charter = monitoring.Charter.of(dict(plan) | {"planned_power": None})
    naive = monitoring.Charter(charter.fractions, np.full(3, 1.96), charter.futility, 1, True)
    monkeypatch.setattr(monitoring.Charter, "of", lambda _: naive)
    found = simulate("two-sample-z", plan)
    assert (found.holds, found.expected) == (False, 0.025)


def test_a_bound_that_can_never_be_crossed_says_so():
    first = row("sequential-bounds", timing=[0.05, 1], look=1)
    assert (first["critical"], first["nominal_alpha"]) == (np.inf, 0)
    assert "never be crossed" in first["note"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"timing": [0.5, 0.8]}, "timing: fractions must end in 1"),
        ({"timing": [0.6, 0.5, 1]}, "timing: it must rise"),
        ({"timing": [0.5, 0.5001, 1]}, "at least 0.1% of the information"),
        ({"timing": [0.5, 1], "looks": 3}, "looks: 3 is not the length of timing"),
        ({"timing": [50, 100], "n": 50, "power": None}, "states total. Leave n out"),
        ({"timing": [[50, 100], [0.5, 1]], "power": None}, "Write all alike"),
        ({"looks": 21}, "from 1 to 20"),
        ({"efficacy": "obf"}, "Give looks, or timing"),
        ({"looks": 3, "binding": True}, "Give futility"),
        ({"looks": 3, "efficacy": "hsd"}, "Give gamma"),
        ({"looks": 3, "efficacy": "power-spending", "gamma": -1}, "from 0.1 to 20"),
        ({"looks": 3, "futility": "hsd"}, "Give futility_gamma"),
        ({"looks": 3, "futility": "obf-spending", "sides": 2}, "Write sides: 1"),
        ({"looks": 3, "futility": "obf-spending", "power": 0.1}, "too close to alpha"),
        ({"looks": 3, "futility": "obf-spending", "futility_at": [3]}, "names no interim look"),
        ({"looks": 3, "efficacy_at": [4]}, "rising from 1 to 3"),
        ({"looks": 3, "nominal": [0.001, 0.01, 0.02]}, "one value for each interim look"),
        ({"looks": 3, "nominal": [0.02, 0.02]}, "spends all of alpha"),
        ({"looks": 3, "nominal": [0.001], "efficacy": "obf"}, "not both"),
        ({"looks": 3, "efficacy": "haybittle-peto", "alpha": 0.001}, "spends all of alpha"),
        ({"looks": 3, "futility_z": [0, 2.9]}, "reaches the efficacy bound"),
        ({"looks": 3, "futility_z": [2.5, 0], "binding": True}, "too few trials"),
        ({"looks": 3, "n2": 100}, "n2: with interim analyses"),
        ({"looks": 3, "futility_z": [0], "alpha": None, "n": 99, "solve": "alpha"}, "cannot be solved for beside"),
    ],
)
def test_bad_input_is_refused_with_its_mend(given, message):
    with pytest.raises(tablegen.InputError, match=message):
        row(**TRIAL | {"power": 0.9} | given)


def test_an_exact_test_of_proportions_takes_no_looks():
    with pytest.raises(tablegen.InputError, match="fisher takes no interim analyses"):
        row("two-proportions", p1=0.5, p2=0.3, power=0.8, looks=2, method="fisher")
