"""The config that ``tablegen init`` writes, from a design's example."""

from typing import Any

from tablegen.compose.reference import meaning
from tablegen.config.values import as_typed
from tablegen.core import names
from tablegen.core.design import Design
from tablegen.core.quantity import Unit

_HEAD = """\
# Build with: tablegen build {file} --format pdf,docx
# The design's parameters: tablegen designs {design}
title: {title}
version: "1.0"
language: en              # or ja
"""
_STUDY = """
study:                    # what you leave empty is a visible blank in the text
  protocol:               # its number
  outcome:                # as in: the change in systolic blood pressure at week 12
  unit:                   # as in: mmHg
{time_unit}  subjects:               # participants, animals or cages
  rationale:              # a sentence on why the effect, or the precision, matters
  source:                 # a sentence on where the assumptions come from
  prepared_by:
  approved_by:
"""
_TIME_UNIT = "  time_unit:              # days, weeks, months or years\n"
_TABLE = """
tables:
  - id: primary
    design: {design}
    grid:                 # a value or a list each; every combination is computed
"""
_COMMENTS = {
    names.POWER: "the target: 0.8 or 80%",
    names.SIDES: "1 for a one-sided test, 2 for a two-sided one",
    names.DROPOUT: "the share of subjects who will be lost: 0.15 or 15%",
}
"""These stand where the parameter's meaning would only repeat its name."""


def starter(design: Design[Any], file: str) -> str:
    grid = dict(design.example)
    grid |= {
        name: quantity.default
        for name, quantity in design.inputs.items()
        if quantity.suggested and quantity.default is not None and name not in grid
    }
    title, study, chosen = "Statistical tables", "", ""
    if not design.is_lookup:
        planned = grid[design.target]
        grid[design.target] = sorted({planned, *((0.8, 0.9) if design.target == names.POWER else (planned * 1.25,))})
        has_times = any(design.quantities[name].unit is Unit.TIME for name in grid)
        title, study = "Sample size justification", _STUDY.format(time_unit=_TIME_UNIT if has_times else "")
        chosen = (
            f"    chosen: {{{design.target}: {as_typed(planned)}}}  # the planned scenario: one value from each list\n"
        )
    lines = [
        f"      {name}: {as_typed(value)}".ljust(25) + f" # {_COMMENTS.get(name) or meaning(design, name)}\n"
        for name, value in grid.items()
    ]
    head = _HEAD.format(file=" ".join(file.split()), design=design.name, title=title)
    return head + study + _TABLE.format(design=design.name) + "".join(lines) + chosen
