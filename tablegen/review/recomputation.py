"""Running scenarios that stand side by side, each with parameters of its own."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tablegen.compose.what_if import where_valid
from tablegen.compose.wording.settings import plain_row
from tablegen.config.parameters import checked
from tablegen.config.request import Request
from tablegen.designs.record import Design, Record, Search, call
from tablegen.engine import Runner
from tablegen.engine.batch import Batch
from tablegen.errors import InputError, Problem
from tablegen.numerics import Ints

Scenario = Mapping[str, Any]


@dataclass(frozen=True)
class Rules:
    """What a design's record says about one scenario."""

    arms: float = 1
    ratio: float = 0
    """Of the second group to the first; 0 without one."""
    search: Search | None = None
    accuracy: float = 0
    far: float = np.nan
    """The end of the effect's range towards which the power rises."""


def computed(record: Record, scenarios: Sequence[Scenario], places: Sequence[str]) -> list[dict[str, Any]]:
    """A result row each, with None for a blank. An invalid scenario is an error that names its place."""
    rows: list[dict[str, Any]] = [{}] * len(scenarios)
    for positions, request in _requests(record, scenarios, places):
        for position, row in zip(positions, Runner().run(request).to_dict("records"), strict=True):
            rows[position] = plain_row(row)
    return rows


def attempted(record: Record, scenarios: Sequence[Scenario]) -> list[dict[str, Any]]:
    """The same, with an empty row for an invalid scenario."""

    def some(positions: Ints) -> list[dict[str, Any]]:
        return computed(record, [scenarios[position] for position in positions], [""] * len(positions))

    return where_valid(some, np.arange(len(scenarios)), {})


def rules(record: Record, scenarios: Sequence[Scenario], places: Sequence[str]) -> list[Rules]:
    found = [Rules()] * len(scenarios)
    if not isinstance(record, Design):
        return found
    for positions, request in _requests(record, scenarios, places):
        for part in request.parts():
            batch, groups = Batch(record, part.values), record.groups
            accuracy = call(batch.method.accuracy, part.values)
            ratio = batch(groups.ratio if groups.second else lambda: 0)
            far = batch(record.effect.far if record.effect and request.solved == record.effect.name else lambda: np.nan)
            for cell, arms, own, end in zip(part.cells, batch(groups.arms), ratio, far, strict=True):
                found[positions[cell]] = Rules(float(arms), float(own), batch.search, accuracy, float(end))
    return found


def _requests(record: Record, scenarios: Sequence[Scenario], places: Sequence[str]) -> list[tuple[list[int], Request]]:
    alike: dict[frozenset[str], list[int]] = defaultdict(list)
    for position, scenario in enumerate(scenarios):
        alike[frozenset(scenario)].append(position)
    return [(positions, _request(record, scenarios, positions, places)) for positions in alike.values()]


def _request(record: Record, scenarios: Sequence[Scenario], positions: list[int], places: Sequence[str]) -> Request:
    raw = {name: [scenarios[position][name] for position in positions] for name in scenarios[positions[0]]}
    try:
        return checked(record, raw, crossed=False)
    except InputError as error:
        if half := len(positions) // 2:  # find the first invalid one by halving
            _request(record, scenarios, positions[:half], places)
            _request(record, scenarios, positions[half:], places)
        raise InputError(*(Problem(problem.message, places[positions[0]]) for problem in error.problems)) from None
