import numpy as np
import pandas as pd
import pytest

import tablegen

SETTINGS = [
    ({"k": 3, "sides": 1, "delta": 1.5}, 64),
    ({"k": 2, "sides": 2, "delta": 2, "procedure": "step-down"}, 36),
    ({"k": 1, "sides": 2, "delta": 1.7}, 28),
    ({"k": 8, "sides": 2, "delta": 2.5, "alpha": 0.01}, 90),
    ({"k": 4, "sides": 1, "delta": 0.9, "df": "inf", "definition": "any-pair", "effective": 4}, 80),
    # Power is low here: up to some total a tiny control does best, and subjects are left unused.
    ({"k": 5, "sides": 1, "delta": 0.55, "df": "inf"}, 130),
    ({"k": 3, "sides": 1, "delta": 0.45, "df": "inf", "alpha": 0.5}, 60),
    ({"k": 15, "sides": 1, "delta": 1.4, "alpha": 0.001}, 140),
]


@pytest.fixture(scope="module", params=SETTINGS, ids=str)
def every_split(request):
    given, most = request.param
    sizes = [(n, n0) for n in range(1 if "df" in given else 2, most) for n0 in range(1, most - given["k"] * n + 1)]
    sizes = [(n, n0) for n, n0 in sizes if n0 <= 100 * n]
    return given, tablegen.solve("dunnett", pd.DataFrame(sizes, columns=["n", "n0"]).assign(**given))


def test_the_smallest_total_is_that_of_exhaustive_search(every_split):
    given, splits = every_split
    targets = np.linspace(given.get("alpha", 0.05), splits.achieved.max(), 12)[1:-1]
    for row in tablegen.table("dunnett", allocation="optimal", power=targets, **given).itertuples():
        enough = splits[splits.achieved >= row.power]
        best = enough.sort_values(["total", "achieved"], ascending=[True, False]).iloc[0]
        assert (row.total, row.achieved) == (best.total, best.achieved)


def test_the_best_split_is_that_of_exhaustive_search(every_split):
    given, splits = every_split
    best = splits.groupby("total").achieved.max().cummax().iloc[::3]
    found = tablegen.table("dunnett", max_total=list(best.index), **given)
    assert list(found.achieved) == list(best)
    assert (found.total <= found.max_total).all()


def test_a_large_total_has_no_smaller_neighbour():
    row = tablegen.table("dunnett", k=4, delta=0.05, power=0.9, allocation="optimal").iloc[0]
    n = np.arange(row.n - 150, row.n + 150)
    rivals = pd.DataFrame({"n": n, "n0": row.total - 1 - 4 * n, "k": 4, "delta": 0.05})
    assert tablegen.solve("dunnett", rivals).achieved.max() < 0.9 <= row.achieved


def test_the_effect_that_a_total_can_detect_needs_that_total():
    delta = tablegen.table("dunnett", k=3, max_total=100, power=0.8).delta[0]
    assert list(
        tablegen.table("dunnett", k=3, delta=[delta, delta * 0.999], power=0.8, allocation="optimal").total
    ) == [100, 101]


def test_sizes_past_the_limit_have_a_status():
    found = tablegen.table("dunnett", k=3, delta=[1e-5, 1e9], power=0.8, allocation="optimal")
    assert list(found.status) == ["too-large", "ok"]
    assert found.total[1] == 7
