import numpy as np
import pytest
from scipy import stats

import tablegen


def test_sizes_match_pass_15():
    found = tablegen.table("ci-proportion", p="90%", width="1%", method=["wilson", "clopper-pearson"])
    assert list(found["n"]) == [13833, 14029]


@pytest.mark.parametrize(("method", "scipy_name"), [("wilson", "wilson"), ("clopper-pearson", "exact")])
@pytest.mark.parametrize(("x", "n"), [(1, 2), (3, 40), (37, 40), (1000, 10**9)])
def test_the_width_at_a_whole_count_is_that_of_scipys_interval(method, scipy_name, x, n):
    interval = stats.binomtest(x, n).proportion_ci(0.9, scipy_name)
    found = tablegen.table("ci-proportion", n=n, p=x / n, alpha=0.1, method=method)
    assert found["width"].item() == pytest.approx(interval.high - interval.low, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("method", ["wilson", "wald", "clopper-pearson"])
def test_the_width_falls_with_every_subject(method):
    widths = tablegen.table("ci-proportion", p=[1e-9, 0.02, 0.5], n=np.arange(1, 101), method=method)["width"]
    assert (np.diff(widths.to_numpy().reshape(3, -1)) < 0).all()
