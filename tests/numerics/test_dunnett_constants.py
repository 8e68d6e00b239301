from itertools import product

import numpy as np
import pytest
from scipy import stats

from benchmarks import accuracy_dunnett as error
from tablegen.numerics.dunnett_constants import Null, constants


@pytest.mark.parametrize(
    "case",
    [
        (50, 0.001, 2, 0.05, 2),
        (50, 0.001, 2, 0.9, 1),
        (100, 1e-8, 1, 100 / 101, 2),
        (100, 1e-12, np.inf, 0.995, 1),
        (3, 0.05, 17.4, 0.5, 2),
        (8, 0.5, 1e9, 1 / 101, 1),
    ],
)
def test_single_step_against_adaptive_quadrature(case):
    assert error.single_step_constant(*case) < 1e-9


@pytest.mark.parametrize("case", [(20, 0.05, np.inf, 0.5, 1), (5, 1e-8, 1.5, 0.3, 2), (4, 0.5, 1, 0.95, 1)])
def test_step_up_against_adaptive_quadrature(case):
    assert error.step_up_constant(*case) < 1e-9


def test_independent_normal_statistics_give_sidak():
    alpha = np.array([1e-10, 0.01, 0.5])
    (found,) = constants("single-step", 40, Null(alpha, np.full(3, np.inf), np.zeros(3), 2))
    assert found == pytest.approx(stats.norm.isf(-np.expm1(np.log1p(-alpha) / 40) / 2), abs=1e-9)


@pytest.mark.parametrize("sides", [1, 2])
def test_constants_rise_at_the_corners_and_step_up_pays_for_its_order(sides):
    null = Null(*np.array(list(product([1e-12, 0.5], [1, 3.5, np.inf], [0, 0.5, 0.995]))).T, sides)
    down, up, holm = (constants(procedure, 4, null) for procedure in ("step-down", "step-up", "holm"))
    assert (np.diff(down, axis=0) > 0).all()
    assert (np.diff(up, axis=0) > 0).all()
    assert (down <= np.minimum(up, holm) * (1 + 1e-9)).all()
