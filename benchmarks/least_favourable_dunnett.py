"""A numerical search for two-sided configurations with less power than the one that ``dunnett`` assumes.

Run: python -m benchmarks.least_favourable_dunnett. For each number of arms at ±δ or beyond, and each way to share them
between the sides, a bounded quasi-Newton search moves those arms outwards and the others anywhere between −δ and δ.
"""

from itertools import product

import numpy as np
from scipy.optimize import minimize

import tablegen
from tablegen.numerics.dunnett_constants import Null, constants
from tablegen.numerics.dunnett_decisions import Arm, Decision, probabilities


def least_power(row):
    """The least power found for a two-sided result row, and its effects in units of δ."""
    null = Null(*np.array([[row.alpha], [row.error_df], [row.n / (row.n + row.n0)]]), 2)
    bounds = constants(row.procedure, row.k, null)
    scale = np.array([row.delta / np.sqrt(1 / row.n + 1 / row.n0)])

    def power(effects, m):
        layout = [Arm(x, Decision.REJECTED if i < m else Decision.ANY) for i, x in enumerate(effects)]
        return probabilities([layout], row.procedure, bounds, scale, null).item()

    found = []
    for m in range(1, (row.k if row.definition == "all-pairs" else 1) + 1):
        for below in range(m // 2 + 1):
            limits = [(-3, -1)] * below + [(1, 3)] * (m - below) + [(-1, 1)] * (row.k - m)
            start = [-1.1] * below + [1.1] * (m - below) + list(np.linspace(0.3, -0.2, row.k - m))
            result = minimize(power, start, (m,), "L-BFGS-B", bounds=limits, options={"eps": 1e-6, "ftol": 1e-8})
            found.append((result.fun, result.x))
    return min(found, key=lambda pair: pair[0])


def main():
    print("Procedure    Definition  Cases  Largest loss of power, and where")
    procedures = ("single-step", "step-down", "step-up", "holm", "hochberg")
    for procedure, definition in product(procedures, ("all-pairs", "per-pair")):
        grid = {"k": [2, 3, 4, 5], "power": [0.5, 0.8, 0.95], "allocation": ["equal", "sqrt-k", 0.25]}
        rows = list(tablegen.table("dunnett", delta=1, procedure=procedure, definition=definition, **grid).itertuples())
        losses = [(row.achieved - (found := least_power(row))[0], row, found[1]) for row in rows]
        loss, row, effects = max(losses, key=lambda loss: loss[0])
        usual = max(loss for loss, row, _ in losses if row.power >= 0.8)
        print(
            f"{procedure:<13}{definition:<12}{len(rows):>5}  {loss:.5f} at power {row.power}, "
            f"allocation {row.allocation}, effects {np.round(effects, 2)}; {usual:.5f} from power 0.8",
            flush=True,
        )


if __name__ == "__main__":
    main()
