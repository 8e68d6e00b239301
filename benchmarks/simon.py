"""Simon's designs beside R's clinfun: the time for a table, and the answers to seeded random scenarios.

Run: python -m benchmarks.simon. CLINFUN_RSCRIPT names an Rscript that has clinfun, if the one on the PATH does not.
Times are CPU seconds on one thread, the best of five. A call of ph2simon counts as two cells, one a criterion.
"""

import io
import os
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

import tablegen

TARGET, REPEATS, SCENARIOS, PEER_LIMIT = 3, 5, 50, 150
GRID = {"p0": [0.1, 0.2, 0.3, 0.4, 0.5], "difference": 0.15, "alpha": 0.05, "power": [0.8, 0.9]}
INPUTS, RULE = ["p0", "p1", "alpha", "power"], ["r1", "n1", "r", "n"]

READ = f"""
library(clinfun)
cells <- read.csv(file("stdin"))
search <- function(i, nmax = {PEER_LIMIT}) with(cells[i, ], ph2simon(p0, p1, alpha, 1 - power, nmax))
"""
TIME = f"cat(min(replicate({REPEATS}, sum(system.time(lapply(seq_len(nrow(cells)), search))[1:2]))))"
ANSWERS = """
cat("cell,r1,n1,r,n,expected_n,early_stop,q_low,q_high\n")
for (i in seq_len(nrow(cells))) {
  found <- tryCatch(twostage.admissible(search(i, cells$nmax[i])), error = function(e) NULL)
  if (!is.null(found)) write.table(cbind(i - 1, found), sep = ",", row.names = FALSE, col.names = FALSE)
}
"""


def peer(script, cells):
    command = [os.environ.get("CLINFUN_RSCRIPT", "Rscript"), "-e", READ + script]
    return subprocess.run(command, input=cells.to_csv(index=False), capture_output=True, text=True, check=True).stdout


def speed():
    times = []
    with ThreadPoolExecutor(1) as one:
        for _ in range(REPEATS + 1):
            start = time.process_time()
            rows = tablegen.table("simon", executor=one, criterion=["optimal", "minimax"], **GRID)
            times.append(time.process_time() - start)
    ours, theirs = min(times), float(peer(TIME, rows[INPUTS].drop_duplicates()))
    verdict = "meets" if theirs / ours >= TARGET else "MISSES"
    print(
        f"{len(rows)} cells: {1000 * ours / len(rows):.1f} ms a cell, and ph2simon {1000 * theirs / len(rows):.1f} ms."
    )
    print(f"{theirs / ours:.1f}× ph2simon with n up to {PEER_LIMIT}, which {verdict} the target of {TARGET}×.")


def scenarios():
    rng = np.random.default_rng(1989)
    p0 = rng.uniform(0.02, 0.72, SCENARIOS).round(2)
    return pd.DataFrame(
        {
            "p0": p0,
            "p1": (p0 + rng.uniform(0.12, 0.27, SCENARIOS)).round(2),
            "alpha": rng.choice([0.01, 0.025, 0.05, 0.1, 0.2], SCENARIOS),
            "power": rng.choice([0.7, 0.8, 0.85, 0.9, 0.95], SCENARIOS),
        }
    )


def designs_of_peer(cells, nmax):
    """By cell. A design that is both minimax and optimal is listed once."""
    rows = pd.read_csv(io.StringIO(peer(ANSWERS, cells.assign(nmax=nmax))))
    return dict(list(rows.drop_duplicates(["cell", *RULE]).groupby("cell")))


def difference(ours, theirs):
    """The kind of difference between two lists of admissible designs."""
    if theirs is None:
        return "clinfun finds none"
    if ours[RULE].to_numpy(int).tolist() != theirs[RULE].to_numpy(int).tolist():
        return "other designs"
    tolerances = {"expected_n": 1e-8, "early_stop": 1e-8} | ({"q_low": 6e-4, "q_high": 6e-4} if len(ours) > 1 else {})
    agree = all(np.allclose(ours[name], theirs[name], rtol=0, atol=most) for name, most in tolerances.items())
    return "same" if agree else "other figures"


def agreement():
    """With clinfun's limit past our proven bound, every design must agree. Its default limit is only reported."""
    cells = scenarios()
    ours = [tablegen.details("simon", **cell) for cell in cells.to_dict("records")]
    minimax, optimal = (tablegen.solve("simon", cells.assign(criterion=name)) for name in ("minimax", "optimal"))
    for at, listed in enumerate(ours):
        assert list(listed[RULE].iloc[0]) == list(minimax[RULE].iloc[at])
        assert list(listed[RULE].iloc[-1]) == list(optimal[RULE].iloc[at])
    kinds = {}
    for label, nmax in (("its default nmax of 100", 100), ("nmax 20 past our bound", optimal["n_bound"] + 20)):
        theirs = designs_of_peer(cells, nmax)
        kinds = {at: difference(listed, theirs.get(at)) for at, listed in enumerate(ours)}
        print(f"{SCENARIOS} scenarios, with {label}: {dict(Counter(kinds.values()))}")
    for at in (at for at, kind in kinds.items() if kind != "same"):
        print(cells.iloc[at].to_dict(), ours[at], theirs.get(at), sep="\n")
    return set(kinds.values()) == {"same"}


if __name__ == "__main__":
    speed()
    sys.exit(0 if agreement() else "clinfun disagrees.")
