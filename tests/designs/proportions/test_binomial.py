from fractions import Fraction
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.errors import InputError


def row(**given):
    return tablegen.table("binomial", **given).iloc[0]


def mass(x, n, p):
    return comb(n, x) * p**x * (1 - p) ** (n - x)


def test_the_coin_of_nagata_2005_slide_14():
    found = row(p0=0.5, p1=0.7, n=9)
    assert list(found[["critical_lower", "critical_upper"]]) == [1, 8]
    assert list(found[["actual_alpha", "power"]]) == pytest.approx([0.0391, 0.1964], abs=5e-5)


def test_a_size_that_reaches_the_target_can_be_followed_by_one_that_does_not():
    test = {"p0": 0.3, "p1": 0.2, "sides": 1}
    assert list(row(power=0.8, **test)[["n", "n_stable"]]) == [119, 130]
    assert row(n=120, **test)["power"] < 0.8


def test_a_tail_that_equals_the_level_rejects():
    assert row(p0=0.5, p1=0.9, n=4, sides=1, alpha=5 / 16)["critical_upper"] == 3
    assert row(p0=0.1, p1=0.9, n=2, sides=1, alpha=0.01)["critical_upper"] == 2


percent = st.integers(1, 99).map(lambda x: Fraction(x, 100))


@given(
    st.integers(1, 40),
    percent,
    percent,
    st.sampled_from(["0.2", "0.05", "0.001"]),
    st.sampled_from(["upper", "lower", None]),
)
def test_the_region_and_its_probabilities_against_exact_fractions(n, p0, p1, alpha, direction):
    null, tail = [mass(x, n, p0) for x in range(n + 1)], Fraction(alpha) / (1 if direction else 2)
    lower = [x for x in range(n + 1) if direction != "upper" and sum(null[: x + 1]) <= tail]
    upper = [x for x in range(n + 1) if direction != "lower" and sum(null[x:]) <= tail]
    found = row(n=n, p0=float(p0), p1=float(p1), alpha=alpha, sides=1 if direction else 2, direction=direction)
    assert list(found[["critical_lower", "critical_upper"]].dropna()) == lower[-1:] + upper[:1]
    expected = [float(sum(mass(x, n, p) for x in lower + upper)) for p in (p0, p1)]
    assert list(found[["actual_alpha", "power"]]) == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize(("p0", "p1"), [(0.5, 0.7), (0.3, 0.1), (0.01, 0.1), (0.05, 0.001), (0.97, 0.8), (0.1, 0.95)])
def test_the_first_and_the_stable_size_against_trying_every_size(p0, p1):
    grid, targets = {"p0": p0, "p1": p1, "sides": [1, 2], "alpha": [0.25, 0.05, 0.001]}, [0.26, 0.45, 0.5, 0.8, 0.9999]
    found = tablegen.table("binomial", **grid, power=targets)
    last = 2 * found["n_stable"].max()
    powers = tablegen.table("binomial", **grid, n=range(1, last + 1))["power"].to_numpy().reshape(-1, 1, last)
    reached = (powers >= np.array(targets)[:, None]).reshape(-1, last)
    assert list(found["n"]) == list(reached.argmax(axis=1) + 1)
    assert list(found["n_stable"]) == [np.flatnonzero(~np.append(False, sizes))[-1] + 1 for sizes in reached]


def test_the_limit_is_a_million():
    rows = tablegen.table("binomial", p0=0.5, p1=[0.5015, 0.501], power=0.8)
    assert list(rows["status"]) == ["ok", "too-large"]
    with pytest.raises(InputError, match="1,000,000"):
        row(p0=0.5, p1=0.6, n=1_000_001)


def test_no_effect_suffices_where_no_count_rejects():
    assert row(p0=0.5, n=5, power=0.8)["status"] == "unreachable"


def test_probabilities_against_exact_fractions():
    sizes, counts = [12, 100, 101, 300], range(302)
    rows = tablegen.table("binomial-pmf", n=sizes, p=[0, 0.8, 1], x=counts)
    expected = [float(mass(x, n, p)) if x <= n else 0 for n in sizes for p in (0, Fraction(4, 5), 1) for x in counts]
    assert list(rows["probability"]) == pytest.approx(expected, rel=1e-12, abs=0)
