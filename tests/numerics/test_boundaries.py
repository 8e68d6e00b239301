"""Against Simpson's rule on a fine, even grid of z under the drift itself, and against SciPy's bivariate normal."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.sequential_reference import stopping_chances
from tablegen.numerics import boundaries as module
from tablegen.numerics.boundaries import Schedule, boundaries
from tablegen.numerics.crossings import fixed_drift
from tablegen.numerics.distinct import remembering


def found(timing, efficacy, futility=None, sides=1, binding=False, alpha=0.025, gamma=0.0, power=0.9, at=None):
    interims = len(timing) - 1
    schedule = Schedule(
        tuple(timing),
        sides,
        efficacy,
        futility or (-np.inf,) * interims,
        at or (True,) * interims,
        (bool(futility),) * interims,
        binding,
    )
    alpha, gamma, power = (np.array(x, dtype=float) for x in np.broadcast_arrays(np.atleast_1d(alpha), gamma, power))
    return boundaries(schedule, alpha, gamma, power, np.full(len(alpha), -2.0))


TWENTY = [k / 20 for k in range(1, 21)]
THIRDS = [1 / 3, 2 / 3, 1]
HARD = {
    "twenty looks": {"timing": TWENTY, "efficacy": "obf-spending"},
    "twenty looks, two sides": {"timing": TWENTY, "efficacy": "pocock", "sides": 2, "alpha": 0.05},
    "twenty looks, futility": {
        "timing": TWENTY,
        "efficacy": "hsd",
        "gamma": -4,
        "futility": "obf-spending",
        "binding": True,
    },
    "1% apart": {"timing": [0.5, 0.51, 0.52, 0.99, 1], "efficacy": "pocock-spending", "futility": "hsd"},
    "first at 5%": {"timing": [0.05, 0.5, 1], "efficacy": "obf-spending", "futility": "pocock-spending"},
    "alpha 1e-5": {"timing": [0.05, 0.3, 0.31, 1], "efficacy": "obf-spending", "alpha": 1e-5},
    "alpha 1e-5, two sides": {"timing": THIRDS, "efficacy": "power-spending", "gamma": 2, "alpha": 1e-5, "sides": 2},
    "a shape, binding": {
        "timing": THIRDS,
        "efficacy": "wang-tsiatis",
        "gamma": 0.25,
        "futility": "hsd",
        "binding": True,
    },
    "typed": {"timing": THIRDS, "efficacy": (3.0, 3.0), "futility": (0.0, 0.5), "binding": True},
    "a look without efficacy": {"timing": THIRDS, "efficacy": "obf", "futility": "hsd", "at": (False, True)},
    "alpha one half": {"timing": [0.05, 0.6, 1], "efficacy": "pocock-spending", "alpha": 0.5},
}


@pytest.mark.parametrize("rules", HARD.values(), ids=HARD)
def test_crossing_chances_agree_with_an_independent_integration(rules):
    bounds, sides = found(**rules), rules.get("sides", 1)
    upper, lower = bounds.upper[0], bounds.lower[0]
    for drift in (-3.0, 0.0, 3.2, 7.0, 25.0):
        rejecting, futile = stopping_chances(rules["timing"], upper, lower, sides, drift)
        stops = bounds.stops(np.array([drift]))
        assert stops.rejecting[0] == pytest.approx(rejecting, abs=2e-9)
        assert stops.futile[0] == pytest.approx(futile, abs=2e-9)
    heeded = lower if rules.get("binding") else np.full(len(lower), -np.inf)
    alpha = np.array([rules.get("alpha", 0.025)])
    assert stopping_chances(rules["timing"], upper, heeded, sides, 0)[0].sum() == pytest.approx(alpha[0], abs=2e-9)
    power = np.array([0.9])
    drift = np.sqrt(bounds.inflation(alpha, power)) * fixed_drift(alpha, power, sides)
    assert stopping_chances(rules["timing"], upper, lower, sides, drift[0])[0].sum() == pytest.approx(0.9, abs=2e-9)


def test_two_looks_keep_the_level_by_the_bivariate_normal():
    first, last = found([0.3, 1], "pocock-spending").upper[0]
    inside = stats.multivariate_normal([0, 0], [[1, 0.3**0.5], [0.3**0.5, 1]]).cdf([first, last])
    assert 1 - inside == pytest.approx(0.025, abs=1e-10)


@pytest.mark.parametrize("rules", [{"efficacy": "obf"}, {"efficacy": "hsd", "futility": "hsd", "binding": True}])
def test_a_design_alone_equals_the_design_among_others_to_the_last_bit(rules):
    timing, alphas = [0.2, 0.45, 0.7, 1], np.geomspace(1e-7, 0.2, 40)
    together = found(timing, alpha=alphas, **rules)
    stops = together.stops(np.full(40, 3.0))
    for row in (0, 17, 39):
        alone = found(timing, alpha=alphas[row], **rules)
        assert (alone.upper[0] == together.upper[row]).all()
        assert (alone.lower[0] == together.lower[row]).all()
        assert (alone.stops(np.array([3.0])).rejecting[0] == stops.rejecting[row]).all()


def test_each_distinct_boundary_is_computed_once(monkeypatch):
    counts, computed = [], module._computed
    monkeypatch.setattr(module, "_computed", lambda *given: counts.append(len(given[1])) or computed(*given))
    with remembering():
        whole = found(THIRDS, "obf-spending", alpha=[0.01, 0.025, 0.05] * 50)
        part = found(THIRDS, "obf-spending", alpha=[0.05, 0.01])
    assert counts == [3]
    assert (part.upper == whole.upper[[2, 0]]).all()


def test_a_bound_that_spends_next_to_nothing_is_no_bound():
    assert found([0.05, 0.5, 1], "obf-spending").upper[0, 0] == np.inf
