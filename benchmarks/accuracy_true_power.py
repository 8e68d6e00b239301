"""The worst error of each kernel of the true power, and that of the log-rank ``moments`` against simulated trials.

Run: python -m benchmarks.accuracy_true_power. Cases are the corners of the permitted range and seeded points within
it. Effects are chosen to give a power away from 0 and 1, where an error would show.
"""

import sys
from itertools import pairwise, product

import numpy as np
import pandas as pd
from scipy import stats

from benchmarks import true_power_reference as reference
from benchmarks.accuracy_clinical import cases
from tablegen.numerics import proportion_tests
from tablegen.numerics.event_times import event_share
from tablegen.numerics.fisher_z import fisher_z_power
from tablegen.numerics.logrank_moments import moments_power
from tablegen.numerics.observation import Observation
from tablegen.numerics.shared_control import all_reject
from tablegen.numerics.two_binomials import z_test_power
from tablegen.numerics.welch import welch_power
from tablegen.simulate.logrank import logrank


def _proportions_error(method, n, n2, p1, p2, margin, sign, alpha, sides):
    given = n, n2, p1, p2, margin, sign, alpha, sides
    return z_test_power(getattr(proportion_tests, method), *given) - reference.proportions_power(method, *given)


def proportions(n, n2, alpha, p2):
    """The worst of the three tests without a margin, one-sided each way and two-sided."""
    shift = (stats.norm.isf(alpha) + 0.5) * np.sqrt(1 / n + 1 / n2) / 2
    p1 = np.sin(min(np.arcsin(np.sqrt(p2)) + shift, 1.55)) ** 2
    return max(
        abs(_proportions_error(method, n, n2, p1, p2, 0, sign, alpha, sides))
        for method in ("pooled", "corrected", "arcsine")
        for sign, sides in ((1, 1), (-1, 1), (1, 2))
    )


def farrington_manning(n, n2, alpha, p2, share):
    """The margin is a ``share`` of p2. The worse of the test and its mirror image."""
    margin, shift = share * p2, (stats.norm.isf(alpha) + 0.5) * np.sqrt(p2 * (1 - p2) * (1 / n + 1 / n2))
    p1 = min(p2 - margin + shift, (1 + p2) / 2)
    upper = _proportions_error("farrington_manning", n, n2, p1, p2, margin, 1, alpha, 1)
    lower = _proportions_error("farrington_manning", n, n2, 1 - p1, 1 - p2, margin, -1, alpha, 1)
    return max(abs(upper), abs(lower))


def welch(n, n2, alpha, odds, sides):
    """``odds`` is the ratio of the two squared standard errors."""
    share = odds / (1 + odds)
    df = 1 / (share**2 / (n - 1) + (1 - share) ** 2 / (n2 - 1))
    distance = stats.t.isf(alpha / sides, df) + 0.5
    given = n, n2, distance, np.sqrt(share * n), np.sqrt((1 - share) * n2), alpha, sides
    return welch_power(*given) - reference.welch_power(*given)


def fisher_z(n, alpha, odds, sides):
    rho0 = np.clip((odds - 1) / (odds + 1), -0.999999, 0.999999)
    rho = min(np.tanh(np.arctanh(rho0) + (stats.norm.isf(alpha) + 0.5) / np.sqrt(n - 3)), 0.999999)
    given = n, rho, rho0, 1, alpha, sides
    return fisher_z_power(*given) - reference.fisher_z_power(*given)


def shared_control(n, k, alpha, reach, sides):
    """A ``reach`` of 1 gives about half power."""
    critical = stats.t.isf(alpha / k / sides, 2 * n - 2)
    least_of_k = np.sqrt(np.log(k) * (2 + critical**2 / n))
    given = n, k, reach * (np.sqrt(2) * critical + least_of_k) / np.sqrt(n), alpha / k, sides
    return all_reject(*given) - reference.all_reject(*given)


def moments_quadrature(ratio, hazard_ratio, follow_up, accrual, loss_hazard):
    """The worse of the power, at a null ratio that keeps it near a half, and of the relative expected events."""
    observation = Observation(follow_up, accrual, accrual / 3, loss_hazard)
    shares = [1, ratio] * event_share(np.array([hazard_ratio, 1]), observation)
    n = (1 / shares).sum() * 30
    given = n, n * ratio, hazard_ratio, hazard_ratio * 1.5, 1.0, observation, -1, 0.025
    power, events = reference.moments(*given)
    return max(abs(moments_power(*given, 1) - power), abs(n * shares.sum() / events - 1))


