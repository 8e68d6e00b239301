"""Interim analyses beside R's gsDesign and rpact: the time for a cell, and 200 random scenarios.

Run: python -m benchmarks.sequential. It takes Rscript from TABLEGEN_RSCRIPT, or else from PATH. Times are CPU seconds
on one thread, the best of three, and the peer is timed on a sample. Where a peer's figure differs from ours, an
independent integration says whose bounds have the stated level and power.
"""

import io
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
from benchmarks.sequential_reference import stopping_chances
from tablegen.numerics.crossings import fixed_drift

SAMPLE, SCENARIOS = 40, 200
DISTINCT = {"delta": 0.3, "sides": 1, "alpha": np.linspace(0.005, 0.05, 4000), "power": 0.9}
SURVIVAL = {"median": 12, "accrual": 18, "follow_up": 12}
SHARED = {"hazard_ratio": np.linspace(0.5, 0.85, 1000), "alpha": [0.01, 0.025], "power": np.linspace(0.75, 0.95, 5)}
WORK = [
    ("two-sample-t", DISTINCT | {"looks": 3}, 100),
    ("two-sample-t", DISTINCT | {"looks": 5}, 100),
    ("two-sample-t", DISTINCT | {"looks": 3, "futility": "obf-spending"}, 50),
    ("two-sample-t", DISTINCT | {"looks": 5, "futility": "obf-spending"}, 50),
    ("logrank", SHARED | SURVIVAL | {"sides": 1, "looks": 3}, 1000),
]
SPENDING = ["obf-spending", "pocock-spending", "hsd", "power-spending"]
GAMMAS = {"hsd": (-5, 2), "power-spending": (0.7, 4), "wang-tsiatis": (0, 0.5)}
RULES = ("timing", "efficacy", "gamma", "futility", "futility_gamma", "binding", "alpha", "sides", "power")


def peer(task: str, scenarios: list[dict[str, Any]]) -> pd.DataFrame:
    rows = pd.DataFrame(scenarios).reindex(columns=["design", "effect", *RULES])
    rows["timing"] = [" ".join(map(str, timing)) for timing in rows["timing"]]
    rows["binding"] = rows["binding"].eq(True).astype(int)
    rows = rows.fillna({"futility": "none", "gamma": 0, "futility_gamma": 0})
    command = [os.environ.get("TABLEGEN_RSCRIPT", "Rscript"), str(Path(__file__).with_name("sequential_peers.R")), task]
    done = subprocess.run(command, input=rows.to_csv(index=False), stdout=subprocess.PIPE, text=True, check=True)
    return pd.read_csv(io.StringIO(done.stdout), dtype={"upper": str, "lower": str})


def speed() -> None:
    for design, grid, target in WORK:
        times = []
        for _ in range(3):
            with ThreadPoolExecutor(1) as one_thread:
                start = time.process_time()
                rows = tablegen.table(design, executor=one_thread, **grid)
                times.append((time.process_time() - start) / len(rows))
        sample = rows.sample(SAMPLE, random_state=0).assign(timing=[np.linspace(0, 1, grid["looks"] + 1)[1:]] * SAMPLE)
        sample["effect"] = sample["delta"] if "delta" in sample else -np.log(sample["hazard_ratio"])
        theirs = peer("time-survival" if design == "logrank" else "time", sample.to_dict("records"))["seconds"][0]
        ratio = theirs / min(times)
        print(
            f"{design}, {len(rows):,} cells, {grid['looks']} looks, futility {grid.get('futility', 'none')}: "
            f"{min(times) * 1e6:.1f} µs a cell, gsDesign {theirs * 1e3:.1f} ms, {ratio:,.0f} times faster "
            f"(target {target:,}{'' if ratio >= target else ', MISSED'})"
        )


def random_scenario(rng: np.random.Generator) -> dict[str, Any]:
    steps = rng.uniform(1, 3, rng.integers(2, 7))
    scenario = {
        "design": str(rng.choice(["two-sample-z", "two-sample-t", "two-proportions", "logrank"])),
        "effect": round(rng.uniform(0.2, 0.6), 2),
        "timing": np.round(steps.cumsum() / steps.sum(), 2).tolist(),
        "efficacy": str(rng.choice([*SPENDING, *SPENDING, "obf", "pocock", "wang-tsiatis"])),
        "sides": int(rng.choice([1, 1, 2])),
        "alpha": float(rng.choice([0.005, 0.01, 0.025, 0.05])),
        "power": float(rng.choice([0.8, 0.85, 0.9, 0.95])),
    }
    if scenario["sides"] == 1 and scenario["efficacy"] in SPENDING and rng.random() < 0.7:
        scenario |= {"futility": str(rng.choice(SPENDING)), "binding": bool(rng.random() < 0.5)}
    for rule, gamma in (("efficacy", "gamma"), ("futility", "futility_gamma")):
        if scenario.get(rule) in GAMMAS:
            scenario[gamma] = round(rng.uniform(*GAMMAS[scenario[rule]]), 2)
    return scenario


