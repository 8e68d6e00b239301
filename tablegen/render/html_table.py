"""A fitted table as the plain data that the table template sets."""

from collections.abc import Callable
from functools import cache
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from tablegen.model import Cell, styled
from tablegen.render.fit import Panel
from tablegen.render.fonts import width
from tablegen.render.inline import inline_html
from tablegen.render.layout import one_line, repeats, row_groups


class Bodies(NamedTuple):
    """Writes rows of cells, and collects the indents that they use.

    A column of numbers is centred, and each number is indented by what it lacks of the widest. The digits thus line
    up on the right and stay under their label at any column width, with no element inside the cell.
    """

    hints: bool
    indents: set[int]
    """In hundredths of the width of a digit."""

    def __call__(self, panel: Panel) -> list[tuple[bool, list[Markup]]]:
        """The groups of rows, each with whether it opens a new value of the first stub."""
        table, blanks = panel.table, repeats(panel.table)
        writers = [self._column(panel, index) for index in range(len(table.columns))]

        def row(index: int) -> Markup:
            cells = enumerate(zip(writers, table.rows[index], strict=True))
            return Markup("".join(write(cell, place < blanks[index]) for place, (write, cell) in cells))

        ranked = any(blanks[group.start] for group in row_groups(table))
        return [(ranked and not blanks[group.start], list(map(row, group))) for group in row_groups(table)]

    def _column(self, panel: Panel, index: int) -> Callable[[Cell, bool], str]:
        tag, digits = "th" if index < panel.table.stub else "td", panel.digits[index]

        @cache
        def write(cell: Cell, repeated: bool) -> str:
            content, classes = inline_html(cell.text), ["repeated"] if repeated else []
            if not digits:
                classes.append("words")
            elif indent := round(200 * (digits - width(styled(cell.text, "bold") if cell.chosen else cell.text))):
                self.indents.add(indent)
                classes.append(f"i{indent}")
            if cell.chosen:
                content = f'<b class="chosen">{content}</b>'
            if cell.mark:
                content += f'<sup class="mark">{inline_html(cell.mark)}</sup>'
            attributes = f' class="{" ".join(classes)}"' if classes else ""
            if self.hints and cell.hint:
                attributes += f' tabindex="0" data-hint="{escape(one_line(cell.hint))}"'
            return f"<{tag}{attributes}>{content}</{tag}>"

        return write
