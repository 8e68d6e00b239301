"""What given sizes achieve under other assumptions."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

from tablegen import designs
from tablegen.config.scenarios import read_scenarios
from tablegen.designs.record import Design
from tablegen.designs.vocabulary import ENROLMENT, parameters
from tablegen.engine import Runner
from tablegen.errors import InputError
from tablegen.numerics import Floats, Ints

T = TypeVar("T")


def achieved(design: str, rows: pd.DataFrame) -> Floats:
    """The power or width of result rows whose sizes or assumptions were edited; NaN where they make no valid study."""
    record = designs.find_design(design)
    known = parameters(record)
    second = known.get(record.groups.second or "")
    dropped = {record.target, *ENROLMENT, *(second.excludes if second else ())}
    dropped |= {name for name, parameter in known.items() if parameter.role == "size" and name != "n"}
    scenarios = rows[[name for name in known if name in rows and name not in dropped]].reset_index(drop=True)
    complete = np.flatnonzero(scenarios["n"].notna())
    found = np.full(len(rows), np.nan)
    found[complete] = where_valid(lambda some: _measured(record, scenarios.iloc[some]), complete, np.nan)
    return found


def where_valid(compute: Callable[[Ints], list[T]], positions: Ints, otherwise: T) -> list[T]:
    """A value for each position. One invalid scenario spoils a whole batch, so the valid ones are found by halving."""
    try:
        return compute(positions)
    except InputError:
        if len(positions) <= 1:
            return [otherwise] * len(positions)
    first, second = np.array_split(positions, 2)
    return where_valid(compute, first, otherwise) + where_valid(compute, second, otherwise)


def _measured(record: Design, scenarios: pd.DataFrame) -> list[float]:
    found = np.empty(len(scenarios))
    for positions, request in read_scenarios(record, scenarios):
        found[positions] = Runner().run(request)["achieved"]
    return found.tolist()
