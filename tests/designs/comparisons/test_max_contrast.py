import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen.errors import InputError
from tablegen.simulate import simulate
from tablegen.text import catalogue

pytestmark = pytest.mark.filterwarnings("error")

MEANS = [0, 0.5, 0.4, 0.9]
SHAPES = [[-3, -1, 1, 3], [-3, 1, 1, 1], [-1, -1, -1, 3], [-1, -1, 1, 1], [-1, 1, 1, -1]]
"""Five contrasts of rank 3, so their correlation matrix is singular."""
PLANE = [SHAPES[0], SHAPES[4]]
SETS = {"dunnett": "dunnett", "tukey": "tukey", "williams": "williams", "plane": PLANE, "shapes": SHAPES}
every_set = pytest.mark.parametrize("contrasts", SETS.values(), ids=SETS)


def table(**given):
    return tablegen.table("max-contrast", **{"means": MEANS, **given})


def row(**given):
    return table(**given).iloc[0]


# R 4.2.2, mvtnorm 1.1-3: pmvt with GenzBretz(maxpts = 3e6, abseps = 5e-6), at MEANS, n 15 and α 0.05.
@pytest.mark.parametrize(
    ("name", "sides", "critical", "power"),
    [
        ("dunnett", 1, 2.10697, 0.68138),
        ("dunnett", 2, 2.41442, 0.56032),
        ("williams", 1, 1.92634, 0.74265),
        ("williams", 2, 2.25181, 0.62670),
        ("tukey", 1, 2.39084, 0.60601),
        ("tukey", 2, 2.64788, 0.49714),
        ("plane", 1, 1.99634, 0.61180),
        ("plane", 2, 2.29625, 0.49858),
        ("shapes", 1, 2.24005, 0.64303),
        ("shapes", 2, 2.52049, 0.52725),
    ],
)
def test_figures_from_mvtnorm(name, sides, critical, power):
    found = row(contrasts=SETS[name], sides=sides, n=15)
    assert found["critical"] == pytest.approx(critical, abs=1e-4)
    assert found["power"] == pytest.approx(power, abs=5e-5)


@every_set
@pytest.mark.parametrize("side", [{"sides": 2}, {"sides": 1}, {"sides": 1, "direction": "lower"}], ids=str)
def test_simulated_power_and_family_wise_error(contrasts, side):
    power, level = (row(means=means, contrasts=contrasts, n=6, **side) for means in ([0, 1, -0.9, -0.2], [3] * 4))
    assert level["power"] == pytest.approx(0.05, abs=1e-4 if contrasts is SHAPES else 1e-9)
    assert simulate("max-contrast", power).holds
    assert simulate("max-contrast", level).holds


@pytest.mark.parametrize("sides", [1, 2])
def test_dunnett_contrasts_agree_with_dunnett(sides):
    given = {"means": MEANS, "sides": sides, "power": [0.8, 0.95], "sd": [0.3, 2]}
    expected = tablegen.table("dunnett", definition="any-false", **given)
    for contrasts in ("dunnett", [[-2, 0, 0, 2], [-1, 1, 0, 0], [-1, 0, 1, 0], [-5, 5, 0, 0]]):
        found = table(contrasts=contrasts, **given)
        assert list(found["total"]) == list(expected["total"])
        np.testing.assert_allclose(found[["achieved", "critical"]], expected[["achieved", "critical"]], atol=1e-9)


@pytest.mark.parametrize("contrasts", ["dunnett", "tukey", "williams", [[-3, 3]]], ids=str)
@pytest.mark.parametrize("sides", [1, 2])
def test_two_groups_are_the_t_test(contrasts, sides):
    given = {"sides": sides, "n": [2, 20], "alpha": [1e-8, 0.05, 0.5]}
    found, expected = (
        table(means=[1, 2], contrasts=contrasts, **given),
        tablegen.table("two-sample-t", delta=1, **given),
    )
    np.testing.assert_allclose(found[["power", "critical"]], expected[["power", "critical"]], rtol=1e-9, atol=1e-9)


def test_one_contrast_among_many_groups_is_a_t_test_on_the_pooled_variance():
    found = row(means=[0, 0, 1, 1], contrasts=[[-1, -1, 1, 1], [2, 2, -2, -2]], n=8, df=30)
    assert found["power"] == pytest.approx(tablegen.table("two-sample-t", delta=1, n=16)["power"].item(), abs=1e-9)


