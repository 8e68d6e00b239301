import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen.errors import InputError

# k, df, alpha, sides and the value at rho 0.5, from Dunnett's tables of 1955 and 1964 and their reprints.
PRINTED = [
    (1, 10, 0.05, 1, 1.81), (2, 30, 0.05, 1, 1.99), (4, 12, 0.01, 1, 3.32), (2, 60, 0.01, 1, 2.64),
    (4, 60, 0.05, 1, 2.21), (2, 30, 0.05, 2, 2.32), (2, 5, 0.05, 1, 2.44), (9, 5, 0.05, 1, 3.3),
    (3, 8, 0.05, 1, 2.42), (4, 15, 0.05, 1, 2.36), (2, 20, 0.05, 1, 2.03), (4, 20, 0.05, 1, 2.3),
    (8, 40, 0.05, 1, 2.47), (5, 120, 0.05, 1, 2.26), (3, np.inf, 0.05, 1, 2.06), (5, np.inf, 0.05, 1, 2.23),
    (20, np.inf, 0.05, 1, 2.64), (4, 20, 0.05, 2, 2.65), (3, 10, 0.05, 2, 2.76), (2, 20, 0.05, 2, 2.38),
    (2, np.inf, 0.05, 2, 2.21), (4, np.inf, 0.05, 2, 2.44),
]  # fmt: skip


def critical(**given):
    return list(tablegen.table("dunnett-critical", **given).critical)


def test_the_printed_tables():
    printed = pd.DataFrame(PRINTED, columns=["k", "df", "alpha", "sides", "critical"])
    found = tablegen.solve("dunnett-critical", printed.drop(columns="critical"))
    assert list(found.critical.round(2)) == list(printed.critical)


def test_r_packages():
    """PlatformDesign, then multcomp, whose integration is randomised."""
    assert critical(k=2, df="inf", alpha=0.025, sides=1, rho=0.4142136) == pytest.approx([2.220604], abs=1e-5)
    assert critical(k=6, df=21, sides=1) == pytest.approx([2.448], abs=0.003)


def test_the_step_up_constants_of_dunnett_and_tamhane():
    found = critical(k=[1, 2, 3, 4, 5], df="inf", sides=1, procedure="step-up")
    assert found == pytest.approx([1.645, 1.933, 2.071, 2.165, 2.237], abs=5e-4)


def test_the_bonferroni_family_takes_t_quantiles():
    found = critical(k=5, df=10, procedure=["bonferroni", "holm", "hochberg"])
    assert found == pytest.approx([3.169] * 3, abs=5e-4)  # the two-sided 1% point


def test_too_many_steps_are_refused():
    with pytest.raises(InputError, match="at most 20 arms"):
        critical(k=21, df=10, procedure="step-up")
