"""Totals, blocks, stated enrolments and screening, against counting by hand."""

from fractions import Fraction
from itertools import combinations, count

import numpy as np
import pytest
from scipy import stats

import tablegen
from tablegen import InputError

T_TEST = {"delta": 0.5, "power": 0.8}


def row(design="two-sample-t", **given):
    return tablegen.table(design, **given).iloc[0]


@pytest.mark.parametrize("ratio", ["1:1", "2:1", "1:3", "3:2", "10:1", "0.07"])
def test_totals_split_near_the_ratio_and_no_group_ever_shrinks(ratio):
    rows = tablegen.table("two-sample-z", delta=1, ratio=ratio, total=np.arange(20, 300))
    n, n2 = rows["n"].to_numpy(int), rows["n2"].to_numpy(int)
    assert list(n + n2) == list(rows["total"])
    assert min(np.diff(n).min(), np.diff(n2).min()) == 0
    assert np.abs(n - rows["total"].to_numpy(int) / (1 + rows["ratio"][0])).max() < 1


@pytest.mark.parametrize("ratio", ["2:1", "1:3", "10:1"])
def test_the_total_of_an_n_splits_back_into_that_n(ratio):
    by_n = tablegen.table("two-sample-t", delta=1, ratio=ratio, n=np.arange(2, 60), dropout=0.1)
    by_total = tablegen.table("two-sample-t", delta=1, ratio=ratio, total=by_n["total"].to_numpy(int), dropout=0.1)
    assert by_total.equals(by_n)


def test_a_total_beside_a_fixed_control_goes_to_the_treatment():
    assert row(delta=1, total=50, n2=12)["n"] == 38
    assert row("dunnett", k=3, delta=1, total=72, n0=12)["n"] == 20


def test_an_odd_total_is_enrolled_group_by_group():
    found = row("bioequivalence", gmr=0.95, cv=0.3, total=39, dropout=0)
    assert list(found[["n", "n2", "enrolled_n", "enrolled_n2", "enrolled_total"]]) == [20, 19, 20, 19, 39]


def test_pairs_have_no_second_group():
    rows = tablegen.table("bioequivalence", gmr=0.95, cv=0.3, total=39, layout=["paired", "parallel"])
    assert rows[["n", "n2"]].fillna(0).to_numpy().tolist() == [[39, 0], [20, 19]]


@pytest.mark.parametrize("total", [21, 22, 23, 24])
def test_the_larger_groups_of_an_analysis_of_variance_are_the_least_favourable(total):
    means, powers = np.array([0, 1.4, 0.2, 0.9, 2]), []
    for larger in combinations(range(5), total - 20):
        sizes = 4 + np.isin(range(5), larger)
        noncentrality = (sizes * (means - np.average(means, weights=sizes)) ** 2).sum()
        powers.append(stats.ncf.sf(stats.f.isf(0.05, 4, total - 5), 4, total - 5, noncentrality))
    assert row("anova", means=list(means), total=total)["power"] == pytest.approx(min(powers), abs=1e-10)


def test_an_uneven_analysis_of_two_groups_is_the_t_test():
    assert row("anova", groups=2, delta=1, total=21)["power"] == pytest.approx(row(delta=1, n=11, n2=10)["power"])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"enrolled_n": 450, "dropout": 0.3}, [315, 315, 450, 450]),
        ({"enrolled_n": 451, "dropout": 0.3}, [315, 315, 451, 451]),
        ({"enrolled_total": 301, "dropout": 0.1}, [135, 135, 151, 150]),
        ({"enrolled_total": 300, "dropout": 0.1, "control_dropout": 0.3, "ratio": "2:1"}, [180, 70, 200, 100]),
        ({"enrolled_total": 100, "dropout": 0.2, "n2": 20}, [60, 20, 75, 25]),
        ({"n": 64, "dropout": 0.1, "control_dropout": 0.2}, [64, 64, 72, 80]),
        ({"n": 64, "dropout": 0.1, "control_dropout": 0.2, "block": 6}, [64, 64, 81, 81]),
        ({"n": 97, "ratio": "2:1", "block": 3}, [97, 49, 98, 49]),
    ],
)
def test_evaluable_and_enrolled_groups(given, expected):
    assert list(row(delta=0.3, **given)[["n", "n2", "enrolled_n", "enrolled_n2"]]) == expected


