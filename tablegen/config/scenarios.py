"""Requests from a DataFrame with a scenario a row."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tablegen.config.parameters import read_request
from tablegen.config.request import Request
from tablegen.config.values import MOST_CELLS, Mistake
from tablegen.designs.record import Record
from tablegen.errors import InputError, Problem
from tablegen.numerics import Ints


def read_scenarios(record: Record, scenarios: pd.DataFrame) -> list[tuple[Ints, Request]]:
    """A request, and its rows' positions, for each pattern of blanks: a blank is a parameter left out."""
    if not 0 < len(scenarios) <= MOST_CELLS or scenarios.empty:
        raise InputError(f"there are {len(scenarios):,} scenarios. Allowed: 1 to {MOST_CELLS:,}, with columns.")
    if scenarios.columns.has_duplicates:
        raise InputError(f"the column {scenarios.columns[scenarios.columns.duplicated()][0]} is given twice.")
    requests, problems = [], []
    for positions in scenarios.isna().groupby(list(scenarios.columns), sort=False).indices.values():
        rows = scenarios.iloc[positions].dropna(axis="columns")
        mistakes: list[Mistake] = []
        request = read_request(record, _raw(rows), mistakes, crossed=False)
        for mistake in mistakes:
            row = next((step for step in mistake.path if isinstance(step, int)), None)
            problems.append(Problem(mistake.message, "" if row is None else f"row {rows.index[row]}"))
        if request:
            requests.append((np.asarray(positions), request))
    if problems:
        raise InputError(*problems)
    return requests


def _raw(rows: pd.DataFrame) -> dict[str, Any]:
    """A column that never changes is read once; but one column stays whole, to keep the count."""
    raw = {str(name): column.to_numpy() for name, column in rows.items()}
    constant = [name for name, values in raw.items() if _is_constant(values)]
    shortened = constant[1:] if len(constant) == len(raw) else constant
    return raw | {name: raw[name][:1] for name in shortened}


def _is_constant(values: NDArray[Any]) -> bool:
    if values.dtype == object:
        return all(value is values[0] for value in values)
    return bool((values == values[0]).all())