def _with_sides(points):
    """One- and two-sided by turns."""
    return [(*point, 1 + index.bit_count() % 2) for index, point in enumerate(points)]


ALPHAS = (1e-12, 0.05, 0.5)
KERNELS = {
    "Two proportions": (
        proportions,
        1e-8,
        "n, n2, alpha, p2",
        [
            *cases(100, (1, 2, 2000), (1, 2, 2000), ALPHAS, (1e-6, 0.5, 0.99)),
            (10**5, 10**5, 0.025, 0.5),
            (10**9, 10**9, 0.025, 1e-8),
            (10**9, 10**8, 0.025, 1e-6),
        ],
    ),
    "Farrington–Manning": (
        farrington_manning,
        1e-8,
        "n, n2, alpha, p2, margin / p2",
        [
            *cases(200, (1, 1000), (1, 1000), ALPHAS, (1e-3, 0.5, 0.999), (1e-3, 0.2, 0.99)),
            (10**4, 10**4, 0.025, 0.5, 0.05),
            (10**9, 10**8, 0.025, 1e-6, 0.3),
        ],
    ),
    "Welch's test": (
        welch,
        1e-8,
        "n, n2, alpha, odds, sides",
        _with_sides(
            cases(10, (2, 10**9), (2, 5, 10**9), ALPHAS, (1e-4, 1.0, 1e4))
            + cases(40, (3, 40), (2, 300), (1e-6, 0.2), (0.01, 100.0))
        ),
    ),
    "Fisher's z test": (
        fisher_z,
        1e-8,
        "n, alpha, (1 + ρ0) / (1 − ρ0), sides",
        _with_sides(cases(100, (4, 5, 30, 10**9), ALPHAS, (5e-7, 1.0, 9.0, 2e6))),
    ),
    "All of k t tests": (
        shared_control,
        1e-6,
        "n, k, alpha, reach, sides",
        _with_sides(
            cases(20, (2, 3, 10**9), (2, 3, 100), ALPHAS, (0.3, 1.0))
            + cases(40, (2, 30), (2, 100), (1e-6, 0.2), (0.5, 1.5))
        ),
    ),
    "Integrals of moments": (
        moments_quadrature,
        1e-8,
        "n2 / n, hazard ratio, follow-up, accrual, loss hazard",
        cases(20, (0.01, 100.0), (1e-4, 1.0, 1e4), (1e-3, 1e6), (1e-3, 10.0), (1e-9, 1.0)),
    ),
}


def kernels_hold():
    print(f"{'Kernel':<24}{'Cases':>6}{'Worst':>9}{'Bound':>9}  At")
    held = True
    for name, (error, bound, names, points) in KERNELS.items():
        errors = np.abs([error(*point) for point in points])
        place = ", ".join(f"{x:.6g}" for x in points[errors.argmax()])
        print(f"{name:<24}{len(errors):>6}{errors.max():>9.0e}{bound:>9.0e}  {names} = {place}", flush=True)
        held &= errors.max() <= bound
    return held


TRIALS = 20_000
LEVELS = ((0.025, 1), (0.05, 2), (0.001, 1), (0.1, 1))
MOST_SUBJECTS = 1200
BY_ALL_EVENTS = {0: None, 10: None, 30: 0.05, 100: 0.025}
"""The bound on the error of ``moments`` from so many expected events on, if no group is over three times the other."""
BY_FEWER_EVENTS = {0: None, 5: 0.12, 10: 0.05, 30: 0.025, 100: 0.015}
"""The same at any ratio, by the events of the group that expects fewer. Both were set from 1,800 designs of seed 1."""


def _drawn_design(rng):
    """One in six has no effect. The others' effects are up to 4.5 standard errors by Schoenfeld's formula."""

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high)))

    ratio = rng.choice([1, between(1 / 3, 3), between(0.01, 100)])
    null_ratio = rng.choice([1, between(0.5, 2)], p=[0.75, 0.25])
    accrual = between(0.2, 3)
    staggered = Observation(between(0.05, 2), accrual, accrual * rng.random(), between(0.01, 0.5))
    observation = staggered if rng.random() < 0.5 else Observation(between(0.1, 10))
    events, drift = between(3, 500), rng.uniform(-4.5, 4.5) * (rng.random() > 1 / 6)
    hazard_ratio = np.clip(null_ratio * np.exp(drift * (1 + ratio) / np.sqrt(ratio * events)), 1e-4, 1e4)
    n = int(np.ceil(events / (event_share(np.array([hazard_ratio, 1]), observation) @ [1, ratio])))
    return n, int(np.ceil(n * ratio)), hazard_ratio, null_ratio, 1.0, observation