def test_what_dropout_leaves_is_the_exact_floor():
    rows = tablegen.table("one-sample-z", delta=1, enrolled_n=np.arange(100, 200), dropout=[f"{p}%" for p in range(99)])
    assert list(rows["n"]) == [n * (100 - percent) // 100 for n in range(100, 200) for percent in range(99)]


@pytest.mark.parametrize(
    ("design", "given", "in_a_block"),
    [
        ("two-sample-t", {"delta": 0.5, "ratio": "3:2", "block": 10}, 6),
        ("two-proportions", {"p1": 0.7, "p2": 0.3, "method": "fisher", "ratio": "2:1", "block": 3}, 2),
        ("binomial", {"p0": 0.05, "p1": 0.4, "sides": 1, "block": 2}, 2),
        ("dunnett", {"k": 3, "delta": 1, "allocation": "2:1:1:1", "block": 10}, 2),
        ("anova", {"groups": 3, "f": 0.4, "block": 12}, 4),
    ],
)
def test_the_size_is_the_first_whole_number_of_blocks_that_reaches_the_target(design, given, in_a_block):
    found = row(design, power=0.8, dropout=0.15, **given)
    scan = tablegen.table(design, n=np.arange(in_a_block, 150, in_a_block), **given)
    assert found["n"] == scan["n"][scan["power"] >= 0.8].iloc[0]
    assert found["total"] % given["block"] == 0
    blocks = next(b for b in count(1) if b * in_a_block * Fraction(85, 100) >= found["n"])
    assert (found["enrolled_n"], found["enrolled_total"]) == (blocks * in_a_block, blocks * given["block"])


def test_the_number_to_screen():
    assert list(tablegen.table("two-sample-t", **T_TEST, dropout=0.2, screen_failure=[0, 0.2, 0.3])["screened"]) == [
        160,
        200,
        229,
    ]


def test_a_stable_plan_is_enrolled_from_the_stable_size():
    given = {"p0": 0.3, "p1": 0.2, "sides": 1, "power": 0.8, "dropout": 0.5}
    first, stable = tablegen.table("binomial", sawtooth=["first", "stable"], **given).itertuples()
    assert first.n < stable.n == first.n_stable == stable.enrolled_n / 2
    assert stable.achieved == row("binomial", **given | {"power": None, "n": stable.n})["power"]


@pytest.mark.parametrize(
    ("design", "given", "message"),
    [
        ("two-sample-t", T_TEST | {"block": 4, "ratio": "2:1"}, "do not split among the groups in the exact ratio"),
        ("two-sample-t", T_TEST | {"block": 4, "multiple_of": 2}, "give block or multiple_of, not both"),
        ("two-sample-t", T_TEST | {"block": 4, "n2": 90}, "needs a fixed ratio"),
        ("dunnett", T_TEST | {"k": 4, "block": 6, "allocation": "optimal"}, "needs a fixed ratio"),
        ("dunnett", {"k": 3, "delta": 1, "total": 101}, "The nearest are 100 and 104"),
        ("tukey", {"groups": 3, "delta": 1, "enrolled_total": 100}, "The nearest are 99 and 102"),
        ("dunnett", {"k": 3, "delta": 1, "total": 100, "max_total": 100}, "not both"),
        ("two-sample-t", {"delta": 1, "total": 2}, "total: 2 stands for n: 1 is not allowed"),
        ("two-sample-t", {"delta": 1, "enrolled_n": 5, "ratio": "5:1", "dropout": 0.1}, "without a subject"),
        ("two-sample-t", {"delta": 1, "enrolled_n": 45, "multiple_of": 10}, "a multiple of 10"),
        ("two-sample-t", {"delta": 1, "enrolled_total": 45, "block": 4}, "not a whole number of blocks"),
        ("bioequivalence", {"gmr": 1, "cv": 0.2, "n": 9, "control_dropout": 0.1}, "needs layout: parallel"),
        ("paired-t", T_TEST | {"control_dropout": 0.1}, "unknown paired-t parameter"),
    ],
)
def test_mistakes_name_their_cause(design, given, message):
    with pytest.raises(InputError, match=message):
        row(design, **given)
