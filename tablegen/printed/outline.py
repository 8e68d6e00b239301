"""Finding the table in a sheet: its header, its body, and the title and notes around them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from tablegen import designs
from tablegen.errors import InputError, Problem
from tablegen.printed.headers import REMARK, is_name, key, label, meaning, words
from tablegen.printed.notation import is_nothing, is_number
from tablegen.printed.sheets import BLANK, LONGEST_TITLE, Entry, Row, Sheet

DITTOS = ('"', "''", "〃", "同上", "”", "ditto")
ACROSS = -1
"""The position of the column that stands for the parameter across the top."""


@dataclass(frozen=True)
class HeadedColumn:
    position: int
    header: str
    over: Entry = BLANK
    """The value above it of the parameter across the top."""

    def entry(self, row: Row) -> Entry:
        return self.over if self.position == ACROSS else row.at(self.position)


@dataclass(frozen=True)
class Outline:
    sheet: Sheet
    line: int
    columns: tuple[HeadedColumn, ...]
    body: tuple[Row, ...]
    unread: tuple[Row, ...]
    """The title, notes, comments and repeated headers."""
    across: str
    """The header of the parameter across the top, which may say "(%)"."""

    def place(self, line: int) -> str:
        return f"{self.sheet.name}:{line}"


def find_outline(sheet: Sheet, across: str | None, solve: str | None, fewest_names: int) -> Outline | None:
    """None if no row is a header."""
    found = _header_across(sheet.rows, across, solve or "") if across else _header(sheet.rows, fewest_names)
    if found is None:
        return None
    first, last, columns = found
    header, rest = sheet.rows[first : last + 1], sheet.rows[last + 1 :]
    repeats = [row.texts for row in header]
    columns = _with_unheaded(columns, rest)
    read = [column for column in columns if label(column.header) not in (REMARK, "group")]
    rows = [row for row in rest if row.texts not in repeats and not _is_comment(row)]
    while rows and _is_note(rows[-1], read):
        rows.pop()
    lines = {row.line for row in (*header, *rows)}
    unread = tuple(row for row in sheet.rows if row.line not in lines)
    labels = (text for row in header for text in row.texts if across and "=" not in text and _same(text, across))
    outline = Outline(sheet, header[0].line, tuple(columns), tuple(rows), unread, next(labels, across or ""))
    _check_body(outline, read)
    return outline


def _is_comment(row: Row) -> bool:
    return row.texts[0].startswith("#") and not row.texts[0][1:].isdigit() and not any(map(is_number, row.texts[1:]))


def _header(rows: Sequence[Row], fewest_names: int) -> tuple[int, int, list[HeadedColumn]] | None:
    """The first row with the most names."""
    counts = [sum(map(is_name, row.texts)) for row in rows[:LONGEST_TITLE]]
    if max(counts) < fewest_names:
        return None
    at = counts.index(max(counts))
    return at, at, [HeadedColumn(position, cell.text) for position, cell in enumerate(rows[at].cells) if cell.text]


@cache
def _words_across(across: str) -> frozenset[str]:
    names = {design: meaning(across, design) for design in designs.names()}
    known = [words(design, name) for design, name in names.items() if name in designs.find(design).parameters]
    return frozenset(map(key, designs.names()) if "design" in names.values() else set().union(*known))


@lru_cache(maxsize=4096)
def _same(text: str, across: str) -> bool:
    return any(meaning(text, design) == meaning(across, design) is not None for design in designs.names())


def _value_across(cell: Entry, across: str) -> Entry:
    """A header such as 0.8 or "power = 0.8" as its value; a blank for any other."""
    name, _, value = cell.text.rpartition("=")
    value = value.strip()
    fits = (is_number(value) or key(value) in _words_across(across)) and (not name or _same(name.strip(), across))
    return Entry(value, cell.shown) if fits else BLANK


def _header_across(rows: Sequence[Row], across: str, solve: str) -> tuple[int, int, list[HeadedColumn]] | None:
    """A row of values, with the stub's names and those of the results in it or in a row next to it."""
    for at in range(min(len(rows), LONGEST_TITLE)):
        for block in (rows[at : at + 2], rows[at : at + 1]):
            if columns := _columns_across(block, across, solve):
                return at, at + len(block) - 1, columns
    return None


