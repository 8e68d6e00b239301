"""A comparison as blocks, for the terminal, a pull request or a redline."""

from collections.abc import Iterator, Sequence

import numpy as np

from tablegen.compose.wording import numbers
from tablegen.compose.wording.columns import column_texts
from tablegen.compose.wording.words import DASH, Words
from tablegen.core.arrays import Ints
from tablegen.core.result import Build, Result
from tablegen.model import (
    Block,
    Cell,
    Column,
    Heading,
    Items,
    Note,
    Paragraph,
    Table,
    Text,
    spans,
    styled,
)
from tablegen.review.diff.comparison import Choice, Comparison
from tablegen.review.diff.matches import Match
from tablegen.review.diff.plans import exceeds_level
from tablegen.review.diff.reprints import Reprint
from tablegen.store.fingerprint import fingerprint
from tablegen.text import Catalogue

MOST_ROWS = 1000
"""Of one listing. The JSON lists every cell."""
MOST_FIGURES = 12
"""Of those that one key changed."""


def changed(old: Text, new: Text) -> Text:
    return new if old == new else spans(styled(old, "deleted"), " → ", styled(new, "inserted"))


def summary(comparison: Comparison, text: Catalogue) -> Iterator[Block]:
    old, new = comparison.old, comparison.new
    if "software" in comparison.kinds:
        edited = [name for name, side in (("old", old), ("new", new)) if fingerprint(side.results) != side.fingerprint]
        warnings = [text("diff.altered", side=text(f"diff.side.{name}")) for name in edited]
        yield Paragraph(
            styled(text.join([text("diff.software", old=software(old), new=software(new)), *warnings]), "bold")
        )
    counts = {
        "moved": sum(int((match.moved & ~match.unexplained).sum()) for match in comparison.matches),
        "short": sum(int(match.falls_short.sum()) for match in comparison.matches),
        "added": sum(len(m.added) for m in comparison.matches) + sum(len(r.rows) for r in comparison.added),
        "removed": sum(len(m.removed) for m in comparison.matches) + sum(len(r.rows) for r in comparison.removed),
    }
    sentences = [text("diff.inputs")] if "inputs" in comparison.kinds else []
    sentences += [text(f"diff.count.{name}", count=f"{count:,}") for name, count in counts.items() if count]
    if comparison.reprints:
        sentences.append(text("diff.reprinted"))
    if not comparison.differs:
        sentences.append(text("diff.only-wording" if comparison.wording else "diff.same"))
    if sentences:
        yield Paragraph(text.join(sentences))
    if lines := [*_measures(comparison, text), *(_reprint(reprint, text) for reprint in comparison.reprints)]:
        yield Items(tuple(lines))
    if comparison.wording:
        yield Paragraph(text("diff.wording", keys=text.join(comparison.wording, "list")))


def pages(comparison: Comparison, text: Catalogue) -> Iterator[Block]:
    for side, inspection in zip(("old", "new"), comparison.pages, strict=False):
        yield from inspection.blocks(text(f"diff.side.{side}"), text)


def _measures(comparison: Comparison, text: Catalogue) -> Iterator[Text]:
    for setting in comparison.study:
        yield text("diff.key", key=setting.name, change=changed(setting.old or DASH, setting.new or DASH))


def _reprint(reprint: Reprint, text: Catalogue) -> Text:
    old, new = (
        text.join([*figures[:MOST_FIGURES], "…" if figures[MOST_FIGURES:] else ""], "list")
        for figures in (reprint.old, reprint.new)
    )
    return text("diff.key", key=reprint.place, change=changed(old, new))


def details(comparison: Comparison, text: Catalogue) -> Iterator[Block]:
    whole = [("added", side) for side in comparison.added] + [("removed", side) for side in comparison.removed]
    kept = {side.table for side in comparison.old.results} & {side.table for side in comparison.new.results}
    for table in dict.fromkeys(side.table for side in (*comparison.new.results, *comparison.old.results)):
        matches = [match for match in comparison.matches if match.new.table == table and match.differs]
        facts: list[Text] = [
            text(f"diff.{'group' if side.group else 'plain' if table in kept else 'table'}-{what}", group=side.group)
            for what, side in whole
            if side.table == table
        ]
        facts += [_choice(choice, text) for choice in comparison.choices if choice.table == table and choice.differs]
        facts += _settings(matches, text)
        detailed = [change.listing(text) for change in comparison.details if change.new.table == table]
        if facts or matches or detailed:
            yield Heading(text("diff.table", id=table), 2)
        if facts:
            yield Items(tuple(facts))
        for match in matches:
            yield from _listings(match, text)
        yield from detailed


