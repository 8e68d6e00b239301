"""Recomputing a table that someone typed in, with a verdict on each cell."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from tablegen.config.files import LARGEST_ATTACHMENT, read_bytes
from tablegen.config.values import as_typed
from tablegen.core import names
from tablegen.core.quantity import Kind
from tablegen.errors import InputError, Problem, unknown
from tablegen.printed.cases import Options
from tablegen.printed.presets import Preset, presets
from tablegen.printed.reader import read_printed
from tablegen.review.audit.evidence import Evidence, gather
from tablegen.review.audit.premises import mark_premises
from tablegen.review.audit.verdicts import verdicts

FINDINGS = ("column", "printed", "computed", "difference", "achieved", "verdict", "note")


def audited(printed: str | Path | pd.DataFrame, options: Options) -> pd.DataFrame:
    """One row for each printed cell, with its ``verdict``. ``attrs["reading"]`` says how the file was read."""
    if isinstance(printed, pd.DataFrame):
        content, name = printed.to_csv(index=any(printed.index.names)).encode(), "table"
    else:
        content, name = read_bytes(Path(printed), LARGEST_ATTACHMENT), str(printed)
    reading = read_printed(content, name, options)
    by_design = defaultdict(list)
    for case in reading.cases:
        by_design[case.design.name].append(case)
    gathered = {design: iter(gather(cases[0].design, cases)) for design, cases in by_design.items()}
    evidence = [next(gathered[case.design.name]) for case in reading.cases]
    _check_percentages(evidence)
    mark_premises(evidence)
    cells = _frame(evidence)
    cells.attrs["reading"] = [*reading.account, *_assumptions(evidence)]
    return cells


def table_presets(like: str | Path | None) -> list[Preset]:
    """The column groups of ``CONFIG#ID``. A config of one table needs no id."""
    if like is None:
        return []
    from tablegen.config.loader import load

    config, _, name = (str(like), "", "") if Path(like).is_file() or "#" not in str(like) else str(like).rpartition("#")
    grids = {table.grid.id: table.grid for table in load(config).tables}
    if not name and len(grids) != 1:
        raise InputError(Problem(f"name one table, as in {config}#ID. Allowed: {', '.join(grids) or 'none'}.", config))
    if name and name not in grids:
        raise InputError(Problem(unknown("table", name, grids), config))
    return presets(grids[name] if name else next(iter(grids.values())))


def _check_percentages(evidence: Sequence[Evidence]) -> None:
    """A column in percent without the sign would be wrong in every cell, for one cause."""
    columns = defaultdict(list)
    for each in evidence:
        for name, figure in each.case.figures.items():
            computed = each.computed(name)
            hundredfold = computed <= 1 < figure.value and "%" not in figure.text and figure.agrees(100 * computed)
            columns[name].append(hundredfold)
    for name, hundredfolds in columns.items():
        if 2 * sum(hundredfolds) > len(hundredfolds):
            message = f"{name} seems to be in percent. Head the column '{name} (%)', or write the percent signs."
            raise InputError(Problem(message, evidence[0].case.sheet))


def _frame(evidence: Sequence[Evidence]) -> pd.DataFrame:
    rows = [row for each in evidence for row in _rows(each)]
    inputs = dict.fromkeys(name for each in evidence for name in _given(each))
    sheets = ["sheet"] if len({each.case.sheet for each in evidence}) > 1 else []
    cells = pd.DataFrame(rows, columns=[*sheets, "line", "design", *inputs, *FINDINGS])
    designs = {each.case.design for each in evidence}
    whole = {name for design in designs for name, quantity in design.parameters.items() if quantity.kind is Kind.WHOLE}
    return cells.astype(dict.fromkeys(whole.intersection(inputs), "Int64") | {names.ACHIEVED: float})


def _given(evidence: Evidence) -> Mapping[str, Any]:
    """A size that is given in another form is listed as n too. A parameter gives way to a finding of its name."""
    given = {f"given_{name}" if name in FINDINGS else name: value for name, value in evidence.case.given.items()}
    has_form = not given.keys().isdisjoint(evidence.case.design.sizes.forms)
    return {**given, names.N: evidence.row[names.N]} if has_form else given


def _rows(evidence: Evidence) -> Iterator[dict[str, Any]]:
    case = evidence.case
    for name, (verdict, note) in verdicts(evidence):
        figure, computed = case.figures[name], evidence.computed(name)
        achieved = evidence.as_printed.get(names.ACHIEVED)
        found = name, figure.text, computed, figure.value - computed, achieved, verdict, note
        place = {"sheet": case.sheet, "line": case.line, "design": case.design.name}
        yield {**place, **_given(evidence), **dict(zip(FINDINGS, found, strict=True))}


def _assumptions(evidence: Sequence[Evidence]) -> Iterator[str]:
    """For each design and unknown: what is checked, what is given, and every default."""
    kinds = defaultdict(list)
    for each in evidence:
        kinds[each.case.design.name, each.case.answer].append(each)
    for (design, solved), found in kinds.items():
        checked = dict.fromkeys(name for each in found for name in each.case.figures)
        yield f"{design}, solved for {solved}; checked: {', '.join(checked)}."
        yield f"  Given: {_settings([each.case.given for each in found])}."
        yield f"  Defaults: {_settings([_defaults(each) for each in found]) or 'none'}."


def _defaults(evidence: Evidence) -> dict[str, Any]:
    case, row = evidence.case, evidence.row
    settled = case.design.stated({*case.given, case.answer}) | {group.name for group in case.design.sizes.groups}
    settled |= {output.name for output in case.design.outputs}
    return {name: row[name] for name in case.design.inputs if name not in settled and row.get(name) is not None}


def _settings(scenarios: Sequence[Mapping[str, Any]]) -> str:
    values = defaultdict[str, dict[Any, None]](dict)
    for scenario in scenarios:
        for name, value in scenario.items():
            values[name][value] = None
    return "; ".join(
        f"{name} {', '.join(map(as_typed, seen))}" if len(seen) <= 4 else f"{name} ({len(seen):,} values)"
        for name, seen in values.items()
    )
