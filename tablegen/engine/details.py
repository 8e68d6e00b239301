"""Asking a design for the details of one solved cell."""

import numpy as np
import pandas as pd

from tablegen.core import names
from tablegen.core.cells import Cells
from tablegen.core.details import Plot
from tablegen.core.result import Result
from tablegen.errors import InputError
from tablegen.text import catalogue


def detail_tables(result: Result, row: int) -> dict[str, pd.DataFrame]:
    """By the name of their details. A row without an answer has none."""
    if not (result.design.details and result.has_answer[row]):
        return {}
    cell = solved_cell(result, row)
    found = [(each, cell.ask(each.table)) for each in result.design.details]
    frames = {each.name: each.frame(columns) for each, columns in found if columns}
    return {name: frame for name, frame in frames.items() if not frame.empty}


def detail_plots(result: Result, row: int) -> dict[str, tuple[Plot, ...]]:
    """By the name of their details. The row has an answer."""
    return {each.name: tuple(solved_cell(result, row).ask(each.plots)) for each in result.design.details}


def details_alone(result: Result) -> dict[str, pd.DataFrame]:
    """The tables of a result of one row, or an error that says why it has none."""
    name = result.design.name
    if not result.design.details:
        raise InputError(f"the design {name} has no details: its row says all that is computed.")
    if not result.has_answer[0]:
        why = catalogue().plain(f"note.{result.row()[names.NOTE]}")
        raise InputError(f"the scenario has no answer, and so no details. {why}")
    if not (tables := detail_tables(result, 0)):
        text = catalogue()
        keys = (f"details.{each.name}.absent" for each in result.design.details)
        reasons = [text.plain(key) for key in keys if key in text]
        raise InputError(" ".join([f"this scenario of {name} has no table of details.", *reasons]))
    return tables


def solved_cell(result: Result, row: int) -> Cells:
    """The cell as it was asked for, with every number that its row holds."""
    one = result.take(np.array([row]))
    [(_, cell)] = one.request.parts()
    design = result.design
    numbers = {str(name): one.numbers(str(name)) for name in one.rows if not design.quantities[str(name)].is_category}
    left_out = {name for name in numbers if name in design.inputs and np.isnan(numbers[name][0])}
    return cell.given({name: value for name, value in numbers.items() if name not in left_out})
