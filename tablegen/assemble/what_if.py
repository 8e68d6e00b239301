"""What given sizes achieve under other assumptions."""

import numpy as np
import pandas as pd

from tablegen import designs
from tablegen.config.scenarios import read_scenarios
from tablegen.designs.record import Design
from tablegen.designs.vocabulary import ENROLMENT, parameters
from tablegen.engine import Runner
from tablegen.errors import InputError
from tablegen.numerics import Floats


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
    found[complete] = _measured(record, scenarios.iloc[complete])
    return found


def _measured(record: Design, scenarios: pd.DataFrame) -> Floats:
    found = np.full(len(scenarios), np.nan)
    try:
        for positions, request in read_scenarios(record, scenarios):
            found[positions] = Runner().run(request)["achieved"]
    except InputError:
        if len(scenarios) > 1:  # find the valid ones by halving
            half = len(scenarios) // 2
            return np.concatenate([_measured(record, scenarios.iloc[:half]), _measured(record, scenarios.iloc[half:])])
    return found
