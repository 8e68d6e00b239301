"""Two versions of a planned scenario's details, row by row."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tablegen.compose.details import DetailPages
from tablegen.compose.protocol.study import Study
from tablegen.compose.tables.notes import Footnotes
from tablegen.compose.wording.words import Words
from tablegen.config.keys import StudyKeys
from tablegen.core.design import ACCURACY
from tablegen.core.result import Result
from tablegen.model import Cell, Column, Table, Text, spans, styled
from tablegen.review.diff.matches import Match
from tablegen.store.format import json_rows
from tablegen.text import Catalogue


@dataclass(frozen=True, eq=False)
class DetailChange:
    """A table of details that differs. Both results have a chosen row, and one of them may lack the table."""

    name: str
    old: Result
    new: Result

    @property
    def is_unexplained(self) -> bool:
        """Whether the two scenarios have the same inputs."""
        match = Match(_scenario(self.old), _scenario(self.new))
        return not (match.settings or len(match.added)) and self.old.solved == self.new.solved

    def as_data(self) -> dict[str, Any]:
        old, new = (json_rows(side.details.get(self.name, pd.DataFrame())) for side in (self.old, self.new))
        return {"table": self.new.table, "name": self.name, "old": old, "new": new, "same_inputs": self.is_unexplained}

    def listing(self, text: Catalogue) -> Table:
        """The new table, with the old figure before each one that changed."""
        (old_title, old), (new_title, new) = (self._printed(side, text) for side in (self.old, self.new))
        length = max(len(cells) for _, cells in (*old.values(), *new.values()))

        def texts(side: dict[str, tuple[Column, list[Text]]], name: str) -> list[Text]:
            cells = side[name][1] if name in side else []
            return [*cells, *[""] * (length - len(cells))]

        heads = {name: (new.get(name) or old[name])[0] for name in new | old}
        body = [map(_marked, texts(old, name), texts(new, name)) for name in heads]
        rows = tuple(zip(*body, strict=True))
        return Table(f"{self.new.table}.{self.name}", "", new_title or old_title, tuple(heads.values()), rows, stub=0)

    def _printed(self, side: Result, text: Catalogue) -> tuple[Text, dict[str, tuple[Column, list[Text]]]]:
        """Its title and its columns. A change for the same inputs is shown however small it is."""
        if self.name not in side.details:
            return "", {}
        rows = side.details[self.name]
        study = Study(StudyKeys(unit="", subjects=text.plain("study.subjects")), text)
        pages = DetailPages(_scenario(side), Words(text, (side.design,)), study)
        [details] = (each for each in side.design.details if each.name == self.name)
        columns = {}
        for quantity in (quantity for quantity in details.columns if quantity.name in rows):
            exact = replace(quantity, decimals=9) if self.is_unexplained else quantity
            cells = pages.cells(self.name, exact, rows[quantity.name], Footnotes())
            columns[quantity.name] = pages.column(self.name, quantity), [cell.text for cell in cells]
        return pages.table(self.name, rows).title, columns


def detail_changes(old: Result, new: Result, same_software: bool) -> Iterator[DetailChange]:
    """Across versions of the software, a table or a column that only the newer one has is no difference."""
    for name in {**new.details, **old.details}:
        was, now = old.details.get(name, pd.DataFrame()), new.details.get(name, pd.DataFrame())
        change = DetailChange(name, old, new)
        columns = {*was, *now} if same_software or not change.is_unexplained else set(was)
        if not all(column in was and column in now and _agree(was[column], now[column], new) for column in columns):
            yield change


def _agree(was: "pd.Series[Any]", now: "pd.Series[Any]", result: Result) -> bool:
    if was.dtype != float or now.dtype != float or len(was) != len(now):
        return was.astype(object).equals(now.astype(object))
    return bool(np.allclose(was, now, rtol=20 * result.accuracy, atol=2 * ACCURACY, equal_nan=True))


def _scenario(result: Result) -> Result:
    return result.take(np.array([result.chosen]))


def _marked(old: Text, new: Text) -> Cell:
    arrow = " → " if old and new else ""
    return Cell(new if old == new else spans(styled(old, "deleted"), arrow, styled(new, "inserted")))