def ours(scenario: dict[str, Any]) -> dict[str, Any]:
    effect, rules = scenario["effect"], {name: scenario[name] for name in RULES if name in scenario}
    stated = {
        "two-proportions": {"p1": 0.3 + effect / 3, "p2": 0.3},
        "logrank": {"hazard_ratio": np.exp(-effect), **SURVIVAL},
    }.get(scenario["design"], {"delta": effect})
    row, looks = tablegen.table(scenario["design"], **stated, **rules), tablegen.details("sequential-bounds", **rules)
    lower = looks["futility_bound"].to_numpy()[:-1] if "futility" in rules else None
    return {"upper": looks["critical"].to_numpy(), "lower": lower, "inflation": row["inflation"][0], "n": row["n"][0]}


def errors(scenario: dict[str, Any], found: dict[str, Any]) -> tuple[float, float]:
    """How far the true level and power of these bounds and this inflation are from the stated ones."""
    timing, sides, alpha, power = (scenario[name] for name in ("timing", "sides", "alpha", "power"))
    never = np.full(len(timing), -np.inf)
    lower = never if found["lower"] is None else np.append(found["lower"], -np.inf)
    drift = np.sqrt(found["inflation"]) * fixed_drift(np.array([alpha]), np.array([power]), sides)[0]
    level = stopping_chances(timing, found["upper"], lower if scenario.get("binding") else never, sides, 0)[0].sum()
    return abs(level - alpha), abs(stopping_chances(timing, found["upper"], lower, sides, drift)[0].sum() - power)


def compared(name: str, scenarios: list[dict[str, Any]], own: list[dict[str, Any]]) -> bool:
    """Prints the largest differences, and says whether the sizes agree to a subject and the factors to 0.1%."""
    gaps = []
    for scenario, mine, theirs in zip(scenarios, own, peer(name.lower(), scenarios).to_dict("records"), strict=True):
        if pd.isna(theirs["upper"]):
            print(f"  {name} gives no answer for {scenario}")
            continue
        for side in ("upper", "lower"):
            theirs[side] = None if pd.isna(theirs[side]) else np.array(theirs[side].split(), float)
        is_usual = mine["upper"] < 4
        level, power = errors(scenario, theirs)
        gaps.append(
            {
                "z below 4": np.abs(mine["upper"][is_usual] - theirs["upper"][is_usual]).max(),
                "z from 4 on": np.abs(np.fmin(mine["upper"], 8) - np.fmin(theirs["upper"], 8))[~is_usual].max(
                    initial=0
                ),
                "futility z": np.nan if mine["lower"] is None else np.abs(mine["lower"] - theirs["lower"]).max(),
                "inflation": abs(mine["inflation"] - theirs["inflation"]),
                "n": abs(mine["n"] - np.ceil(theirs["n"])),
                "its error in α": level,
                "its error in power": power,
            }
        )
    found = pd.DataFrame(gaps).dropna(axis="columns", how="all")
    print(f"{name}, {len(found)} scenarios. Differences:")
    print(found.agg(["median", "max"]).T.to_string(float_format="{:.1e}".format))
    if "n" in found:
        print(f"The same n in {(found['n'] == 0).sum()}.")
    return bool(found["inflation"].max() < 1e-3 and found.get("n", pd.Series(0)).max() <= 1)


def agreement() -> bool:
    rng = np.random.default_rng(0)
    scenarios = [random_scenario(rng) for _ in range(SCENARIOS)]
    own = [ours(scenario) for scenario in scenarios]
    level, power = np.max([errors(scenario, found) for scenario, found in zip(scenarios, own, strict=True)], axis=0)
    print(f"tablegen, {SCENARIOS} scenarios. Its largest error in α is {level:.1e}, and in power {power:.1e}.")
    agreed = [compared(name, scenarios, own) for name in ("rpact", "gsDesign")]
    return all(agreed) and max(level, power) < 1e-8


if __name__ == "__main__":
    speed()
    sys.exit(0 if agreement() else "A figure disagrees.")
