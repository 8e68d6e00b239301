"""From a printed table to its cases: what each assumes, and what it claims."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tablegen import designs
from tablegen.config.tree import parse
from tablegen.config.values import Mistake, read_value
from tablegen.designs.record import Parameter, Record, Value
from tablegen.designs.vocabulary import parameters, whole_columns
from tablegen.errors import InputError, Problem, unknown
from tablegen.printed.cases import Case, Options, Reading
from tablegen.printed.figures import Figure, Notation, is_nothing, is_number
from tablegen.printed.headers import REMARK, key, meaning, words
from tablegen.printed.layout import DITTOS, Column, Layout, find_layout
from tablegen.printed.presets import Preset, fitting
from tablegen.printed.roles import LABELS, Roles, column_names, roles, unknown_column
from tablegen.printed.sheets import BLANK, Entry, Row, read_sheets

MOST_PROBLEMS = 10


def read_printed(content: bytes, name: str, options: Options) -> Reading:
    if options.across and not options.solve:
        raise InputError("--across needs --solve, to say what the body of the table holds.")
    if options.across and not any(meaning(options.across, design) for design in designs.names()):
        raise InputError(f"--across: no design has a parameter '{options.across}'.")
    reading = Reading()
    for sheet in read_sheets(content, name):
        if layout := find_layout(sheet, options.across, options.solve):
            _Reader(layout, options).read_into(reading)
        elif sheet.rows:
            reading.account.append(f"{sheet.name}: not read, since it has no header.")
    if not reading.cases:
        top = f" and values of {options.across} across the top" if options.across else ""
        message = f"no printed figure was found. A table needs a header with names such as delta and n{top}, and rows."
        raise InputError(Problem(message, name))
    return reading


def lines(numbers: Sequence[int]) -> str:
    distinct = list(dict.fromkeys(numbers))
    more = f" and {len(distinct) - 12:,} more" * (len(distinct) > 12)
    return f"line{'s' * (len(distinct) > 1)} {', '.join(map(str, distinct[:12]))}{more}"


class _Reader:
    def __init__(self, layout: Layout, options: Options) -> None:
        self.layout, self.options = layout, options
        read = [row.at(column.position) for row in layout.body for column in layout.columns]
        self.notation = Notation.of([*read, *(column.over for column in layout.columns)], layout.sheet.separator)
        stub = [column for column in layout.columns if not column.over.text]
        overs = dict.fromkeys(column.over for column in layout.columns if column.over.text)
        self.panels = [[*stub, *(c for c in layout.columns if c.over == over)] for over in overs] or [stub]
        self.above: dict[int, Entry] = {}
        self.remarks: dict[str, list[int]] = defaultdict(list)
        self.facts: dict[str, None] = {}
        self.used: set[str] = set()
        self.cache: dict[tuple[Any, ...], Any] = {}

    def read_into(self, reading: Reading) -> None:
        layout, problems, cases = self.layout, dict[str, Problem](), list[Case]()
        for row in layout.body:
            try:
                cases += [case for panel in self.panels if (case := self._case(row, panel))]
            except Mistake as mistake:
                problems.setdefault(mistake.message, Problem(mistake.message, layout.place(row.line)))
            if len(problems) >= MOST_PROBLEMS:
                break
        if problems:
            raise InputError(*problems.values())
        if cases:
            self._check_all_used(cases[0].record)
        reading.cases += cases
        reading.account += self._account()

    def _account(self) -> Iterator[str]:
        layout = self.layout
        form = ", ".join(filter(None, [layout.sheet.form, str(self.notation)]))
        yield f"{layout.sheet.name}: {form}; the header is on line {layout.line}; {len(layout.body):,} rows."
        yield from (f"Not read, line {row.line}: {', '.join(row.texts)[:100]}" for row in layout.unread)
        yield from self.facts
        yield from (f"{remark}: {lines(numbers)}." for remark, numbers in self.remarks.items())

    def _check_all_used(self, record: Record) -> None:
        """A name that none of the table's designs has is a mistake."""
        for name in self.options.constants:
            if name not in self.used and key(name) != "design":
                raise InputError(unknown(f"{record.name} parameter", name, parameters(record)))

    def _once(self, function: Any, *values: Any) -> Any:
        """Most cells repeat another."""
        if (function, values) not in self.cache:
            self.cache[function, values] = function(*values)
        return self.cache[function, values]

    def _case(self, row: Row, panel: list[Column]) -> Case | None:
        over = next((column.over for column in panel if column.over.text), BLANK)
        if over.text:
            panel = [Column(-1, str(self.options.across), over), *panel]
        entries = [row.at(column.position) if column.position >= 0 else over for column in panel]
        record = self._record(row, panel, entries)
        constants = self._once(self._constants, record.name)
        names = self._once(self._names, record.name, tuple(column.header for column in panel))
        typed = {name: entry for name, entry in zip(names, entries, strict=True) if name}
        groups = [preset for preset in self.options.presets if preset.design == record.name]
        groups = [group for group in groups if group.group == typed.get("group", BLANK).text] or groups
        solve = self.options.solve or typed.get("solved", BLANK).text or None
        if self.options.solve_as_preset and groups and groups[0].solved in (*names, "n" * ("total" in names)):
            solve = groups[0].solved
        role = self._once(self._roles, record.name, tuple(filter(None, names)), solve)
        given, figures = self._cells(row, record, role, list(zip(panel, names, entries, strict=True)))
        if not figures:
            self.remarks["No figure to check"].append(row.line)
            return None
        given = constants | given
        preset = fitting(groups or self.options.presets, record, given)
        given = self._inherited(record, preset, role, given, figures) | given
        return Case(self.layout.sheet.name, row.line, record, role.solved, given, figures, preset.group)

    def _record(self, row: Row, panel: Sequence[Column], entries: Sequence[Entry]) -> Record:
        stated = [str(value) for name, value in self.options.constants.items() if key(name) == "design"]
        presets = self.options.presets
        for column, entry in zip(panel, entries, strict=True):
            name = meaning(column.header, designs.names()[0])
            if name == "design":
                if not entry.text or entry.text in DITTOS:
                    entry = self._repeated("design", column, row)
                if entry.text != self.above.get(column.position, entry).text:
                    self.above = {}
                self.above[column.position] = entry
                stated += [entry.text] * bool(entry.text)
            elif name == "group":
                presets = [preset for preset in presets if preset.group == entry.text] or presets
        found = {self._once(_design, text) for text in stated} or {preset.design for preset in presets}
        if len(found) != 1:
            choice = f"may be {' or '.join(sorted(found))}" if found else "is not stated"
            raise Mistake(f"the design {choice}. Name it once: in a column design, or as design=NAME.")
        return designs.find(found.pop())

    def _constants(self, design: str) -> dict[str, Value]:
        known, found = parameters(designs.find(design)), dict[str, Value]()
        for written, raw in self.options.constants.items():
            name = meaning(written, design)
            if written == "N":
                raise InputError("N is the total, which is a result. Write n for the size of one group.")
            if name in known:
                self.used.add(written)
                try:
                    found[name] = read_value(known[name], _word(design, name, raw))
                except Mistake as mistake:
                    raise InputError(f"{name}: {mistake.message} A constant takes one value.") from None
        return found

    def _names(self, design: str, headers: tuple[str, ...]) -> list[str | None]:
        constants = self._once(self._constants, design)
        try:
            names = column_names(headers, designs.find(design), constants)
        except Mistake as mistake:
            raise InputError(Problem(mistake.message, self.layout.place(self.layout.line))) from None
        if twice := [name for name in names if name in constants]:
            message = f"{twice[0]} is given twice: as a column and as a constant."
            raise InputError(Problem(message, self.layout.place(self.layout.line)))
        for header, name in zip(headers, names, strict=True):
            if name not in (None, header) or name == REMARK:
                self.facts[f"The column '{header}' is " + ("not read." if name == REMARK else f"read as {name}.")] = (
                    None
                )
        return names

    def _roles(self, design: str, names: tuple[str, ...], solve: str | None) -> Roles:
        inherited = (name for preset in self.options.presets if preset.design == design for name in preset.constants)
        return roles(designs.find(design), names, {*self._once(self._constants, design), *inherited}, solve)

    def _cells(
        self, row: Row, record: Record, role: Roles, cells: Sequence[tuple[Column, str | None, Entry]]
    ) -> tuple[dict[str, Value], dict[str, Figure]]:
        given, figures = dict[str, Value](), dict[str, Figure]()
        written = {name for _, name, entry in cells if entry.text}
        for column, name, entry in cells:
            if name is None and entry.text and not is_nothing(entry.text):
                raise InputError(Problem(unknown_column(column.header, record), self.layout.place(self.layout.line)))
            if name is None or name in LABELS:
                continue
            if entry.text in DITTOS or (not entry.text and name not in role.results):
                repeats = entry.text or self._blank_repeats(row, column, record, name, written)
                entry = self._repeated(name, column, row) if repeats else BLANK
            self.above[column.position] = entry
            if not entry.text or is_nothing(entry.text):
                if name in role.results and len(role.results) > 1:
                    self.remarks[f"No {name} is printed"].append(row.line)
                continue
            try:
                if name in role.results:
                    figures[name] = self.notation.figure(entry, self._is_whole(record, name), "%" in column.header)
                else:
                    given[name] = self._once(self._value, record.name, name, entry, "%" in column.header)
            except Mistake as mistake:
                raise Mistake(f"{name}: {mistake.message}") from None
        return given, figures

    def _is_whole(self, record: Record, name: str) -> bool:
        return name in self._once(_whole_columns, record.name)

    def _blank_repeats(self, row: Row, column: Column, record: Record, name: str, written: set[str | None]) -> bool:
        """In a stub it does. After a written cell, it leaves out a parameter that can be left out."""
        known = parameters(record)
        if "solved" in written or not self.above.get(column.position, BLANK).text:
            return False
        parameter = known[name]
        if any(name in known[other].excludes or other in parameter.excludes for other in known if other in written):
            return False
        needed = parameter.required or parameter.role != "setting" or parameter.default is not None
        if needed or not any(cell.text for cell in row.cells[: column.position]):
            return True
        self.remarks[f"A blank {name} is left out"].append(row.line)
        return False

    def _repeated(self, name: str, column: Column, row: Row) -> Entry:
        self.remarks[f"A blank {name} repeats the one above"].append(row.line)
        return self.above.get(column.position, BLANK)

    def _value(self, design: str, name: str, entry: Entry, percent: bool) -> Value:
        parameter = parameters(designs.find(design))[name]
        if parameter.kind in ("list", "matrix") and any(map(str.isdigit, entry.text)):
            return read_value(parameter, self._listed(parameter, entry.text))
        text = self.notation.value(entry, parameter.kind == "whole", percent and parameter.kind == "share")
        return read_value(parameter, _word(design, name, text))

    def _listed(self, parameter: Parameter, text: str) -> Any:
        """``(0, 1, 2)``, ``0 1 2`` or ``0; 0,5; 1``; for a matrix, such rows in brackets."""
        if parameter.kind == "matrix":
            return parse(text.replace("(", "[").replace(")", "]"), parameter.name).data
        inside = text.strip("()[] ")
        items = re.split(r" ?; ?|, | " if re.search("[; ]", inside) else ",", inside)
        return [self.notation.value(Entry(item), False, False) for item in items]

    def _inherited(
        self, record: Record, preset: Preset, role: Roles, given: Mapping[str, Value], figures: Mapping[str, Figure]
    ) -> dict[str, Value]:
        known = parameters(record)
        stated = {*given, *figures, role.solved, *(other for name in given for other in known[name].excludes)}
        if lacking := [name for name in preset.axes if name not in stated]:
            raise Mistake(f"the config's table has several values of {' and '.join(lacking)}. State which is meant.")
        kept = (name for name in preset.constants if name not in stated and not given.keys() & known[name].excludes)
        return {name: preset.constants[name] for name in kept}


def _whole_columns(design: str) -> set[str]:
    return whole_columns(designs.find(design))


def _design(text: str) -> str:
    name = next((name for name in designs.names() if key(name) == key(text)), None)
    if name is None:
        raise Mistake(unknown("design", text[:60], designs.names()))
    return name


def _word(design: str, name: str, raw: Any) -> Any:
    return words(design, name).get(key(raw), raw) if isinstance(raw, str) and not is_number(raw) else raw
