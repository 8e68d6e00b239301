"""Columns that hold two counts, as ``3/13`` under ``r1/n1``."""

import re
from dataclasses import replace

from tablegen.printed.headers import is_name
from tablegen.printed.sheets import BLANK, LONGEST_TITLE, Entry, Row, Sheet

_NAMES = re.compile(r"(?:≤|<=)? ?([^/]+?) ?/ ?([^/]+)")
_COUNTS = re.compile(r"(?:≤|<=)? ?(\d+) ?/ ?(\d+)")


def unpaired(sheet: Sheet) -> Sheet:
    """With each such column as two."""
    headed = {at for row in sheet.rows[:LONGEST_TITLE] for at, cell in enumerate(row.cells) if _two_names(cell.text)}
    paired = {at for at in headed if any(_COUNTS.fullmatch(row.at(at).text) for row in sheet.rows)}
    if not paired:
        return sheet

    def split(row: Row) -> Row:
        pieces = (_halves(cell) if at in paired else (cell,) for at, cell in enumerate(row.cells))
        return Row(row.line, tuple(cell for piece in pieces for cell in piece))

    return replace(sheet, rows=tuple(map(split, sheet.rows)))


def _two_names(text: str) -> re.Match[str] | None:
    found = _NAMES.fullmatch(text) if len(text) < 80 else None
    return found if found and not is_name(text) and all(map(is_name, found.groups())) else None


def _halves(cell: Entry) -> tuple[Entry, Entry]:
    found = _COUNTS.fullmatch(cell.text) or _two_names(cell.text)
    return (Entry(found[1]), Entry(found[2])) if found else (cell, BLANK)
