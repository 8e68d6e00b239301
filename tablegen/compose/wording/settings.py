"""Reading a result's rows: one of them, their distinct cases, and what they have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from tablegen import designs
from tablegen.designs.vocabulary import parameters
from tablegen.model import Result
from tablegen.text import Catalogue

_QUIET_DEFAULTS = {"dropout": 0, "multiple_of": 1, "method": "exact"}


def blank(value: Any) -> bool:
    return pd.isna(value) is True


def plain_row(row: Mapping[Any, Any]) -> dict[str, Any]:
    """With None for a blank, whichever kind its column has."""
    return {str(name): None if blank(value) else value for name, value in row.items()}


def row_of(result: Result, position: int) -> dict[str, Any]:
    return plain_row({name: column.iloc[position] for name, column in result.rows.items()})


def cases(result: Result, text: Catalogue) -> list[dict[str, Any]]:
    """The distinct situations among a result's rows that the catalogue's conditions can tell apart."""
    follows = parameters(designs.find(result.design)).keys() - {*result.inputs, result.solved}
    named = text.conditions - follows  # so that n2=* asks whether the user fixed n2
    rows = result.rows[[name for name in result.rows if name in named]].drop_duplicates()
    return [plain_row(row) for row in rows.to_dict("records")]


def constants(result: Result) -> dict[str, Any]:
    """The inputs that are the same in every row, without the defaults that go without saying."""
    first = row_of(result, 0)
    return {
        name: first[name]
        for name in result.inputs
        if first[name] is not None
        and first[name] is not False
        and first[name] != _QUIET_DEFAULTS.get(name)
        and result.rows[name].nunique(dropna=False) == 1
    }


def shared_constants(results: Sequence[Result]) -> dict[str, Any]:
    """Those that hold for every column group. The others belong to their own group's note."""
    each = [constants(result) for result in results]
    return {name: value for name, value in each[0].items() if all(own.get(name) == value for own in each)}
