"""Tables of the clinical designs: the time for each, and its ratio to a peer where one solves the same problem.

Run: python -m benchmarks.clinical. Times are CPU seconds on one thread, the best of three. statsmodels solves a
sample of the cells, one at a time, and its sizes must round up to tablegen's. Times include the true power. The ratio
is taken without it, since the peer has none.
"""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import optimize
from statsmodels.stats.power import NormalIndPower
from statsmodels.stats.proportion import power_proportions_2indep, proportion_effectsize, samplesize_confint_proportion

import tablegen

TEST = {"power": np.linspace(0.7, 0.95, 10), "alpha": [0.01, 0.05]}
PROPORTIONS = {"p1": np.linspace(0.35, 0.7, 50), "p2": 0.3, **TEST}
PRECISION = {"p": np.linspace(0.05, 0.5, 50), "width": np.linspace(0.02, 0.2, 20)}
FISHER = {"method": "fisher", "p1": [0.605, 0.61, 0.615, 0.62, 0.625], "p2": 0.5, "power": [0.8, 0.85, 0.88, 0.9]}
SAMPLE = 40


def arcsine(cell):
    return NormalIndPower().solve_power(proportion_effectsize(cell.p1, cell.p2), alpha=cell.alpha, power=cell.power)


def pooled(cell):
    def power(n):
        return power_proportions_2indep(cell.p1 - cell.p2, cell.p2, n, alpha=cell.alpha, return_results=False)

    return optimize.brentq(lambda n: power(n) - cell.power, 2, 1e6)


def wald(cell):
    return samplesize_confint_proportion(cell.p, cell.width / 2, cell.alpha)


TABLES = [
    ("welch-t", {"delta": np.linspace(0.2, 1.5, 50), "sd2": 1.5, **TEST}, None),
    ("welch-t", {"delta": np.linspace(0.2, 1.5, 50), "sd2": 1.5, "ratio": "10:1", **TEST}, None),
    ("equivalence", {"delta": np.linspace(0, 0.4, 50), "lower": -0.5, "upper": 0.5, **TEST}, None),
    ("bioequivalence", {"gmr": 0.95, "cv": np.linspace(0.1, 0.6, 50), **TEST}, None),
    ("two-proportions", PROPORTIONS, pooled),
    ("two-proportions", PROPORTIONS | {"method": "corrected"}, None),
    ("two-proportions", PROPORTIONS | {"method": "arcsine"}, arcsine),
    ("two-proportions", PROPORTIONS | {"margin": 0.1, "sides": 1, "direction": "upper", "ratio": "2:1"}, None),
    ("two-proportions", PROPORTIONS | {"p1": np.linspace(0.385, 0.41, 50)}, None),
    ("two-proportions", PROPORTIONS | {"method": "exact"}, None),
    ("two-proportions", FISHER, None),
    ("logrank", {"hazard_ratio": np.linspace(0.4, 0.9, 50), "survival": 0.3, **TEST}, None),
    ("correlation", {"rho": np.linspace(0.1, 0.8, 50), **TEST}, None),
    ("correlation", {"rho": np.linspace(0.4, 0.9, 50), "rho0": 0.3, **TEST}, None),
    ("one-variance", {"variance_ratio": np.linspace(0.3, 0.9, 50), **TEST}, None),
    ("two-variances", {"variance_ratio": np.linspace(0.3, 0.9, 50), **TEST}, None),
    ("ci-proportion", PRECISION | {"method": "wald"}, wald),
    ("ci-proportion", PRECISION | {"method": "clopper-pearson"}, None),
]


def timed(function, *arguments, **keywords):
    times = []
    for _ in range(3):
        start = time.process_time()
        result = function(*arguments, **keywords)
        times.append(time.process_time() - start)
    return result, min(times)


def table(design, **grid):
    with ThreadPoolExecutor(1) as executor:
        return tablegen.table(design, executor=executor, **grid)


def speed_up(peer, frame, seconds):
    sample = frame.iloc[:: len(frame) // SAMPLE]
    sizes, spent = timed(lambda: [peer(cell) for cell in sample.itertuples()])
    assert list(np.ceil(sizes)) == list(sample["n"]), "the peer disagrees"
    return f"{spent / len(sample) * len(frame) / seconds:,.1f}×"


def main():
    print(f"{'Design':<17}{'Method':<20}{'Cells':>6}{'Largest n':>10}{'For n':>8}{'For effect':>12}{'On peer':>10}")
    for design, grid, peer in TABLES:
        frame, seconds = timed(table, design, **grid)
        assert (frame["status"] == "ok").all()
        effect, back = tablegen.designs.find(design).effect, ""
        if effect:
            others = {name: values for name, values in grid.items() if name != effect.name}
            sizes = np.linspace(200, 500, np.size(grid[effect.name])).round()
            back = f"{timed(table, design, n=sizes, **others)[1]:.3f}"
        versus = speed_up(peer, frame, timed(table, design, true_power=False, **grid)[1]) if peer else ""
        print(
            f"{design:<17}{frame['method'][0]:<20}{len(frame):>6}{frame['n'].max():>10}{seconds:>8.3f}{back:>12}{versus:>10}",
            flush=True,
        )


if __name__ == "__main__":
    main()
