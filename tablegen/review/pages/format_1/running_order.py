"""The order in which format 1's version set its tables, figures and paragraphs."""

from collections.abc import Iterator
from itertools import count

from tablegen.config.spec import FigureSpec, Grid, Spec, TableSpec
from tablegen.core import names
from tablegen.core.result import Build
from tablegen.review.pages.expectation import Dues, Expectation
from tablegen.review.pages.format_1.grid_tables import GridTables
from tablegen.review.pages.format_1.planned_scenario import PlannedScenario
from tablegen.review.pages.format_1.release import Released, shared
from tablegen.store.transcript import figures_in
from tablegen.text import Catalogue

_IN_WORDING = ("0", "1", "2")
"""The only figures in its own words and symbols, as in n₀, 1 − β and 2×2."""
_IN_MARKS = tuple(map(str, range(100)))
"""After z, footnotes were marked a1, b1 and so on."""


class RunningOrder:
    """``text`` names the places for the report."""

    def __init__(self, build: Build, spec: Spec, text: Catalogue) -> None:
        self.build, self.spec, self.text = build, spec, text
        self.language = spec.keys.language or "en"
        self._tables, self._figures = count(1), count(1)
        self._examples: dict[str, Expectation] = {}
        self._explained: set[str] = set()

    def passages(self) -> Iterator[Expectation]:
        chapters = self.spec.keys.chapters
        for chapter in chapters:
            yield from self._contents(chapter.id, bool(chapter.methods))
        yield from self._contents(None, explains=False)
        if chapters or not any(table.chosen for table in self.spec.tables):
            yield from self._explanations([result.design.name for result in self.build.results])

    def _contents(self, chapter: str | None, explains: bool) -> Iterator[Expectation]:
        tables = [table for table in self.spec.tables if table.keys.chapter == chapter]
        last = {_designs(table.grid)[0]: position for position, table in enumerate(tables)}
        placed: list[tuple[int, TableSpec | FigureSpec]] = [*enumerate(tables)]
        for figure in (figure for figure in self.spec.figures if figure.keys.chapter == chapter):
            placed.append((last.get(_designs(figure.grid)[0], len(tables)), figure))
        for _, spec in sorted(placed, key=lambda item: item[0]):
            groups = [Released(result) for result in self.build.of(spec.grid.id)]
            shown = list(self._table(spec, groups)) if isinstance(spec, TableSpec) else [self._figure(spec, groups)]
            if explains:
                yield from self._explanations(_designs(spec.grid))
            wording = self._wording(spec)
            yield from (passage._replace(wording=wording) for passage in shown)

    def _explanations(self, designs: list[str]) -> Iterator[Expectation]:
        for design in designs:
            if design in self._examples and design not in self._explained:
                yield self._examples[design]
            self._explained.add(design)

    def _wording(self, spec: TableSpec | FigureSpec) -> frozenset[str]:
        study, keys = self.spec.keys.study, spec.keys
        own = figures_in(study.unit or "", study.subjects or "", *keys.labels.values(), *keys.compare)
        has_errata = isinstance(spec, TableSpec) and spec.keys.printed
        return frozenset((*_IN_WORDING, *own, *(_IN_MARKS if has_errata else ())))

    def _table(self, spec: TableSpec, groups: list[Released]) -> Iterator[Expectation]:
        study, tables = self.spec.keys.study, GridTables(spec, groups)
        planned = [
            PlannedScenario(group, group.result.chosen, self.language)
            for group in groups
            if group.result.chosen is not None
        ]
        for scenario in planned:
            reasons = tuple(figures_in(study.rationale or "", study.source or ""))
            paragraph = (*figures_in(study.outcome or ""), *scenario.paragraph(reasons))
            yield _running(self.text.plain("diff.pages.paragraph", id=spec.grid.id), paragraph)
            yield self._numbered_table(scenario.assumptions())
        for index, part in enumerate(tables.parts()):
            picked, settings = tables.caption(part)
            caption = self._numbered_table((*figures_in(spec.keys.title or ""), *picked, *settings))
            yield from (caption, tables.table(part, caption.place))
            if not index:
                self._find_examples(tables, caption.place)
        for scenario in planned:
            if sensitivity := scenario.sensitivity():
                yield self._numbered_table(sensitivity)
            next(self._figures)

    def _find_examples(self, tables: GridTables, label: str) -> None:
        for index, group in enumerate(tables.groups):
            design = group.result.design.name
            if design not in self._examples and (row := tables.example(index)) is not None:
                dues = (*figures_in(label), *PlannedScenario(group, row, self.language).paragraph())
                example = _running(self.text.plain("diff.pages.example", label=label), dues)
                self._examples[design] = example._replace(wording=frozenset(_IN_WORDING))

    def _numbered_table(self, dues: Dues) -> Expectation:
        number = str(next(self._tables))
        return _running(self.text.plain("table.label", number=number), (number, *dues))

    def _figure(self, spec: FigureSpec, groups: list[Released]) -> Expectation:
        fixed = shared(group.constants(range(len(group.result.rows))) for group in groups)
        if spec.keys.kind == "distributions":
            fixed[names.N] = groups[0].columns[names.N][0]
        number = str(next(self._figures))
        dues = (number, *figures_in(spec.keys.title or ""), *groups[0].settings(fixed))
        return _running(self.text.plain("figure.label", number=number), dues)


def _running(place: str, dues: Dues) -> Expectation:
    return Expectation(place, [[dues]])


def _designs(grid: Grid) -> list[str]:
    return [group.request.design.name for group in grid.groups]
