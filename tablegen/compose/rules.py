"""Asking a design's record about results that are already computed."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from tablegen import designs
from tablegen.compose.wording.settings import blank
from tablegen.config.request import Request
from tablegen.designs.record import ACCURACY, Design, Rule, call
from tablegen.designs.vocabulary import parameters
from tablegen.model import Result
from tablegen.numerics import Floats


def null_effect(result: Result) -> Floats:
    """For each row, the effect's value on the edge of the null hypothesis."""
    effect = designs.find_design(result.design).effect
    assert effect
    return _by_row(result, lambda _: effect.null)


def safe_side(result: Result, name: str) -> Floats:
    """For a solved effect, ±1 away from the null hypothesis, where a rounded value keeps its power; otherwise 0."""
    record = designs.find(result.design)
    if isinstance(record, Design) and record.effect and record.effect.name == name:
        return np.asarray(np.nan_to_num(np.sign(result.rows[name].to_numpy(dtype=float) - null_effect(result))))
    return np.zeros(len(result.rows))


def accuracy(result: Result) -> float:
    """The loosest promise that any of the rows is under."""
    record = designs.find(result.design)
    if not isinstance(record, Design):
        return ACCURACY
    categories = [name for name in result.axes if parameters(record)[name].is_category]
    kinds = result.rows.drop_duplicates(categories) if categories else result.rows.iloc[:1]
    return float(_by_row(replace(result, rows=kinds), lambda values: record.methods[values["method"]].accuracy).max())


def _by_row(result: Result, rule_of: Callable[[dict[str, Any]], Rule]) -> Floats:
    record, rows = designs.find(result.design), result.rows
    written: dict[str, Any] = {
        name: tuple(None if blank(value) else value for value in rows[name].tolist())
        if parameter.is_category
        else rows[name].to_numpy(dtype=float)
        for name, parameter in parameters(record).items()
        if name in result.inputs and rows[name].notna().any()
    }
    found = np.empty(len(rows))
    for part in Request(record, written, result.solved, crossed=False).parts():
        found[part.cells] = call(rule_of(part.values), part.values)
    return found