def _designs(rng, count):
    """Small trials without censoring, where the error is largest, and then drawn ones."""
    designs = [
        (n, n * ratio, np.exp(-drift * np.sqrt((1 + 1 / ratio) / n)), 1, 1.0, Observation(np.inf))
        for n, ratio, drift in product((6, 11, 16, 31, 51), (1, 3), (-3, 3, 4))
    ]
    while len(designs) < count:
        design = _drawn_design(rng)
        if design[0] + design[1] <= MOST_SUBJECTS:
            designs.append(design)
    return designs


def _rejected(statistics, sign, alpha, sides):
    return np.mean((np.abs(statistics) if sides == 2 else sign * statistics) > stats.norm.isf(alpha / sides))


def moments_errors(seed, count):
    """A row for each design and level."""
    rng, rows = np.random.default_rng(seed), []
    for design in _designs(rng, count):
        n, n2, hazard_ratio, null_ratio, _, observation = design
        statistics = reference.logrank_statistics(rng, TRIALS, *design)
        events = [n, n2] * event_share(np.array([hazard_ratio, 1]), observation)
        sign = 1 if hazard_ratio > null_ratio else -1
        for alpha, sides in LEVELS:
            simulated = _rejected(statistics, sign, alpha, sides)
            rows.append(
                {
                    "all": events.sum(),
                    "fewer": events.min(),
                    "even": max(n, n2) <= 3 * min(n, n2),
                    "null": hazard_ratio == null_ratio,
                    "error": abs(moments_power(*design, sign, alpha, sides) - simulated),
                    "noise": np.sqrt(simulated * (1 - simulated) / TRIALS),
                }
            )
    return pd.DataFrame(rows)


def _bands_hold(title, rows, column, bounds):
    """A miss is an error that passes its bound by three standard errors of the simulation."""
    print(f"\n{title:<44}{'Designs':>8}{'Median':>8}{'95%':>8}{'Worst':>8}{'No effect':>10}{'Bound':>8}")
    held = True
    for low, high in pairwise([*bounds, np.inf]):
        band = rows[rows[column].between(low, high, inclusive="left")]
        figures = "".join(f"{x:>8.3f}" for x in band["error"].quantile([0.5, 0.95, 1]))
        null, bound = band["error"][band["null"]].max(), bounds[low]
        print(f"{f'{low} to {high}':<44}{len(band) // len(LEVELS):>8}{figures}{null:>10.3f}{bound or 'none':>8}")
        held &= bound is None or (band["error"] - 3 * band["noise"]).max() <= bound
    return held


def moments_hold(rows):
    even = _bands_hold("Log-rank moments: all events, ratios to 3", rows[rows["even"]], "all", BY_ALL_EVENTS)
    _bands_hold("All events, ratios from 3 to 100", rows[~rows["even"]], "all", dict.fromkeys(BY_ALL_EVENTS))
    return _bands_hold("Events in the group with fewer, any ratio", rows, "fewer", BY_FEWER_EVENTS) and even


def show_grouping_bias(count=100_000):
    """``verify --simulate`` counts events in intervals. Its trials are set against those of single subjects."""
    print(f"\n{'n, n2, hazard ratio, survival':<44}{'Subjects':>9}{'Grouped':>9}{'Noise':>8}")
    rng = np.random.default_rng(0)
    for n, n2, hazard_ratio, survival in (
        (12, 12, 0.25, 0.0),
        (6, 6, 0.1, 0.0),
        (70, 35, 0.55, 0.0),
        (5, 100, 4.0, 0.0),
        (100, 5, 4.0, 0.0),
        (100, 5, 1.0, 0.0),
        (71, 142, 0.3, 0.8),
        (220, 220, 0.7, 0.27),
    ):
        sign, observation = 1 if hazard_ratio > 1 else -1, Observation(-np.log(survival) if survival else np.inf)
        statistics = reference.logrank_statistics(rng, count, n, n2, hazard_ratio, 1, 1, observation)
        single = _rejected(statistics, sign, 0.025, 1)
        given = {"n": n, "n2": n2, "hazard_ratio": hazard_ratio, "survival": survival}
        grouped = logrank(rng=rng, count=count, alpha=0.025, sides=1, sign=sign, **given).outcomes.mean()
        noise = np.sqrt(2 * single * (1 - single) / count)
        print(f"{f'{n}, {n2}, {hazard_ratio}, {survival}':<44}{single:>9.4f}{grouped - single:>+9.4f}{noise:>8.4f}")


def main():
    held = [kernels_hold(), moments_hold(moments_errors(seed=0, count=360))]
    show_grouping_bias()
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
