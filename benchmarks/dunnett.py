"""Dunnett tables against R's mvtnorm, and the cost of stepwise sizes against single-step ones.

Run: python -m benchmarks.dunnett. Both sides are timed in CPU seconds, tablegen on one thread. mvtnorm computes a
sample of the same cells: qmvt, then pmvt, at their default accuracy.
"""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from unittest.mock import patch

import numpy as np

import tablegen
from tablegen.designs.comparisons._dunnett_trial import ManyToOne

ARMS = list(range(2, 9))
SAMPLE = 28
AGREEMENT = 0.004
"""mvtnorm is randomised, and asks for 0.001 in each of its two steps."""

PEER = """
library(mvtnorm); set.seed(1)
cells <- read.csv(file("stdin"))
power <- function(k, n, n0, alpha, delta, error_df) {
  corr <- matrix(n / (n + n0), k, k); diag(corr) <- 1
  c <- qmvt(1 - alpha, tail = "lower.tail", df = error_df, corr = corr)$quantile
  pmvt(lower = rep(c, k), delta = rep(delta / sqrt(1 / n + 1 / n0), k), df = error_df, corr = corr)
}
spent <- system.time(found <- do.call(mapply, c(power, cells)))
cat(spent[["user.self"]] + spent[["sys.self"]], found)
"""


@dataclass
class Run:
    frame: object
    seconds: float
    """A cell."""
    evaluations: float
    """Of power, a cell."""

    def __str__(self):
        return f"{self.seconds * 1e6:,.0f} µs and {self.evaluations:.1f} evaluations a cell"


@contextmanager
def counted():
    sizes, results = [], ManyToOne.results

    def counting(trial):
        sizes.append(len(trial.sd))
        return results(trial)

    with patch.object(ManyToOne, "results", counting):
        yield sizes


def ours(**grid):
    """The quickest of three runs."""
    spent = []
    with ThreadPoolExecutor(1) as executor, counted() as sizes:
        for _ in range(3):
            start = time.process_time()
            frame = tablegen.table("dunnett", executor=executor, **grid)
            spent.append(time.process_time() - start)
    assert (frame.status == "ok").all()
    return Run(frame, min(spent) / len(frame), sum(sizes) / len(spent) / len(frame))


def peer(frame):
    """mvtnorm's seconds for one power, on a sample with as many cells for each k."""
    sample = frame.groupby("k").sample(SAMPLE // frame.k.nunique(), random_state=0)
    cells = sample[["k", "n", "n0", "alpha", "delta", "error_df"]].to_csv(index=False)
    answer = subprocess.run(["Rscript", "-e", PEER], input=cells, capture_output=True, text=True, check=True)
    seconds, *powers = map(float, answer.stdout.split())
    gap = np.abs(sample.achieved - powers).max()
    assert gap < AGREEMENT, f"mvtnorm differs by {gap}"
    return seconds / len(sample), gap


def against_peer(name, target, **grid):
    run = ours(k=ARMS, sides=1, **grid)
    seconds, gap = peer(run.frame)
    print(
        f"{name}, {len(run.frame):,} cells: {run}; "
        f"mvtnorm {seconds * 1e3:.0f} ms a power, within {gap:.0e}; "
        f"{seconds / run.seconds:,.0f} times (target {target:,})"
    )


def stepwise(sides, target):
    grid = {"k": 5, "sides": sides, "delta": np.linspace(0.3, 1.2, 50), "power": [0.7, 0.8, 0.9, 0.95]}
    single = ours(**grid)
    print(f"{sides}-sided single-step n, k 5: {single}")
    for procedure in ("step-down", "step-up", "holm", "hochberg"):
        run = ours(procedure=procedure, **grid)
        print(f"  {procedure}: {run.seconds / single.seconds:.1f} times that (at most {target})")


def main():
    # Every cell of the first grid has a critical value of its own.
    against_peer("Power", 1000, delta=0.5, n=range(10, 153), alpha=np.linspace(0.01, 0.1, 10))
    against_peer("Optimal n", 20, allocation="optimal", delta=np.linspace(0.3, 1.2, 36), power=[0.7, 0.8, 0.9, 0.95])
    stepwise(1, 20)
    stepwise(2, 100)


if __name__ == "__main__":
    main()
