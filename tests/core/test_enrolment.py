"""Enrolment against exact fractions."""

from fractions import Fraction
from itertools import count, product
from math import ceil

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
