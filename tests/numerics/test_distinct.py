import numpy as np

from tablegen.numerics.distinct import once_each, remembering


def test_each_case_is_computed_once_while_remembering_and_again_afterwards():
    seen = []

    @once_each
    def function(x, y):
        seen.extend(zip(x, y, strict=True))
        return 1000 * x + y

    calls = np.random.default_rng(0).integers(0, 25, (4, 2, 500))
    with remembering():
        for x, y in calls:
            assert np.array_equal(function(x, y), 1000 * x + y)
    assert len(seen) == len(set(seen))
    function(*calls[0])
    assert len(seen) > len(set(seen))
