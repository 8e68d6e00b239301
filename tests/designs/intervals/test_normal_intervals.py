import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tablegen
from tablegen.errors import InputError
from tablegen.simulate import simulate


def row(design, **given):
    return tablegen.table(design, **given).iloc[0]


@pytest.mark.parametrize(
    ("design", "given", "n", "achieved", "by_formula"),
    [
        ("ci-mean-z", {"sd": 2, "width": 3}, 7, 2.963187, None),
        ("ci-mean-t", {"sd": 2, "width": 3}, 9, 2.980313, 7),
        ("ci-two-means", {"sd": 1, "width": 2}, 9, 1.967699, 8),
        ("ci-paired", {"sd": 2, "width": 1.5}, 30, 1.480806, 28),
        ("ci-variance", {"width": 3}, 28, 2.963931, 29),
        ("ci-variance-ratio", {"width": 9}, 15, 8.871984, 14),
    ],
)
def test_the_examples_of_sasaki_2017(design, given, n, achieved, by_formula):
    """The last figure is his equation 1.4, 3.5, 5.4 or 6.4, worked by hand."""
    assert list(row(design, **given)[["n", "achieved"]]) == [n, pytest.approx(achieved, abs=1e-6)]
    if by_formula:
        found = row(design, method="formula", **given)
        assert found["n"] == by_formula
        assert ("misses" in found["note"]) == (by_formula < n)


def test_plug_in_and_assurance_against_pass_15_and_stata():
    assert list(row("ci-two-means", width=10, sd=5, ratio=0.5, method="plug-in")[["n", "n2"]]) == [13, 7]
    assert row("ci-mean-t", width=0.2, assurance=0.5)["n"] == 386
    assert row("ci-two-means", n=80, sd=2, assurance=0.5)["width"] == pytest.approx(1.2465, abs=5e-5)


@pytest.mark.parametrize("design", ["ci-mean-t", "ci-paired", "ci-two-means"])
def test_the_width_is_met_as_often_as_the_assurance_says(design):
    agreement = simulate(design, row(design, width=1, assurance=0.9))
    assert agreement.expected == 0.9
    assert agreement.holds


@pytest.mark.parametrize(
    ("design", "given", "message"),
    [
        ("ci-mean-t", {"width": 1, "assurance": 0.9, "method": "plug-in"}, "needs method: exact"),
        ("ci-variance", {"width": 0.5}, "width"),
    ],
)
def test_mistakes_name_their_cause(design, given, message):
    with pytest.raises(InputError, match=message):
        row(design, **given)


@given(st.integers(2, 100_000), st.floats(1e-6, 0.5))
def test_the_expected_width_is_the_mean_of_the_chi_distribution(n, alpha):
    quantiles = stats.chi.ppf((np.arange(500) + 0.5) / 500, n - 1)
    widths = 2 * stats.t.isf(alpha / 2, n - 1) * quantiles / np.sqrt(n * (n - 1))
    assert row("ci-mean-t", n=n, alpha=alpha)["width"] == pytest.approx(widths.mean(), rel=1e-3 / n)