@every_set
def test_the_lower_direction_mirrors_the_upper(contrasts):
    lower = row(means=[10 - mean for mean in MEANS], contrasts=contrasts, sides=1, direction="lower", n=9)
    assert lower["power"] == pytest.approx(row(contrasts=contrasts, sides=1, n=9)["power"], abs=1e-12)


@every_set
def test_the_size_is_the_smallest_and_does_not_depend_on_the_grid(contrasts):
    alone = row(contrasts=contrasts, power=0.8)
    assert row(contrasts=contrasts, n=alone["n"] - 1)["power"] < 0.8 <= alone["achieved"]
    grid = table(contrasts=contrasts, sd=[3, 1], power=[0.5, 0.8])
    pd.testing.assert_series_equal(grid.iloc[-1], alone, check_exact=True, check_names=False)


@pytest.mark.parametrize(
    ("given", "note"),
    [
        ({"means": [2, 2, 2]}, "no-effect"),
        ({"means": [0.1, 0.2, 0.3], "contrasts": [[1, -2, 1]]}, "no-effect"),
        ({"means": [0, 0, -1], "sides": 1}, "against-direction"),
        ({"contrasts": "williams", "sides": 1, "direction": "lower"}, "against-direction"),
    ],
)
def test_means_that_no_contrast_can_detect_have_no_size(given, note):
    found = row(power=0.8, **given)
    assert found["status"] == "unreachable"
    assert found["note"] == catalogue().plain(f"note.{note}")


@every_set
def test_corners(contrasts):
    sizes = table(contrasts=contrasts, sd=[0.02, 1000, 1e6], alpha=1e-8, power=0.9999)
    assert list(sizes["status"]) == ["ok", "ok", "too-large"]
    assert (sizes["achieved"][:2] >= 0.9999).all()
    powers = table(contrasts=contrasts, sides=1, n=2, df=1, alpha=[1e-8, 0.5], sd=[1e-50, 1e50])
    np.testing.assert_allclose(powers["power"], [1, 1e-8, 1, 0.5], atol=1e-4 if contrasts is SHAPES else 1e-9)


def test_coefficients_may_be_fractions_or_rounded_to_seven_digits():
    exact = row(contrasts=[[-3, 1, 1, 1]], n=9)["power"]
    for third in ("1/3", 0.3333333):
        assert row(contrasts=[[-1, third, third, third]], n=9)["power"] == pytest.approx(exact, abs=1e-12)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"contrasts": [[-1, 1, 0, 0], [-1, 0.33, 0.33, 0.33]]}, "row 2, .*does not sum to zero"),
        ({"contrasts": [[-1, 1, 0], [-1, 0, 1]]}, "row 1, .*one coefficient for each of the 4 groups"),
        ({"contrasts": [[-1, 1, 0, 0], [0, 0, 0, 0]]}, "row 2, .*all zeros"),
        ({"contrasts": [[-1, 1, i, -i] for i in range(31)]}, "at most 30 rows"),
        ({"contrasts": np.diff(np.eye(9), axis=0).tolist(), "means": [*range(9)]}, "at most 7 rows may be linearly"),
        ({"contrasts": "williams", "means": [*range(13)]}, "at most 12 groups"),
        ({"contrasts": "tukey", "means": [*range(21)]}, "at most 20 groups"),
        ({"contrasts": "wiliams"}, "williams"),
        ({"contrasts": SHAPES, "power": 0.99999}, "The limit is 0.9999"),
        ({"groups": 3}, "one mean for each group"),
        ({"means": [1]}, "one mean for each group"),
        ({"means": None, "groups": 4, "n": 5}, "needs means"),
    ],
)
def test_mistakes(given, message):
    with pytest.raises(InputError, match=message):
        table(**{"power": 0.8, **given})


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_notes_state_the_accuracy_of_a_matrix_only(language):
    def notes(contrasts):
        words = catalogue(language)
        return " ".join(map(words.plain, words.clauses("design.max-contrast.notes", [{"contrasts": contrasts}])))

    assert "0.0001" in notes(SHAPES)
    assert "0.0001" not in notes("williams")