def software(build: Build) -> str:
    return ", ".join(f"{name} {version}" for name, version in build.versions.items())


def _choice(choice: Choice, text: Catalogue) -> Text:
    words = Words.of(text, filter(None, (choice.new, choice.old)))
    old, new = (DASH if cell is None else words.settings(cell) or text("diff.only-cell") for cell in choice.cells)
    return text("diff.chosen", change=changed(old, new))


def _settings(matches: list[Match], text: Catalogue) -> list[Text]:
    """Each change once for the table, with the column groups that it is in."""
    groups: dict[Text, list[str]] = {}
    for match in matches:
        words = Words.of(text, (match.new, match.old))
        for setting in match.settings:
            change = changed(*(words.value(setting.name, value) for value in (setting.old, setting.new)))
            line = text("diff.setting", key=setting.name, name=words.name(setting.name), change=change)
            groups.setdefault(line, []).append(match.new.group)
    return [
        text("diff.in-groups", what=line, groups=text.join(names, "list")) if any(names) else line
        for line, names in groups.items()
    ]


def _listings(match: Match, text: Catalogue) -> Iterator[Block]:
    words = Words.of(text, (match.new, match.old))
    for kind, where in (("software", match.unexplained), ("moved", match.moved & ~match.unexplained)):
        if where.any():
            yield _moved(match, np.flatnonzero(where), kind, words)
    for kind, side, rows in (("added", match.new, match.added), ("removed", match.old, match.removed)):
        if len(rows):
            names = [*(name for name in match.keys if side.is_given(name)), *_answers(side)]
            body = [_texts(side, rows, name, words) for name in names]
            marked = [
                [styled(cell, "inserted" if kind == "added" else "deleted") for cell in column] for column in body
            ]
            yield _table(match, kind, [words.symbol(name) for name in names], marked, len(rows), words)


def _answers(side: Result) -> list[str]:
    if not side.request.solves_size:
        return [side.request.answer]
    return [count.name for count in side.design.sizes.counts if count.name in side.rows]


def _moved(match: Match, pairs: Ints, kind: str, words: Words) -> Table:
    old, new = (rows[pairs] for rows in match.pairs)
    names = [name for name, where in match.columns.items() if where[pairs].any()]
    names = [name for name in names if not words.quantities[name].technical or kind == "software"] or names
    body = [_texts(match.new, new, name, words) for name in match.keys]
    for name in names:
        must_show = kind == "software" and match.new.column(name).dtype == float  # however small the change
        digits = 9 if must_show else None
        before, after = _texts(match.old, old, name, words, digits), _texts(match.new, new, name, words, digits)
        body.append(list(map(changed, before, after)))
    labels = [words.symbol(name) for name in (*match.keys, *names)]
    now, short = match.old_size_now[pairs][:MOST_ROWS], match.falls_short[pairs][:MOST_ROWS]
    if not np.isnan(now).all():
        labels += [words.text("diff.old-size"), ""]
        body.append([DASH if np.isnan(value) else numbers.fixed(value, 4) for value in now])
        too_often = exceeds_level(match.old.take(old[:MOST_ROWS]), match.new.take(new[:MOST_ROWS]))
        body.append([_faults(words.text, *faults) for faults in zip(short, too_often, strict=True)])
    return _table(match, kind, labels, body, len(pairs), words)


def _faults(text: Catalogue, is_short: bool, is_too_often: bool) -> Text:
    faults = [text("diff.short") if is_short else "", text("diff.over-level") if is_too_often else ""]
    return styled(text.join(faults, "list"), "bold") or ""


def _texts(side: Result, rows: Ints, name: str, words: Words, digits: int | None = None) -> list[Text]:
    return column_texts(side.take(rows[:MOST_ROWS]), name, words, digits)


def _table(
    match: Match, kind: str, labels: list[Text], body: Sequence[Sequence[Text]], count: int, words: Words
) -> Table:
    text = words.text
    title = text(f"diff.title.{kind}")
    return Table(
        id=f"{match.new.table}.{kind}",
        label="",
        title=text("table.part", title=title, part=match.new.group) if match.new.group else title,
        columns=tuple(map(Column, labels)),
        rows=tuple(tuple(map(Cell, row)) for row in zip(*body, strict=True)),
        stub=min(len(match.keys), len(labels) - 1),
        notes=(Note(text("diff.more", count=f"{count - MOST_ROWS:,}")),) if count > MOST_ROWS else (),
    )
