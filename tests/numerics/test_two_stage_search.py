"""The search against every rule there is, each summed over all outcomes of both stages."""

from fractions import Fraction
from functools import cache
from math import comb

import numpy as np
import pytest
from scipy import stats

from tablegen.numerics.two_stage import StoppingRule
from tablegen.numerics.two_stage_search import admissible, frontier

MOST = 45


@cache
def masses(p):
    """By the number of trials and the count. The last columns are zero, and stand for negative counts too."""
    return stats.binom.pmf(np.arange(2 * MOST + 1), np.arange(MOST + 1)[:, None], p)


def every_rule(n1, n, p):
    """The chance of rejecting by r1 and r, from the joint distribution of the first stage's count and the total."""
    first, total = np.arange(n1 + 1)[:, None], np.arange(n + 1)
    joint = masses(p)[n1, first] * masses(p)[n - n1, total - first]
    return joint[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1][1:, 1:]


def by_brute_force(p0, p1, alpha, power):
    """Each rule that is better than all with a smaller n."""
    records, best = [], np.inf
    for n in range(2, MOST + 1):
        rules = []
        for n1 in range(1, n):
            r1, r = np.nonzero((every_rule(n1, n, p0) <= alpha + 1e-13) & (every_rule(n1, n, p1) >= power - 1e-13))
            if len(r1):
                expected = n - masses(p0)[n1, : r1.max() + 1].sum() * (n - n1)
                rules.append((round(expected, 10), n1, r1.max(), r[r1 == r1.max()].max()))
        if rules and min(rules)[0] < best:
            best, n1, r1, r = min(rules)
            records.append([r1, n1, r, n])
    return records


def scenarios():
    rng = np.random.default_rng(4)
    p0 = rng.uniform(0.02, 0.65, 10)
    drawn = np.c_[p0, p0 + rng.uniform(0.22, 0.34, 10), rng.uniform(0.03, 0.2, 10), rng.uniform(0.6, 0.9, 10)]
    ties = [[0.05, 0.8, 0.05, 0.8], [0.25, 0.5, 0.25, 0.75], [0.5, 0.9, 0.125, 0.729]]
    return np.r_[drawn, ties, [[0.001, 0.2, 0.05, 0.9], [0.3, 0.6, 0.45, 0.95], [0.2, 0.5, 0.001, 0.3]]]


def test_the_search_finds_what_trying_every_rule_does():
    cells = scenarios()
    found = frontier(*cells.T, limit=MOST)
    for at, cell in enumerate(cells):
        expected = by_brute_force(*cell)
        assert expected
        assert np.array(found.rule).T[found.cell == at].tolist() == expected, cell
    assert np.count_nonzero(found.bound <= MOST - 10) >= 8  # so the brute force also tried sizes past the bounds


def test_a_limit_is_never_passed_off_as_a_proof():
    cell = np.array([[0.1], [0.25], [0.05], [0.8]])
    whole = frontier(*cell, limit=200)
    bound = int(whole.bound[0])
    assert frontier(*cell, limit=bound).bound[0] == bound > whole.rule.n[-1]
    assert np.isnan(frontier(*cell, limit=bound - 1).bound[0])
    assert len(frontier(*cell, limit=int(whole.rule.n[0]) - 1).cell) == 0


def test_the_admissible_designs_are_those_that_win_at_some_weight():
    found = frontier(*np.array([[0.3], [0.45], [0.05], [0.9]]), limit=300)
    n, expected = found.rule.n, found.rule.expected_size(0.3)
    kept, low, high = admissible(n, expected)
    weights = np.linspace(0, 1, 20001)[1:-1, None]
    winners = (weights * n + (1 - weights) * expected).argmin(axis=1)
    assert 2 < len(kept) < len(n)
    assert kept.tolist() == sorted(set(winners))
    assert [weights[winners == each].min() for each in kept] == pytest.approx(low, abs=1e-4)
    assert [weights[winners == each].max() for each in kept] == pytest.approx(high, abs=1e-4)


@pytest.mark.parametrize(("r1", "n1", "r", "n"), [(0, 1, 0, 2), (3, 13, 12, 43), (2, 9, 2, 10), (58, 117, 118, 213)])
def test_the_chance_of_rejecting_against_exact_fractions(r1, n1, r, n):
    p = Fraction(2, 5)
    ways = ((x + y, comb(n1, x) * comb(n - n1, y)) for x in range(r1 + 1, n1 + 1) for y in range(n - n1 + 1))
    exact = Fraction(sum(count * 2**total * 3 ** (n - total) for total, count in ways if total > r), 5**n)
    rule = StoppingRule(*np.array([[r1], [n1], [r], [n]], float))
    assert rule.rejection(np.array([float(p)]))[0] == pytest.approx(float(exact), rel=1e-12)
