"""Enrolment against exact fractions."""

from fractions import Fraction
from itertools import count, product
from math import ceil

import pytest

import tablegen


def test_each_group_is_the_exact_ceiling_at_every_whole_percentage():
    sizes = [*range(1, 130), 999_999_999]
    rows = tablegen.table("one-sample-z", delta=1, n=sizes, dropout=[f"{percent}%" for percent in range(100)])
    assert list(rows["enrolled_n"]) == [-(-100 * n // (100 - percent)) for n in sizes for percent in range(100)]


def test_blocks_and_the_ratio_are_kept_with_the_fewest_subjects():
    ratios = {"1:1": 1, "3:1": Fraction(1, 3), "2:3": Fraction(3, 2), "0.07": Fraction(7, 100), "1.1": Fraction(11, 10)}
    grid = {"n": [*range(2, 40), 100], "ratio": list(ratios), "dropout": ["0", "0.1", "0.3"], "multiple_of": [1, 4]}
    expected = []
    for n, written, dropout, block in product(*grid.values()):
        ratio, kept = ratios[written], 1 - Fraction(dropout)
        n2 = ceil(ratio * n)
        blocks = next(b for b in count(ceil(n / kept / block)) if ceil(ratio * b) * block * kept >= n2)
        expected.append([n2, blocks * block, ceil(ratio * blocks) * block])
    rows = tablegen.table("two-sample-t", delta=1, **grid)
    assert rows[["n2", "enrolled_n", "enrolled_n2"]].to_numpy().tolist() == expected


def test_groups_whose_sizes_are_given_are_enrolled_each_on_its_own():
    row = tablegen.table("two-sample-t", delta=1, n=21, n2=8, dropout=0.3).iloc[0]
    assert list(row[["enrolled_n", "enrolled_n2", "enrolled_total"]]) == [30, 12, 42]


@pytest.mark.parametrize(
    ("design", "given"),
    [
        ("binomial", {"p0": 0.05, "p1": [0.2, 0.3, 0.4]}),
        ("two-proportions", {"p2": 0.05, "p1": [0.4, 0.5, 0.6], "ratio": "2:1", "method": "fisher"}),
        ("two-proportions", {"p2": 0.5, "p1": [0.8, 0.85, 0.9], "method": "exact"}),
    ],
)
def test_what_is_left_of_the_enrolment_of_a_discrete_test_reaches_the_target(design, given):
    rows = tablegen.table(design, **given, sides=1, power=[0.7, 0.8, 0.9], multiple_of=[1, 2, 3], dropout=[0, 0.15])
    left = {
        name: (rows[f"enrolled_{name}"] * (1 - rows["dropout"]) + 1e-9) // 1 for name in ("n", "n2") if name in rows
    }
    studies = rows[[*given.keys() - {"ratio"}, "sides"]].assign(**left)
    assert (tablegen.solve(design, studies)["power"] >= rows["power"]).all()


def test_enrolment_steps_past_a_tooth():
    row = tablegen.table("binomial", p0=0.05, p1=0.4, sides=1, power=0.8, multiple_of=2).iloc[0]
    assert (row["n"], row["enrolled_n"]) == (7, 10)
