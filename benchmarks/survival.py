"""Survival trials in calendar time beside R's gsDesign and rpact: the time for a cell, and 200 random scenarios.

Run: python -m benchmarks.survival. It takes Rscript from TABLEGEN_RSCRIPT, or else from PATH. Times are CPU seconds
on one thread, the best of three, and the peers are timed on a sample.
"""

import io
import logging
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tablegen

SAMPLE, SCENARIOS = 40, 200
GRID = {
    "hazard_ratio": np.linspace(0.5, 0.85, 100),
    "median": np.linspace(6, 30, 20),
    "power": np.linspace(0.75, 0.95, 5),
    "follow_up": 12,
    "loss": 0.05,
    "loss_time": 12,
    "alpha": 0.025,
    "sides": 1,
}
WORK = [
    ("gsDesign", {"method": "lachin-foulkes", "accrual": 18}),
    ("gsDesign", {"method": "lachin-foulkes", "accrual_rate": 30}),
    ("rpact", {"method": "schoenfeld", "accrual": 18}),
    ("rpact", {"method": "schoenfeld", "accrual_rate": 30}),
]
LEFT_OUT = {"n": np.nan, "accrual": np.nan, "accrual_rate": np.nan, "margin": 1, "ramp_up": 0, "ratio": 1}


def peer(name: str, scenarios: pd.DataFrame) -> pd.DataFrame:
    rows = scenarios.assign(**{column: value for column, value in LEFT_OUT.items() if column not in scenarios})
    command = [os.environ.get("TABLEGEN_RSCRIPT", "Rscript"), str(Path(__file__).with_name("survival_peers.R")), name]
    done = subprocess.run(command, input=rows.to_csv(index=False), stdout=subprocess.PIPE, text=True, check=True)
    return pd.read_csv(io.StringIO(done.stdout)).set_axis(scenarios.index)


def timed(grid: dict[str, Any], true_power: bool) -> tuple[float, pd.DataFrame]:
    times = []
    for _ in range(3):
        with ThreadPoolExecutor(1) as one_thread:
            start = time.process_time()
            rows = tablegen.table("logrank", executor=one_thread, true_power=true_power, **grid)
            times.append((time.process_time() - start) / len(rows))
    return min(times), rows


def speed() -> None:
    for name, more in WORK:
        (alone, rows), (with_true_power, _) = timed(GRID | more, False), timed(GRID | more, True)
        theirs = peer(name, rows.sample(SAMPLE, random_state=0)[list(GRID | more)])["seconds"].iloc[0]
        print(
            f"{more}, {len(rows):,} cells: {alone * 1e6:.1f} µs a cell, {name} {theirs * 1e3:.2f} ms, "
            f"{theirs / alone:,.0f} times faster. With the true power, {with_true_power * 1e6:.0f} µs "
            f"and {theirs / with_true_power:,.0f} times."
        )


def random_scenario(rng: np.random.Generator, methods: list[str]) -> dict[str, Any]:
    method, accrual = str(rng.choice(methods)), round(rng.uniform(8, 40), 1)
    margin = 1 if method == "freedman" else rng.choice([1, 1, 1.3, 0.85])  # rpact has no Freedman with a margin
    return {
        "method": method,
        "hazard_ratio": round(margin * rng.uniform(0.5, 0.85), 3),
        "margin": margin,
        "median": round(rng.uniform(4, 60), 1),
        **({"accrual": accrual} if rng.random() < 0.6 else {"accrual_rate": accrual}),
        "ramp_up": rng.choice([0, 0, 3, 6]),
        "follow_up": round(rng.uniform(1, 30), 1),
        "loss": rng.choice([0, 0.02, 0.1, 0.2]),
        "loss_time": 12,
        "ratio": rng.choice([1, 1, 2, 0.5]),
        "alpha": rng.choice([0.005, 0.025, 0.05]),
        "sides": 1,
        "power": rng.choice([0.8, 0.85, 0.9]),
    }


def compared(name: str, methods: list[str]) -> tuple[bool, pd.DataFrame]:
    """Where n2 is a whole multiple of n, ours must be the peer's size rounded up. Otherwise it may differ by one."""
    rng = np.random.default_rng(0)
    scenarios = pd.DataFrame([random_scenario(rng, methods) for _ in range(SCENARIOS)])
    if name == "rpact":  # It refuses a rate under 1, which the first step of a ramp-up would be.
        scenarios.loc[scenarios["accrual_rate"].notna(), "ramp_up"] = 0
    ours, theirs = tablegen.solve("logrank", scenarios), peer(name, scenarios)
    answered, is_whole = theirs["n"].notna(), scenarios["ratio"] >= 1
    gaps = (ours[["n", "events"]].astype(float) - np.ceil(theirs[["n", "events"]]))[answered]
    print(f"{name} answers {answered.sum()} of {SCENARIOS}. Our counts less its own, rounded up:")
    for column in gaps:
        for label, rows in (("whole ratios", is_whole), ("2:1", ~is_whole)):
            print(f"  {column}, {label}: {gaps.loc[rows, column].value_counts().sort_index().to_dict()}")
    agrees = answered.mean() > 0.9 and not gaps[is_whole[answered]]["n"].any() and gaps.abs().max(axis=None) <= 1
    return bool(agrees), scenarios.assign(n=2 * (ours["n"].astype(int) // 2 + 1))


def follow_ups_agree(scenarios: pd.DataFrame) -> bool:
    scenarios = scenarios.drop(columns="follow_up")
    ours, theirs = tablegen.solve("logrank", scenarios.assign(solve="follow_up")), peer("rpact", scenarios)
    gaps = (ours["follow_up"] - theirs["follow_up"]).abs().dropna()
    print(f"rpact's follow-up for a given size, in {len(gaps)}: median {gaps.median():.0e}, at most {gaps.max():.0e}.")
    return bool(len(gaps) > 0.9 * SCENARIOS and gaps.max() < 1e-3)


def agreement() -> bool:
    with_gsdesign, _ = compared("gsDesign", ["lachin-foulkes"])
    with_rpact, sized = compared("rpact", ["schoenfeld", "schoenfeld", "freedman"])
    return all([with_gsdesign, with_rpact, follow_ups_agree(sized)])


if __name__ == "__main__":
    logging.getLogger("tablegen").setLevel(logging.ERROR)  # The ratios are plain numbers, which R reads too.
    speed()
    sys.exit(0 if agreement() else "A figure disagrees.")
