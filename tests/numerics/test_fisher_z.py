import numpy as np
import pytest
from scipy import stats

from benchmarks import true_power_reference as reference
from tablegen.numerics.fisher_z import fisher_z_power


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("case", [(4, 0.9, 0, 1, 0.05), (30, 0.3, 0.6, -1, 0.05), (500, -0.7, -0.8, 1, 1e-6)])
def test_against_a_mixture_of_t_probabilities(case, sides):
    assert fisher_z_power(*case, sides) == pytest.approx(reference.fisher_z_power(*case, sides), abs=1e-9)


def test_without_correlation_the_size_comes_from_students_t():
    n = np.array([4, 10, 100])
    t = np.sinh(stats.norm.isf(0.025) / np.sqrt(n - 3)) * np.sqrt(n - 2)
    assert fisher_z_power(n, 0, 0, 1, 0.05, 2) == pytest.approx(2 * stats.t.sf(t, n - 2), abs=1e-10)
