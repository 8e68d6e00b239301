"""The config that ``tablegen init`` writes, from a design's example."""

from typing import Any

from tablegen.compose.reference import meaning
from tablegen.config.values import as_typed
from tablegen.designs.record import Design, Record
from tablegen.designs.vocabulary import parameters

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
  subjects:               # participants, animals or cages
  rationale:              # a sentence on why the effect, or the precision, matters
  source:                 # a sentence on where the assumptions come from
  prepared_by:
  approved_by:
"""
_TABLE = """
tables:
  - id: primary
    design: {design}
    grid:                 # a value or a list each; every combination is computed
"""
_WORTH_SEEING = ("sd", "alpha", "sides", "definition", "dropout")
_COMMENTS = {
    "power": "the target: 0.8 or 80%",
    "sides": "1 for a one-sided test, 2 for a two-sided one",
    "dropout": "the share of subjects who will be lost: 0.15 or 15%",
}
"""Where the parameter's meaning would only repeat its name."""


def starter(record: Record, file: str) -> str:
    known, grid = parameters(record), dict[str, Any](record.example)
    grid |= {name: known[name].default for name in _WORTH_SEEING if name in known and name not in grid}
    grid = {name: value for name, value in grid.items() if value is not None}
    chosen = ""
    if isinstance(record, Design):
        planned = grid[record.target]
        grid[record.target] = sorted({planned, *((0.8, 0.9) if record.target == "power" else (planned * 1.25,))})
        chosen = (
            f"    chosen: {{{record.target}: {as_typed(planned)}}}  # the planned scenario: one value from each list\n"
        )
    title = "Sample size justification" if chosen else "Statistical tables"
    lines = [
        f"      {name}: {as_typed(value)}".ljust(25) + f" # {_COMMENTS.get(name) or meaning(record, name)}\n"
        for name, value in grid.items()
    ]
    head = _HEAD.format(file=" ".join(file.split()), design=record.name, title=title)
    return head + (_STUDY if chosen else "") + _TABLE.format(design=record.name) + "".join(lines) + chosen
