import math

import pytest

import tablegen


def test_c_star_in_closed_form():
    expected = [math.sqrt(2 / math.pi), math.sqrt(math.pi) / 2, math.sqrt(8 / 3 / math.pi), 1]
    assert list(tablegen.table("c-star", df=[1, 2, 3, "inf"])["c_star"]) == pytest.approx(expected, rel=1e-14)


def test_the_overlaps_of_nagata_2005_slides_32_and_33():
    """Slide 32 doubles 0.842, which is rounded."""
    assert tablegen.table("overlap", share="80%")["delta"].item() / 2 == pytest.approx(0.842, abs=5e-4)
    assert tablegen.table("overlap", share=0.5, share2=0.9)["delta"].item() == pytest.approx(1.282, abs=5e-4)
