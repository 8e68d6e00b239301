"""Seeded trials of the real tests, as a check on the engine. They share no probability code with it.

A module here maps designs' names to simulations in ``SIMULATIONS``. A simulation takes what it names
of ``rng``, ``count``, ``design``, ``sign`` for the direction, and a result row's columns, with None for a blank.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from inspect import signature
from pkgutil import iter_modules
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

TRIALS = 40_000
STANDARD_ERRORS = 4.5
"""An honest cell falls outside this about once in 150,000 times."""


@dataclass(frozen=True)
class Trials:
    outcomes: NDArray[Any]
    """Whether each trial rejected, or its interval's width."""
    expected: float | None = None
    """What their mean should be, if not ``achieved``."""
    approximate: bool = False
    """The method only approximates the test that was run, so a gap is to be reported and is no fault."""
    under_null: NDArray[np.bool_] | None = None
    """For a test that borrows the row's critical value: whether trials with no effect rejected, as α of them should."""


@dataclass(frozen=True)
class Agreement:
    expected: float
    simulated: float
    error: float
    """The Monte Carlo standard error."""
    approximate: bool

    @property
    def holds(self) -> bool:
        return abs(self.simulated - self.expected) <= STANDARD_ERRORS * self.error


@cache
def simulations() -> dict[str, Callable[..., Trials]]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    return {name: run for module in modules for name, run in getattr(module, "SIMULATIONS", {}).items()}


def simulate(design: str, row: Mapping[Any, Any], count: int = TRIALS, seed: int = 0) -> Agreement:
    """Runs the trial of one result row ``count`` times."""
    values = {name: None if pd.isna(value) is True else value for name, value in row.items()}
    values |= {
        "sign": -1 if values.get("direction") == "lower" else 1,
        "rng": np.random.default_rng(seed),
        "count": count,
        "design": design,
    }
    run = simulations()[design]
    trials = run(**{name: values.get(name) for name in signature(run).parameters})
    if trials.under_null is not None and not (level := _agreement(trials.under_null, float(row["alpha"]))).holds:
        return level
    expected = float(row["achieved"] if trials.expected is None else trials.expected)
    return _agreement(trials.outcomes, expected, trials.approximate)


def _agreement(outcomes: NDArray[Any], expected: float, approximate: bool = False) -> Agreement:
    count = len(outcomes)
    if outcomes.dtype == bool:  # the floor allows for a stray rejection where hardly any is expected
        spread = np.sqrt(max(expected * (1 - expected), 1 / count))
    else:
        spread = max(outcomes.std(), 1e-9 * abs(expected) * np.sqrt(count))
    return Agreement(expected, float(outcomes.mean()), float(spread / np.sqrt(count)), approximate)