def _columns_across(block: Sequence[Row], across: str, solve: str) -> list[HeadedColumn]:
    valued = [row for row in block if any(_value_across(cell, across).text for cell in row.cells)]
    if len(valued) != 1 or not all(any(map(is_name, row.texts)) for row in block if row is not valued[0]):
        return []
    columns, over = list[HeadedColumn](), BLANK
    for position in range(max(len(row.cells) for row in block)):
        value = _value_across(valued[0].at(position), across)
        cells = [row.at(position).text for row in block if not (value.text and row is valued[0])]
        names = [text.split("\\")[0].strip() for text in cells if text and not _same(text, across)]
        above = block[0] is not valued[0] and names
        if value.text and above and not _same(names[0], solve):
            return []  # the second row is already the body
        over = value if value.text or valued[0].at(position).text else over
        if names or value.text:
            columns.append(HeadedColumn(position, names[-1] if names else solve, over))
    stub = [column.header for column in columns if not column.over.text]
    return columns if any(map(is_name, stub)) and len(stub) < len(columns) else []


def _with_unheaded(columns: list[HeadedColumn], rows: Sequence[Row]) -> list[HeadedColumn]:
    """A first column with no header that numbers the rows, as R and pandas write it, is a remark."""
    numbers = [int(text) for row in rows if (text := row.at(0).text).isdecimal() and len(text) < 9]
    consecutive = any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))
    return [HeadedColumn(0, "#"), *columns] if columns[0].position > 0 and numbers and consecutive else columns


def _is_note(row: Row, read: Sequence[HeadedColumn]) -> bool:
    """Words where a case would have figures. A comma may have split them, and cut off a year."""
    first = row.texts[0]
    if is_number(first) or is_nothing(first) or first in DITTOS or _has_stub_word(row, read):
        return False
    if len(read) > 1 and all(re.fullmatch(r"\S*\d\S*", row.at(column.position).text) for column in read):
        return False  # a mistyped case, such as l.0 for 1.0
    figures = sum(is_number(row.at(column.position).text) for column in read)
    is_sentence = any(map(str.isalpha, first)) and (":" in first or first.count(" ") > 1)
    return not figures or (figures == 1 and is_sentence)


def _check_body(outline: Outline, read: Sequence[HeadedColumn]) -> None:
    for row in outline.unread:
        if row.line < outline.line and sum(map(is_number, row.texts)) > 1 and not row.texts[0].startswith("#"):
            message = f"figures stand above the header, which is on line {outline.line}. Keep one table to a file or "
            raise InputError(
                Problem(message + "sheet; for values across the top, use --across.", outline.place(row.line))
            )
    headed = {column.position for column in outline.columns}
    for row in outline.body:
        if not any(map(is_number, row.texts)) and _is_note(row, read):
            message = f"'{row.texts[0][:60]}' stands inside the table. If it changes a setting, give that a column; "
            raise InputError(Problem(message + "if not, start it with #.", outline.place(row.line)))
        for position, cell in enumerate(row.cells):
            if cell.text and position not in headed:
                comma = outline.sheet.separator == "," and position > max(headed)
                hint = " Between commas, a decimal takes a point and thousands no separator." if comma else ""
                message = f"'{cell.text[:60]}' stands in column {position + 1}, which has no header.{hint}"
                raise InputError(Problem(message, outline.place(row.line)))


def _has_stub_word(row: Row, read: Sequence[HeadedColumn]) -> bool:
    """A value such as "two-sided", which may have a line of its own above the rows that it holds for."""
    return any(key(row.at(column.position).text) in _words_across(column.header) for column in read)
