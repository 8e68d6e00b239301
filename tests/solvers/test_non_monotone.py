"""Sizes and effects are the smallest even where power falls as one group, or the effect, grows."""

import numpy as np
import pytest

import tablegen

UNEVEN = [
    ("welch-t", {"delta": 2.5, "n2": 3}),
    ("welch-t", {"delta": 1.2, "sd": 0.3, "sd2": 1, "ratio": 0.13}),
    ("welch-t", {"delta": -1, "sd2": 0.5, "ratio": 0.05, "sides": 1}),
    ("two-proportions", {"p1": 0.6, "p2": 0.97, "ratio": 0.04}),
    ("two-proportions", {"p1": 0.002, "p2": 0.01, "ratio": 0.03}),
    ("two-proportions", {"p1": 0.302, "p2": 0.293, "margin": 0.112, "sides": 1, "alpha": 0.01, "n2": 7}),
    ("logrank", {"hazard_ratio": 0.2, "survival": 0.9, "ratio": 0.01}),
    ("logrank", {"hazard_ratio": 0.3, "survival": 0.7, "n2": 40}),
    ("logrank", {"hazard_ratio": 30, "survival": 0.3, "ratio": 0.02, "method": "freedman"}),
    ("two-variances", {"variance_ratio": 1.718, "alpha": 0.1, "n2": 6}),
]


@pytest.mark.parametrize(("design", "given"), UNEVEN)
def test_a_target_just_under_each_peak_is_met_at_the_first_size_of_a_scan(design, given):
    smallest = int(1 / given.get("ratio", 1)) + 1 if design in ("welch-t", "two-variances") else 1
    scan = tablegen.table(design, n=np.arange(smallest, 400), **given)
    power = scan["power"].to_numpy()
    peaks = power[:-1][(power[:-1] > power[1:]) & (power[:-1] > 1.01 * scan["alpha"][0]) & (power[:-1] < 0.9999)]
    targets = peaks[:12] - 1e-9
    assert len(targets)
    found = tablegen.table(design, power=targets, **given)
    assert list(found["n"]) == [scan["n"][np.argmax(power >= target)] for target in targets]


def test_whole_and_broken_ratios_give_the_same_rows_together_as_apart():
    given = {"delta": [0.3, 1, 4], "sd2": 2, "power": 0.9}
    together = tablegen.table("welch-t", ratio=[2, 0.3], **given)
    assert together[:3].equals(tablegen.table("welch-t", ratio=2, **given))


@pytest.mark.parametrize(
    ("design", "given", "name", "effects"),
    [
        ("two-proportions", {"p2": 0.6, "n": 2, "n2": 43, "power": 0.15}, "p1", np.linspace(0.6, 0.001, 2000)),
        (
            "logrank",
            {"survival": 0.9, "n": 12_000, "ratio": 0.01, "power": 0.75},
            "hazard_ratio",
            np.geomspace(1, 1e-4, 9000),
        ),
    ],
)
def test_the_solved_effect_is_the_first_of_several_crossings(design, given, name, effects):
    reaches = tablegen.table(design, **given | {"power": None, name: effects})["power"].to_numpy() >= given["power"]
    assert np.count_nonzero(np.diff(reaches)) > 1
    found = tablegen.table(design, direction="lower", **given)[name].item()
    assert effects[reaches.argmax()] <= found < effects[reaches.argmax() - 1]


@pytest.mark.parametrize(
    ("given", "target"),
    [
        ({"k": 2, "procedure": "bonferroni", "alpha": 0.01, "delta": 1.54, "allocation": 0.117}, 0.010766),
        ({"means": [0, 0.3, 1.5, 0], "procedure": "hochberg", "alpha": 0.4, "sides": 1, "n0": 12}, 0.57524),
    ],
)
def test_dunnetts_size_is_the_first_where_all_pairs_power_falls_again(given, target):
    reaches = tablegen.table("dunnett", n=np.arange(1, 300), df=np.inf, **given)["power"].to_numpy() >= target
    assert not reaches[reaches.argmax() :].all()
    assert tablegen.table("dunnett", power=target, df=np.inf, **given)["n"].item() == reaches.argmax() + 1


def test_an_effect_is_found_for_a_target_that_only_the_top_of_a_hump_reaches():
    given = {"survival": 0.9, "n": 12_000, "ratio": 0.01}
    scan = tablegen.table("logrank", hazard_ratio=np.geomspace(1, 1e-4, 9000), **given)
    top = scan.iloc[np.argmax(np.diff(scan["power"]) < 0)]
    found = tablegen.table("logrank", power=top["power"], **given)
    assert found["hazard_ratio"].item() == pytest.approx(top["hazard_ratio"], rel=0.01)
