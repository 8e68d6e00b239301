"""Sizes for the t test and the analysis of variance, against statsmodels and R.

Run: python -m benchmarks.classical. Both sides are timed in CPU seconds, on one thread.
The peers solve a sample of the same cells, and must give the same whole sizes.
"""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import numpy as np
from statsmodels.stats.power import FTestAnovaPower, TTestIndPower

import tablegen
from tablegen.core.cells import Cells

SAMPLE = 1000
REPEATS = 5
ROOT_TOLERANCE = 1e-3
"""The peers find a real size, to about this."""

ALPHAS = [0.001, 0.01, 0.025, 0.05, 0.1]
T_GRID = {"delta": np.linspace(0.1, 2, 1000), "alpha": ALPHAS, "power": np.linspace(0.6, 0.98, 20)}
ANOVA_GRID = {
    "groups": [3, 4, 5, 6, 8],
    "f": np.linspace(0.1, 0.8, 80),
    "alpha": ALPHAS,
    "power": np.linspace(0.7, 0.97, 10),
}

R_PEER = """
cells <- read.csv(file("stdin"))
size <- function(delta, alpha, power) power.t.test(delta = delta, sig.level = alpha, power = power, strict = TRUE)$n
spent <- system.time(found <- do.call(mapply, c(size, cells)))
cat(spent[["user.self"]] + spent[["sys.self"]], format(found, digits = 15))
"""


def timed(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def evaluations(design, grid):
    """How many times the power is computed."""
    with patch.object(Cells, "evaluate", autospec=True, side_effect=Cells.evaluate) as measure:
        tablegen.table(design, **grid)
    return sum(len(call.args[0]) for call in measure.call_args_list)


def statsmodels_t(cells):
    """Its search sometimes stops at a NaN of the far tail. A size that fails its own power function is no answer."""
    test = TTestIndPower()
    seconds, sizes = timed(
        lambda: [test.solve_power(c.delta, alpha=c.alpha, power=c.power) for c in cells.itertuples()]
    )
    own_power = test.power(cells["delta"].to_numpy(), np.hstack(sizes), cells["alpha"].to_numpy())
    return seconds, np.where(np.abs(own_power - cells["power"]) > 1e-4, np.nan, np.hstack(sizes))


def statsmodels_anova(cells):
    solve = FTestAnovaPower().solve_power
    return timed(
        lambda: [solve(c.f, alpha=c.alpha, power=c.power, k_groups=c.groups) / c.groups for c in cells.itertuples()]
    )


def r_t(cells):
    table = cells[["delta", "alpha", "power"]].to_csv(index=False)
    answer = subprocess.run(["Rscript", "-e", R_PEER], input=table, capture_output=True, text=True, check=True)
    seconds, *sizes = map(float, answer.stdout.split())
    return seconds, sizes


def compare(design, grid, peers):
    """Prints the ratios, and tells whether every answer agrees."""
    with ThreadPoolExecutor(1) as one:
        runs = [timed(lambda: tablegen.table(design, executor=one, **grid)) for _ in range(REPEATS + 1)]
    del runs[0]  # it imports
    rows = runs[0][1]
    ours, count = np.median([seconds for seconds, _ in runs]) / len(rows), evaluations(design, grid) / len(rows)
    print(f"{design} n, {len(rows):,} cells: {ours * 1e6:.2f} µs and {count:.2f} evaluations a cell")
    sample, agreed = rows.sample(SAMPLE, random_state=0), True
    for name, peer, target in peers:
        seconds, sizes = peer(sample)
        sizes = np.hstack(sizes)
        answered, spare = ~np.isnan(sizes), sample["n"].to_numpy(float) - sizes
        same = (spare > -ROOT_TOLERANCE) & (spare < 1 + ROOT_TOLERANCE)
        agreed &= bool(answered.any() and same[answered].all())
        print(
            f"  {name}: {seconds / SAMPLE * 1e6:,.0f} µs a cell; {seconds / SAMPLE / ours:,.0f} times "
            f"(target {target:,}); {same.sum():,} of its {answered.sum():,} answers agree"
        )
    return agreed


def main():
    t_peers = [("statsmodels solve_power", statsmodels_t, 1000), ("R power.t.test", r_t, 150)]
    anova_peers = [("statsmodels solve_power", statsmodels_anova, 300)]
    return int(not compare("two-sample-t", T_GRID, t_peers) & compare("anova", ANOVA_GRID, anova_peers))


if __name__ == "__main__":
    sys.exit(main())
