"""Every kernel of the true power gives a probability at the ends of its ranges, whatever else is in the call."""

from functools import partial
from itertools import product

import numpy as np
import pytest

from tablegen.numerics import proportion_tests
from tablegen.numerics.fisher_z import fisher_z_power
from tablegen.numerics.logrank_moments import moments_power
from tablegen.numerics.observation import Observation
from tablegen.numerics.shared_control import all_reject
from tablegen.numerics.two_binomials import z_test_power
from tablegen.numerics.welch import welch_power

ALPHAS, SIGNS = (1e-12, 0.05, 0.5), (-1, 1)
SHARES = (0, 1e-300, 0.3, 1 - 1e-16, 1)
MOST_CELLS = 150


def logrank(n, n2, hazard_ratio, null_ratio, follow_up, accrual, ramp_up, loss_hazard, sign, alpha, sides):
    observation = Observation(follow_up, accrual, ramp_up, loss_hazard)
    return moments_power(n, n2, hazard_ratio, null_ratio, 1, observation, sign, alpha, sides)


def proportions(test, *margins):
    return partial(z_test_power, test), [(1, 40, 5000), (1, 300), SHARES, SHARES, margins, SIGNS, ALPHAS]


KERNELS = {
    "pooled": proportions(proportion_tests.pooled, 0),
    "corrected": proportions(proportion_tests.corrected, 0),
    "arcsine": proportions(proportion_tests.arcsine, 0),
    "farrington-manning": proportions(proportion_tests.farrington_manning, 1e-300, 0.1, 1 - 1e-16),
    "welch": (welch_power, [(2, 50, 1e9), (9, 1e9), (-1e100, 0, 0.5, 1e5), (1e-100, 1, 1e100), (1,), ALPHAS]),
    "fisher-z": (fisher_z_power, [(4, 50, 1e9), (-0.999999, 0, 0.4), (-0.999999, 0.3, 0.999999), SIGNS, ALPHAS]),
    "shared control": (
        lambda n, effect, level, sides: all_reject(n, 3, effect, level, sides),
        [(2, 20, 1e9), (-1e300, 0, 1, 1e6, 1e300), (1e-14, 0.01, 0.5)],
    ),
    "logrank": (
        logrank,
        [
            *[(1, 60, 1e9)] * 2,
            *[(1e-4, 1, 1e4)] * 2,
            (0, 1e-16, 1, np.inf),
            (0, 2),
            (0, 1, 5),
            (0, 1e3),
            SIGNS,
            ALPHAS,
        ],
    ),
}


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("name", KERNELS)
def test_a_cell_alone_equals_the_cell_in_a_grid(name, sides):
    kernel, axes = KERNELS[name]
    cells = np.random.default_rng(sides).permutation(list(product(*axes)))[:MOST_CELLS]
    together = kernel(*cells.T, sides)
    assert ((together >= 0) & (together <= 1)).all()
    assert [kernel(*cell, sides) for cell in cells[::5]] == together[::5].tolist()


@pytest.mark.parametrize("name", KERNELS)
def test_no_cells_give_no_powers(name):
    kernel, axes = KERNELS[name]
    assert kernel(*np.empty((len(axes), 0)), 2).shape == (0,)
