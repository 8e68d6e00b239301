"""From a printed table to its cases: what each assumes, and what it claims."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Any

from tablegen import designs
from tablegen.config.mistakes import Mistake
from tablegen.config.parameters import CAPITAL_N
from tablegen.config.suggestions import unknown_parameter
from tablegen.core.design import Design
from tablegen.core.quantity import Value
from tablegen.errors import InputError, Problem
from tablegen.printed.body import Body, constant, known
from tablegen.printed.cases import Case, Options, Reading
from tablegen.printed.headers import LABELS, REMARK, key, label, meaning, unread_gloss
from tablegen.printed.notation import Notation, is_nothing
from tablegen.printed.outline import ACROSS, HeadedColumn, Outline, find_outline
from tablegen.printed.pairs import unpaired
from tablegen.printed.presets import Preset, fitting, inherited
from tablegen.printed.roles import Roles, column_names, roles, unknown_column
from tablegen.printed.sheets import Row, read_sheets

MOST_PROBLEMS = 10
MOST_LINES_LISTED = 12


def read_printed(content: bytes, name: str, options: Options) -> Reading:
    if options.across and not options.solve:
        raise InputError("--across needs --solve, to say what the body of the table holds.")
    if options.across and not any(meaning(options.across, design) for design in designs.names()):
        raise InputError(f"--across: no design has a parameter '{options.across}'.")
    reading, sheets = Reading(), [unpaired(sheet) for sheet in read_sheets(content, name) if sheet.rows]
    for sheet in sheets:
        # Among several sheets, one name does not make a header: a cover sheet may well have the word "design".
        if outline := find_outline(sheet, options.across, options.solve, fewest_names=min(len(sheets), 2)):
            _Reader(outline, options).read_into(reading)
        else:
            reading.account.append(f"{sheet.name}: not read, since it has no header.")
    if not reading.cases:
        top = f", and values of {options.across} across the top" if options.across else ""
        message = f"no printed figure was found. A table has rows under a header of names such as delta and n{top}."
        raise InputError(Problem(message, name))
    _check_constants(options, {case.design.name for case in reading.cases})
    return reading


def _check_constants(options: Options, used: set[str]) -> None:
    """A constant is for the designs that have it, and there must be one."""
    for name in options.constants:
        if label(name) != "design" and not any(meaning(name, design) in known(design) for design in used):
            raise InputError(unknown_parameter(f"{min(used)} parameter", name, known(min(used))))


class _Reader:
    def __init__(self, outline: Outline, options: Options) -> None:
        self.outline, self.options = outline, options
        entries = [cell for row in outline.body for cell in row.cells] + [column.over for column in outline.columns]
        self.cells = Body(Notation.of(entries, outline.sheet.separator))
        self.renamed: dict[str, None] = {}
        self.constants, self.names, self.roles = cache(self._constants), cache(self._names), cache(self._roles)

    def read_into(self, reading: Reading) -> None:
        problems, panels = dict[str, Problem](), self._panels()
        for row in self.outline.body:
            try:
                reading.cases += [case for panel in panels if (case := self._case(row, panel))]
            except Mistake as mistake:
                problems.setdefault(mistake.message, Problem(mistake.message, self.outline.place(row.line)))
            if len(problems) >= MOST_PROBLEMS:
                break
        if problems:
            raise InputError(*problems.values())
        reading.account += self._account()

    def _panels(self) -> list[tuple[HeadedColumn, ...]]:
        """The columns of each case in a row: the stub, a value across the top, and the results under that."""
        panels: list[tuple[HeadedColumn, ...]] = []
        stub = tuple(column for column in self.outline.columns if not column.over.text)
        for column in (column for column in self.outline.columns if column.over.text):
            own = panels[-1][len(stub) + 1 :] if panels else ()
            if not own or own[0].over != column.over or column.header in (other.header for other in own):
                panels.append((*stub, HeadedColumn(ACROSS, self.outline.across, column.over)))
            panels[-1] += (column,)
        return panels or [stub]

    def _account(self) -> Iterator[str]:
        outline, count = self.outline, len(self.outline.body)
        form = ", ".join(filter(None, [outline.sheet.form, str(self.cells.notation)]))
        rows = "1 row" if count == 1 else f"{count:,} rows"
        yield f"{outline.sheet.name}: {form}; the header is on line {outline.line}; {rows}."
        yield from (f"Not read, line {row.line}: {', '.join(row.texts)[:100]}" for row in outline.unread)
        yield from self.renamed
        yield from (f"{remark}: {_lines(lines)}." for remark, lines in self.cells.remarks.items())

    def _case(self, row: Row, panel: tuple[HeadedColumn, ...]) -> Case | None:
        labels = {
            name: self.cells.filled(row, column, name, repeats=True).text
            for column in panel
            if (name := label(column.header)) and name != REMARK
        }
        groups = [preset for preset in self.options.presets if preset.group == labels.get("group")]
        design = self._design(labels.get("design", ""), groups or self.options.presets)
        groups = groups or [preset for preset in self.options.presets if preset.design == design.name]
        columns = self._columns(row, panel, design)
        names = tuple(name for _, name in columns)
        solve = self.options.solve or labels.get("solved") or self._unknown(groups)
        role = self.roles(design.name, names, solve, self.options.solve_as_preset or not self.options.solve)
        # A table that says what each row solves for was written by a program, and its blanks are blanks.
        given, figures = self.cells.read(row, design.name, columns, role.results, repeats="solved" not in labels)
        given = self.constants(design.name) | given
        if not figures:
            return None
        preset = fitting(groups or self.options.presets, design, given)
        given = inherited(preset, design, given, {*figures, role.answer}) | given
        return Case(
            self.outline.sheet.name, row.line, design, role.answer, given, figures, preset.group, role.is_guessed
        )

    def _unknown(self, groups: Sequence[Preset]) -> str | None:
        return groups[0].answer if groups and self.options.solve_as_preset else None

    def _design(self, written: str, groups: Sequence[Preset]) -> Design[Any]:
        stated = [written, *(str(value) for name, value in self.options.constants.items() if label(name) == "design")]
        found = {_design_named(text) for text in stated if text} or {group.design for group in groups}
        if len(found) != 1:
            choice = f"may be {' or '.join(sorted(found))}" if found else "is not stated"
            raise Mistake(f"the design {choice}. Name it once: in a column design, or as design=NAME.")
        return designs.find(found.pop())

    def _columns(
        self, row: Row, panel: tuple[HeadedColumn, ...], design: Design[Any]
    ) -> list[tuple[HeadedColumn, str]]:
        """Those that hold a parameter or a result. One that the row's design lacks must be blank."""
        names = self.names(design.name, tuple(column.header for column in panel))
        for column, name in zip(panel, names, strict=True):
            if name is None and column.entry(row).text and not is_nothing(column.entry(row).text):
                raise self._in_header(unknown_column(column.header, design))
        return [(column, name) for column, name in zip(panel, names, strict=True) if name and name not in LABELS]

    def _constants(self, design: str) -> dict[str, Value]:
        if "N" in self.options.constants:
            raise InputError(CAPITAL_N)
        named = ((meaning(written, design), raw) for written, raw in self.options.constants.items())
        return {name: constant(design, name, raw) for name, raw in named if name and name in known(design)}

    def _names(self, design: str, headers: tuple[str, ...]) -> list[str | None]:
        try:
            names = column_names(headers, designs.find(design), self.constants(design))
        except Mistake as mistake:
            raise self._in_header(mistake.message) from None
        for header, name in zip(headers, names, strict=True):
            if name in self.constants(design):
                raise self._in_header(f"{name} is given twice: as a column and as a constant.")
            if name == REMARK:
                self.renamed[f"The column '{header}' is not read."] = None
            elif name not in (None, header):
                self.renamed[f"The column '{header}' is read as {name}.{_on_gloss(header, design)}"] = None
        return names

    def _roles(self, design: str, names: tuple[str, ...], solve: str | None, literally: bool) -> Roles:
        preset = (name for group in self.options.presets if group.design == design for name in group.constants)
        return roles(designs.find(design), names, {*self.constants(design), *preset}, solve, literally)

    def _in_header(self, message: str) -> InputError:
        return InputError(Problem(message, self.outline.place(self.outline.line)))


@lru_cache(maxsize=256)
def _design_named(text: str) -> str:
    name = next((name for name in designs.names() if key(name) == key(text)), None)
    if name is None:
        raise Mistake(designs.unknown_design(text[:60]))
    return name


def _on_gloss(header: str, design: str) -> str:
    gloss = unread_gloss(header, design)
    return f" Its '{gloss}' is not understood, and is taken for a unit or a remark." if gloss else ""


def _lines(numbers: Sequence[int]) -> str:
    distinct = list(dict.fromkeys(numbers))
    more = f" and {len(distinct) - MOST_LINES_LISTED:,} more" if len(distinct) > MOST_LINES_LISTED else ""
    return f"line{'s' if len(distinct) > 1 else ''} {', '.join(map(str, distinct[:MOST_LINES_LISTED]))}{more}"
