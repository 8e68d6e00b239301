import numpy as np
import pytest

import tablegen
from benchmarks.clinical_reference import tost_power
from tablegen.errors import InputError
from tablegen.simulate import simulate

LAYOUTS = ["parallel", "paired", "crossover"]


@pytest.mark.parametrize(("n", "alpha"), [(2, 0.05), (2, 1e-8), (5, 0.5), (40, 0.025), (10**9, 0.05)])
@pytest.mark.parametrize(("below", "above"), [(3, 3), (2.5, 40), (-1, 9), (3e7, 5e7)])
def test_power_equals_the_integral_over_the_estimate(n, alpha, below, above):
    found = tablegen.table(
        "equivalence", layout="paired", n=n, sd=n**0.5, delta=0, lower=-below, upper=above, alpha=alpha
    )
    assert found["power"].item() == pytest.approx(tost_power(alpha, n - 1, below, above), abs=1e-10)


def test_sizes_match_sas_proc_power():
    parallel = tablegen.table("equivalence", lower=-5, upper=5, delta=0, sd=8, power=0.8)
    paired = tablegen.table("equivalence", layout="paired", lower=-20, upper=20, delta=0, sd=50, power=0.8)
    assert (parallel["total"].item(), paired["total"].item()) == (90, 55)


def test_bioequivalence_matches_powertost():
    found = tablegen.table("bioequivalence", cv=["25%", "30%"], gmr="95%", power=[0.8, 0.9])
    assert list(found["total"][[0, 3]]) == [28, 52]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("design", "given"),
    [
        ("equivalence", {"delta": -1, "sd": 2, "lower": -3, "upper": 1.5}),
        ("bioequivalence", {"gmr": 1.05, "cv": 0.2, "lower": 0.9, "upper": 1.3}),
    ],
)
def test_every_layout_agrees_with_simulated_trials(design, given, layout):
    assert simulate(design, tablegen.table(design, layout=layout, power=0.6, **given).iloc[0]).holds


def test_pairs_take_the_within_subject_cv_as_a_crossover_does():
    paired, crossover = tablegen.table("bioequivalence", cv=0.5, gmr=0.95, power=0.9, layout=LAYOUTS[1:])["total"]
    assert abs(paired - crossover) <= 1


def test_the_size_is_the_smallest_although_power_first_falls():
    given, targets = {"delta": 0, "lower": -0.3, "upper": 0.3, "alpha": 0.05}, [0.051, 0.3, 0.9]
    power = tablegen.table("equivalence", n=np.arange(2, 300), **given)["power"].to_numpy()
    assert power[1] < power[0]
    found = tablegen.table("equivalence", power=targets, **given)
    assert list(found["n"]) == [2 + np.argmax(power >= target) for target in targets]


def test_direction_chooses_the_limit_that_a_solved_ratio_is_near():
    upper, lower = tablegen.table("bioequivalence", cv=0.2, n=12, power=0.8, direction=["upper", "lower"])["gmr"]
    assert 1 < upper < 1.25
    assert lower == pytest.approx(1 / upper)


def test_cells_without_an_answer_say_why():
    outside = tablegen.table("bioequivalence", cv=0.2, gmr=[0.7, 0.8, 1.25, 1.3], power=0.8)
    assert set(outside["status"]) == {"unreachable"}
    assert outside["note"].str.contains("limits").all()
    assert tablegen.table("bioequivalence", cv=0.5, n=4, power=0.8)["status"].item() == "unreachable"


def test_likely_mistakes_are_named():
    with pytest.raises(InputError, match="with their signs"):
        tablegen.table("equivalence", delta=0, lower=5, upper=5, power=0.8)
    with pytest.raises(InputError, match="Did you mean 25%"):
        tablegen.table("bioequivalence", gmr=0.95, cv=25, power=0.8)
