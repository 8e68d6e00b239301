from functools import partial

import numpy as np
import pytest

from tablegen.numerics.search import crossing, first_multimodal, first_whole, smallest_whole

SHAPES = {"line": lambda d: d, "step": lambda d: np.where(d < 0, -1.0, 0.0), "flat": np.tanh, "cubic": lambda d: d**3}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_smallest_whole_number_is_found_from_any_start(shape):
    rng, calls = np.random.default_rng(0), []
    root, start, low, high = np.exp(rng.uniform(0, 21, (4, 3000)))
    low, high = np.ceil(low**0.2), np.ceil(high)

    def surplus(cells, x):
        assert ((low[cells] <= x) & (x <= high[cells])).all()
        calls.append(len(cells))
        return SHAPES[shape](x - root[cells])

    expected = np.maximum(np.ceil(root), low)
    np.testing.assert_equal(smallest_whole(surplus, start, low, high), np.where(expected <= high, expected, np.nan))
    assert len(calls) < 100


@pytest.mark.parametrize("start", [49.5, 48.5])
def test_a_start_that_is_right_or_one_short_costs_two_evaluations(start):
    tried = []
    smallest_whole(lambda _, x: tried.append(x.item()) or x - 49.7, np.array([start]), np.ones(1), np.full(1, 1e9))
    assert sorted(tried) == [49, 50]


@pytest.mark.parametrize("search", [first_whole, partial(first_multimodal, following=lambda x: np.ceil(1.2 * x))])
def test_the_first_whole_number_is_found_even_at_the_very_top_of_one_of_several_humps(search):
    rng, x = np.random.default_rng(0), np.arange(2.0, 501)
    phase, cells = rng.uniform(0, 6, 300), np.arange(300)

    def height(cells, x):
        return np.sin(3 * np.log(x) + phase[cells]) + np.log(x) / 9

    every = height(cells[:, None], x)
    target = np.maximum.accumulate(every, axis=1)[cells, rng.integers(0, 400, 300)] + 9 * (cells < 5) - 1e-12
    reached = every >= target[:, None]
    found = search(lambda i, x: height(i, x) - target[i], np.full(300, 2.0), np.full(300, 500.0))
    np.testing.assert_equal(found, np.where(reached.any(axis=1), x[reached.argmax(axis=1)], np.nan))


def test_a_crossing_is_found_on_either_side_and_always_reaches():
    size, far = np.array([1e-9, 3, 4e12, 3, 0.5, 3]), np.array([np.inf, np.inf, np.inf, -np.inf, -1, 1])
    found = crossing(lambda i, x: x**2 - size[i] ** 2, np.zeros(6), far, np.ones(6))
    np.testing.assert_allclose(found, [1e-9, 3, 4e12, -3, -0.5, np.nan], rtol=1e-11)
    assert (found[:5] ** 2 >= size[:5] ** 2).all()
