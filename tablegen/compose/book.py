"""The order of a document: a handbook's chapters, or a protocol attachment's sections."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from tablegen.compose import methods
from tablegen.compose.errata import differences
from tablegen.compose.figures import figure
from tablegen.compose.prose import prose
from tablegen.compose.protocol import sections as protocol
from tablegen.compose.protocol.sensitivity import curve, sensitivity
from tablegen.compose.protocol.statement import Study, answered, statement
from tablegen.compose.tables.arrangement import Arrangement, positions, title
from tablegen.config.spec import FigureSpec, Grid, Spec, TableSpec
from tablegen.model import Block, Build, Heading, Paragraph, Result
from tablegen.text import catalogue


class Book:
    def __init__(self, spec: Spec, build: Build) -> None:
        self.spec, self.build = spec, build
        self.text = catalogue(spec.keys.get("language", "en"))
        self.study = Study(spec.keys.get("study", {}), self.text)
        self.has_choice = any(table.chosen for table in spec.tables)
        self.is_attachment = self.has_choice and not spec.keys.get("chapters")
        self._tables, self._figures = 0, count(1)
        self._explained: set[str] = set()
        self._examples: dict[str, Paragraph] = {}

    def blocks(self) -> tuple[Block, ...]:
        return tuple(_numbered(self._attachment() if self.is_attachment else self._handbook()))

    def results(self, grid: Grid) -> list[Result]:
        return [result for result in self.build.results if result.table == grid.id]

    def _handbook(self) -> Iterator[Block]:
        text = self.text
        for chapter in self.spec.keys.get("chapters", []):
            yield Heading(chapter["title"])
            yield from prose(chapter.get("text", ""))
            if "file" in chapter:
                yield from prose(self.spec.folder.text(chapter["file"]))
            yield from self._contents(chapter)
        if loose := list(self._contents({})):
            yield from (Heading(text("book.tables")), *loose)
        if remaining := [design for design in self._designs() if design not in self._explained]:
            yield Heading(text("book.methods"))
        for design in remaining:
            yield from self._explanation(design)
        yield from self._closing()

    def _attachment(self) -> Iterator[Block]:
        yield from protocol.identification(self.study, self.spec.keys.get("amendment", {}))
        yield Heading(self.text("protocol.justification"))
        yield from self._contents({})
        yield Heading(self.text("book.methods"))
        for design in self._designs():
            if len(self._designs()) > 1:
                yield Heading(self.text(f"design.{design}.title"), 3)
            yield from methods.method(design, self.build.results, self.text)
        yield from self._closing()

    def _closing(self) -> Iterator[Block]:
        text, cited = self.text, methods.references(self.build.results, self.text)
        edition = text("book.software", fingerprint=self.build.fingerprint, **self.build.versions)
        software = Paragraph(text.join([text("book.computation"), edition]))
        if self.is_attachment:
            yield software
        if cited.items:
            yield from (Heading(text("book.references")), cited)
        if not self.is_attachment:
            yield from (Heading(text("book.edition"), 3), software)
        if self.has_choice:
            yield from protocol.approval(self.study)

    def _designs(self) -> list[str]:
        return list(dict.fromkeys(result.design for result in self.build.results))

    def _contents(self, chapter: Mapping[str, Any]) -> Iterator[Block]:
        """A chapter's tables in their order. A figure follows the last table of its design, or else them all."""
        tables = [table for table in self.spec.tables if table.grid.keys.get("chapter") == chapter.get("id")]
        figures = [spec for spec in self.spec.figures if spec.grid.keys.get("chapter") == chapter.get("id")]
        last = {_lead(table.grid): position for position, table in enumerate(tables)}
        placed: list[tuple[int, TableSpec | FigureSpec]] = [*enumerate(tables)]
        placed += [(last.get(_lead(spec.grid), len(tables)), spec) for spec in figures]
        for _, spec in sorted(placed, key=lambda item: item[0]):
            # Laid out first, since the explanation above a table takes its example from it.
            shown = list(self._table(spec)) if isinstance(spec, TableSpec) else [self._figure(spec)]
            if chapter.get("methods"):
                for result in self.results(spec.grid):
                    if result.design not in self._explained:
                        yield from self._explanation(result.design)
            yield from shown

    def _explanation(self, design: str) -> Iterator[Block]:
        self._explained.add(design)
        yield from methods.section(design, self.build.results, self.text)
        if design in self._examples:
            yield self._examples[design]

    def _figure(self, spec: FigureSpec) -> Block:
        return figure(spec, self.results(spec.grid), self.text, self._figure_label())

    def _figure_label(self) -> str:
        return self.text.plain("figure.label", number=str(next(self._figures)))

    def _table_label(self) -> str:
        self._tables += 1
        return self.text.plain("table.label", number=str(self._tables))

    def _table(self, spec: TableSpec) -> Iterator[Block]:
        results = self.results(spec.grid)
        layout = Arrangement(spec, results, self.text, differences(spec, results, self.spec.folder))
        chosen = next((answered(r, r.chosen) for r in results if r.chosen is not None), None)
        if chosen:
            group = next(group for group in spec.grid.groups if group.name == chosen.group)
            study = replace(self.study, sd_is_default="sd" not in group.request.written)
            if sum(table.chosen is not None for table in self.spec.tables) > 1:
                yield Heading(title(spec.grid, results, layout.words), 2)
            if not self.is_attachment:
                yield from protocol.identification(self.study, self.spec.keys.get("amendment", {}))
            yield Paragraph(statement(chosen, study))
            yield protocol.assumptions(chosen, layout.words_for(chosen), study, self._table_label())
        tables = list(layout.tables(self._tables + 1))
        self._tables += len(tables)
        self._find_examples(spec, results, tables[0].label)
        yield from tables
        if chosen:
            if table := sensitivity(chosen, layout.words_for(chosen)):
                yield replace(table, label=self._table_label())
            yield curve(chosen, layout.words_for(chosen), self._figure_label())

    def _find_examples(self, spec: TableSpec, results: list[Result], label: str) -> None:
        """For each design without one yet, an answered cell from the middle of its first table."""
        grid = spec.grid
        middle = {name: 0 if name in spec.split else (len(grid.values[name]) - 1) // 2 for name in grid.axes}
        others = positions(grid, tuple(name for name in grid.axes if name not in spec.split))
        for group, result in zip(grid.groups, results, strict=True):
            if result.design in self._examples:
                continue
            has_answer = (result.rows["status"] == "ok").to_numpy()
            candidates = (group.row(middle | at) for at in ({}, *others))
            row = next((row for row in candidates if has_answer[row]), None)
            if row is not None:
                self._examples[result.design] = methods.worked_example(result, row, label, self.text)


def _lead(grid: Grid) -> str:
    return grid.groups[0].request.record.name


def _numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    chapter = section = 0
    for block in blocks:
        if isinstance(block, Heading) and block.level < 3:
            chapter, section = (chapter + 1, 0) if block.level == 1 else (chapter, section + 1)
            block = replace(block, number=f"{chapter}.{section}" if section else str(chapter))
        yield block
