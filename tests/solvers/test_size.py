"""The searches against trying every size."""

import numpy as np
import pytest

import tablegen
from tablegen.errors import InputError

LAST = 400


@pytest.mark.parametrize(
    ("design", "grid", "targets"),
    [
        (
            "two-sample-t",
            {"delta": [0.4, 1, 3, 9], "ratio": [0.1, 0.7, 1, 2.5], "alpha": [0.2, 1e-4]},
            [0.3, 0.8, 0.999],
        ),
        ("two-sample-t", {"delta": [0.8, 1.5, 3], "n2": [1, 4, 15]}, [0.3, 0.8]),
        ("one-sample-z", {"delta": [0.05, 0.3, 5], "sides": [1, 2]}, [0.06, 0.9]),
        ("anova", {"groups": [2, 5, 40], "delta": [0.5, 2, 20], "alpha": [0.3, 1e-5]}, [0.4, 0.95]),
        ("anova", {"groups": 3, "delta": [0.5, 8], "df": [2, 20, np.inf]}, [0.8]),
        ("ci-mean-t", {"assurance": [0.001, 0.02, 0.2, 0.9], "alpha": [0.5, 0.05]}, [0.1, 0.3, 0.6, 1, 5]),
        ("ci-two-means", {"assurance": [0.001, 0.05, 0.9]}, [0.5, 0.9, 1.3, 1.6, 2, 5]),
        (
            "ci-two-means",
            {"assurance": [1e-5, 0.05, 0.5, 0.9], "ratio": [0.01, 0.3, 2.5], "alpha": [0.5, 0.05]},
            [0.5, 0.9, 1.4, 5],
        ),
        ("ci-two-means", {"assurance": [1e-5, 0.05, 0.5, 0.9], "n2": [1, 2, 6, 30]}, [0.5, 1, 1.5, 2, 3, 4]),
        ("ci-variance", {"alpha": [0.5, 1e-6]}, [1.5, 10, 1e4]),
    ],
)
def test_the_size_is_the_first_of_all_that_reach_the_target(design, grid, targets):
    target, sign = ("width", -1) if design.startswith("ci-") else ("power", 1)
    sizes = np.arange(1 if design.endswith("-z") or "df" in grid else 2, LAST + 1)
    every = tablegen.table(design, **grid, n=sizes)[target].to_numpy().reshape(-1, 1, len(sizes))
    reached = (sign * (every - np.array(targets)[:, None]) >= 0).reshape(-1, len(sizes))
    found = tablegen.table(design, **grid, **{target: targets})["n"].fillna(LAST + 1).clip(upper=LAST + 1)
    assert list(found) == list(np.where(reached.any(axis=1), sizes[reached.argmax(axis=1)], LAST + 1))


def test_cells_without_an_answer_say_why_and_leave_the_others_alone():
    rows = tablegen.table("two-sample-t", delta=[0.5, 0, -0.5, 1e-5, 1e-50], sides=1, direction="upper", power=0.8)
    assert list(rows["status"]) == ["ok", "unreachable", "unreachable", "too-large", "too-large"]
    assert list(rows["n"].fillna(0)) == [51, 0, 0, 0, 0]
    assert rows["note"].nunique() == 4


def test_a_fixed_control_group_can_put_the_target_out_of_reach():
    row = tablegen.table("two-sample-t", delta=0.5, n2=10, power=0.8).iloc[0]
    assert row["status"] == "unreachable"
    assert "control group fixed" in row["note"]


def test_the_limit_on_a_group_holds_for_the_second_group_too():
    rows = tablegen.table("two-sample-z", delta=5e-4, ratio=[1, 100], power=0.8)
    assert list(rows["status"]) == ["ok", "too-large"]


@pytest.mark.parametrize(
    ("design", "given", "targets"),
    [
        # The limits as n grows: Φ(δ √n2 − z) is 0.885, the binomial test has 0.859, and one arm's z test has 0.935.
        ("two-sample-z", {"delta": 1e-4, "n2": 10**9}, [0.88, 0.89]),
        ("two-proportions", {"p1": 0.516, "p2": 0.5, "n2": 9000, "method": "fisher"}, [0.85, 0.87]),
        ("dunnett", {"k": 3, "delta": 1, "n0": 10, "sides": 1}, [0.93, 0.94]),
    ],
)
def test_beside_a_fixed_control_a_size_past_the_limit_is_not_called_unreachable(design, given, targets):
    assert list(tablegen.table(design, power=targets, **given)["status"]) == ["too-large", "unreachable"]


@pytest.mark.parametrize(("design", "given"), [("welch-t", {"ratio": 20}), ("dunnett", {"k": 2, "allocation": 20})])
def test_a_given_size_cannot_take_the_second_group_past_the_limit(design, given):
    assert tablegen.table(design, delta=1, n=50_000_000, **given)["status"].item() == "ok"
    with pytest.raises(InputError, match="to 50,000,000"):
        tablegen.table(design, delta=1, n=50_000_001, **given)


def test_a_row_without_an_answer_keeps_the_sizes_that_it_was_given():
    sizes = tablegen.table("two-sample-t", delta=0.5, n2=[10, 100], power=0.8)
    effects = tablegen.table("binomial", p0=0.5, n=[5, 50], power=0.8)
    assert list(sizes["status"]) == list(effects["status"]) == ["unreachable", "ok"]
    assert [*sizes["n2"].fillna(0), *effects["n"].fillna(0)] == [10, 100, 5, 50]
