"""Forms convert in decimal."""

from decimal import Decimal

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.core.arrays import in_decimal


def decimals(low, high, places):
    return st.integers(low, high).map(lambda digits: Decimal(digits).scaleb(-places))


@given(decimals(500_000, 999_999, 6))
def test_a_confidence_is_exactly_its_alpha(confidence):
    assert tablegen.table("ci-mean-z", n=9, confidence=str(confidence))["alpha"].item() == float(1 - confidence)


@given(decimals(2000, 4000, 4), decimals(1, 240, 2), decimals(-1999, 5999, 4))
def test_a_risk_ratio_and_a_difference_are_exactly_their_proportion(p2, risk_ratio, difference):
    for form, p1 in (
        ({"risk_ratio": str(risk_ratio)}, p2 * risk_ratio),
        ({"difference": str(difference)}, p2 + difference),
    ):
        assert tablegen.table("two-proportions", n=9, p2=str(p2), **form)["p1"].item() == float(p1)


def test_an_odds_ratio_and_eta_squared_that_have_short_answers():
    assert tablegen.table("two-proportions", n=9, p2=0.2, odds_ratio=6)["p1"].item() == 0.6
    assert tablegen.table("anova", groups=3, n=9, eta2=0.2)["f"].item() == 0.5


def test_a_number_that_never_ends_is_left_alone():
    x = np.array([2**0.5, 1 / 3, 1e-30 / 7, 0.0])
    assert list(in_decimal(x, x)) == list(x)
