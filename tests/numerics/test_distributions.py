import subprocess
import sys

import mpmath
import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy_classical import KERNELS, worst
from tablegen.numerics.distinct import once_each
from tablegen.numerics.distributions import f_critical, t_critical, t_rejection, z_rejection, z_upper
from tablegen.numerics.noncentral_f import f_rejection


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_kernel_agrees_with_another_method_over_its_range(kernel):
    errors, count, _ = KERNELS[kernel]
    assert worst(errors, count // 40) < 1e-9


def test_both_tails_of_t_agree_with_scipy_where_its_series_is_sound():
    df, alpha, shift = np.meshgrid([1.0, 2, 3, 4, 7, 30, 500], [0.5, 0.05, 1e-4], np.linspace(-9, 9, 19))
    critical = t_critical(alpha / 2, df)
    expected = stats.nct.sf(critical, df, shift) + stats.nct.sf(critical, df, -shift)
    assert t_rejection(critical, df, shift, 2) == pytest.approx(expected, abs=1e-10)


def test_infinite_degrees_of_freedom_give_the_normal_tests():
    shift, z = np.linspace(0, 6, 13), z_upper(0.025)
    expected = z_rejection(z, shift, 2)
    assert t_rejection(t_critical(0.025, np.inf), np.inf, shift, 2) == pytest.approx(expected, abs=1e-13)
    assert f_rejection(f_critical(0.05, 1, np.inf), 1, np.inf, shift**2) == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("df", [1, 10, 1e9, np.inf])
def test_vanishing_and_infinite_effects(df):
    shift = np.array([0, 1e-160, 1e100, np.inf])
    assert t_rejection(t_critical(0.025, df), df, shift, 2) == pytest.approx([0.05, 0.05, 1, 1], abs=1e-10)
    assert f_rejection(f_critical(0.05, 3, df), 3, df, shift**2) == pytest.approx([0.05, 0.05, 1, 1], abs=1e-10)


def test_no_element_depends_on_the_others():
    rng = np.random.default_rng(0)
    df, shift = np.round(np.exp(rng.uniform(0, 9, 100))), rng.uniform(0, 9, 100)
    critical = t_critical(10 ** rng.uniform(-6, -1, 100), df)
    alone = [t_rejection(*case, 2) for case in zip(critical, df, shift, strict=True)]
    assert (t_rejection(critical, df, shift, 2) == alone).all()


def test_a_repeated_case_is_computed_once():
    lengths = []
    product = once_each(lambda a, b, c: lengths.append(len(a)) or a * b * c)
    a, b = np.array([[2.0], [3], [2]]), np.array([5.0, 7, 7, 5] * 10)
    assert (product(a, 11, b) == a * 11 * b).all()
    assert product(np.empty(0), 1, 1).shape == (0,)
    assert lengths == [4, 0]


def test_a_t_test_leaves_the_slow_imports_alone():
    code = "import sys, tablegen; tablegen.table('two-sample-t', delta=[0.5, 7], power=0.8); print(*sys.modules)"
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    )
    assert loaded & {"scipy.special", "scipy.stats", "scipy.optimize"} == {"scipy.special"}


@pytest.mark.parametrize(("df1", "df2"), [(2000, 2e7), (1e9, 2000), (10, 1e6), (2e9, 10), (1.9e9, 4.3e8), (3e5, 1e9)])
@pytest.mark.parametrize("tail", [1e-8, 0.25])
def test_the_f_quantile_is_right_where_scipys_is_not(df1, df2, tail):
    """Against the density of log F, integrated with 30 digits."""
    with mpmath.workdps(30):
        a, b, spread = mpmath.mpf(df1) / 2, mpmath.mpf(df2) / 2, np.sqrt(2 / df1 + 2 / df2)
        start, log_beta = mpmath.log(f_critical(tail, df1, df2).item() * a / b), mpmath.log(mpmath.beta(a, b))
        beyond = mpmath.quad(
            lambda x: mpmath.exp(a * x - (a + b) * mpmath.log1p(mpmath.exp(x)) - log_beta),
            [start + spread * step for step in (0, 2, 8, 30)],
            method="gauss-legendre",
        )
    assert float(beyond) / tail == pytest.approx(1, abs=2e-9)
