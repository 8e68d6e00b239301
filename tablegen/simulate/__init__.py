"""Seeded trials of the real tests, as a check on the engine. They share no probability code with it.

A module here maps designs' names to simulations in ``SIMULATIONS``, through ``matched``. A simulation takes what it
names of ``rng``, ``count``, ``sign`` for the direction, its design's columns, with None for a blank, and all of those
as ``row``. Trials with interim analyses are in ``WITH_LOOKS``.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from inspect import signature
from pkgutil import iter_modules
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen import designs
from tablegen.core.result import plain_row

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


def matched(simulations: dict[str, Callable[..., Trials]]) -> dict[str, Callable[..., Trials]]:
    """Refuses, when its module is imported, a simulation that names what its design does not have."""
    for design, run in simulations.items():
        if strays := _arguments(run) - {"rng", "count", "sign", "row"} - designs.find(design).quantities.keys():
            raise TypeError(f"the simulation of {design} names {', '.join(sorted(strays))}, which it does not have.")
    return simulations


def _arguments(run: Callable[..., Trials]) -> set[str]:
    """Without those that ``partial`` has already given."""
    return signature(run).parameters.keys() - getattr(run, "keywords", {}).keys()


@cache
def simulations(with_looks: bool = False) -> dict[str, Callable[..., Trials]]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    table = "WITH_LOOKS" if with_looks else "SIMULATIONS"
    return {name: run for module in modules for name, run in getattr(module, table, {}).items()}


def simulate(design: str, row: Mapping[Any, Any], count: int = TRIALS, seed: int = 0) -> Agreement:
    """Runs the trial of one result row ``count`` times."""
    values = plain_row(row)
    for name, quantity in designs.find(design).quantities.items():
        if quantity.brought_by and values.get(name) is None:  # a column that does not appear is implied
            values[name] = values[quantity.same_as] if quantity.same_as else quantity.default
    values |= {
        "sign": -1 if values.get("direction") == "lower" else 1,
        "rng": np.random.default_rng(seed),
        "count": count,
        "row": dict(values),
    }
    run = simulations(with_looks=values.get("looks", 1) > 1)[design]
    trials = run(**{name: values[name] for name in _arguments(run)})
    if trials.under_null is not None:
        level = _agreement(trials.under_null, float(row["alpha"]), trials.approximate)
        if not level.holds:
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
