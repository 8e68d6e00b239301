"""Kernels that share no method, against each other where they answer the same question."""

import numpy as np
import pytest
from scipy import stats

from tablegen.designs.comparisons._contrasts import max_test, unit_rows
from tablegen.numerics import contrast_qmc, ranges
from tablegen.numerics.contrast_plane import Polygon
from tablegen.numerics.dunnett_constants import Null
from tablegen.numerics.dunnett_decisions import Arm, Decision, probabilities

pytestmark = pytest.mark.filterwarnings("error")

ALPHA, DF = np.array([0.5, 0.05, 0.05, 1e-4, 1e-12]), np.array([1, 3.5, np.inf, 40, 12])
every_family = pytest.mark.parametrize("family", ["dunnett", "tukey", "williams"])
every_side = pytest.mark.parametrize("sides", [1, 2])


@every_family
@every_side
def test_the_named_kernels_equal_the_polygon_for_three_groups(family, sides):
    named, polygon, means = max_test(family, 3, sides), Polygon(unit_rows(family, 3), sides), np.array([0, -0.6, 1.4])
    c = named.critical(ALPHA, DF)
    np.testing.assert_allclose(polygon.largest().critical(ALPHA, DF), c, rtol=1e-8)
    np.testing.assert_allclose(polygon.outside(np.outer(c, means), c, DF), named.power(means, c, c, DF), atol=1e-9)


@every_family
@every_side
def test_quasi_monte_carlo_keeps_its_accuracy(family, sides):
    rows, named, means = unit_rows(family, 5), max_test(family, 5, sides), np.array([0, 0.3, 1.2, 0.8, 1.4])
    c, rough = named.critical(ALPHA, DF), contrast_qmc.largest_contrast(rows, sides).critical(ALPHA, DF)
    found = contrast_qmc.any_significant(rows, sides, np.outer(c, rows @ means), rough, DF)
    np.testing.assert_allclose(found, named.power(means, c, c, DF), rtol=0, atol=contrast_qmc.ACCURACY)


def test_quasi_monte_carlo_resolves_a_power_near_one():
    rows, means = unit_rows("tukey", 5), np.array([0, 1, 2, 3, 4.0])
    scale, c, df = np.array([2.2]), np.array([2.8]), np.array([200.0])
    missed = 1 - max_test("tukey", 5, 2).power(means, scale, c, df)
    assert missed < 5e-4
    assert 1 - contrast_qmc.any_significant(rows, 2, np.outer(scale, rows @ means), c, df) == pytest.approx(
        missed, 0.02
    )


def test_all_pairs_apart_by_quadrature_and_by_quasi_monte_carlo():
    rows, means, c = unit_rows("tukey", 4), np.array([0, 1.5, 3.5, 5]), np.array([0.4, 2, 3, 0.2, 6])
    exact = ranges.all_apart(ranges.Kinds((1,) * 4, (0, 1, 2, 3)), np.outer(c, means), c, DF)
    found = contrast_qmc.all_significant(rows, np.outer(c, rows @ means), c, DF)
    np.testing.assert_allclose(found, exact, rtol=0, atol=contrast_qmc.ACCURACY)


def test_one_group_against_a_class_of_others_is_dunnetts_integral():
    kinds, means, c = ranges.Kinds((1, 3, 2), (0, 1, 1)), np.array([0, 2.0, -1.5]), np.array([0.4, 2, 3, 1, 6])

    def dunnett(decision):
        arms = [Arm(2.0, decision)] * 3 + [Arm(-1.5, decision)] * 2
        return probabilities([arms], "single-step", c[None], c / np.sqrt(2), Null(ALPHA, DF, np.full(5, 0.5), 2))[0]

    shifts = np.outer(c, means)
    np.testing.assert_allclose(ranges.all_apart(kinds, shifts, c, DF), dunnett(Decision.REJECTED), rtol=0, atol=1e-9)
    np.testing.assert_allclose(
        1 - ranges.any_apart(kinds, shifts, c, DF), dunnett(Decision.ACCEPTED), rtol=0, atol=1e-9
    )


@pytest.mark.parametrize("groups", [4, 100])
def test_the_range_has_scipys_level(groups):
    c = ranges.largest_difference(groups, 2).critical(ALPHA[:4], DF[:4])
    np.testing.assert_allclose(stats.studentized_range.sf(np.sqrt(2) * c, groups, DF[:4]), ALPHA[:4], rtol=0, atol=1e-9)
