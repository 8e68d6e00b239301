"""A long document, laid out an excerpt at a time so that memory does not grow with its length.

Each excerpt's pages are painted and their layout dropped. Its last page is unfinished, and opens the next excerpt.
The cover, the contents and the first pages are then laid out with a stand-in for each painted page. That document
knows every page, so it supplies the page numbers, the running heads, the links and the file itself.
"""

import gc
from collections.abc import Callable
from functools import partial
from itertools import dropwhile, pairwise, takewhile
from typing import Any

from tablegen.render.pdf.boxes import is_stand_in, page_name, units_on
from tablegen.render.pdf.canvas import Canvas
from tablegen.render.pdf.excerpts import Excerpts, Leaf

_OPENING_ELEMENTS = 500
"""The opening is laid out twice, so it is kept short."""


def laid_out_in_parts(html: str, lay_out: Callable[[str], Any], most_elements: int) -> Any:
    """A WeasyPrint document with the pages that ``lay_out(html)`` would give."""
    excerpts, canvas = Excerpts(html), Canvas()
    end = len(excerpts.units)

    def opening_pages(units: range) -> list[Any]:
        all_the_rest = Leaf("", range(units.stop, end))
        pages = lay_out(excerpts.opening(units, [all_the_rest])).pages
        return list(takewhile(lambda page: not is_stand_in(page), pages))

    def later_pages(index: int, previous: Leaf, units: range) -> list[Any]:
        pages = lay_out(excerpts.later(units, index, previous)).pages
        return list(dropwhile(lambda page: not units_on(page), pages))

    leaves = [leaf for _, leaf in _finished(excerpts, 0, _OPENING_ELEMENTS, opening_pages)]
    opening, opening_length = range(leaves[-1].units.stop), len(leaves)
    start = opening.stop
    while start < end:
        pages_of = partial(later_pages, len(leaves), leaves[-1])
        added = [_painted(canvas, *each) for each in _finished(excerpts, start, most_elements, pages_of)]
        leaves += added
        start = added[-1].units.stop if added else end
        gc.collect()
    document = lay_out(excerpts.opening(opening, leaves[opening_length:]))
    canvas.fill(document)
    return document


def _painted(canvas: Canvas, page: Any, leaf: Leaf) -> Leaf:
    canvas.paint(page)
    return leaf


def _finished(
    excerpts: Excerpts, start: int, elements: int, pages_of: Callable[[range], list[Any]]
) -> list[tuple[Any, Leaf]]:
    """The pages from this unit on that further units cannot change. The excerpt grows until it has one."""
    while True:
        units = excerpts.span(start, elements)
        pages = pages_of(units)
        found = [units_on(page) for page in pages]
        is_last = units.stop == len(excerpts.units)
        count = len(pages) if is_last else _last_clean_break(found)
        if count or is_last:
            break
        elements *= 2
    bounds = [start]
    for numbers in found[:count]:
        bounds.append(max([bounds[-1], *(number + 1 for number in numbers)]))
    if is_last:
        bounds[-1] = units.stop if count else start  # A stylesheet may hide the last units.
    ranges = [range(*ends) for ends in pairwise(bounds)]
    return [(page, Leaf(page_name(page), begun)) for page, begun in zip(pages[:count], ranges, strict=True)]


def _last_clean_break(found: list[list[int]]) -> int:
    """The index of the last page that follows some unit and does not open in the middle of one, or else 0."""
    last_seen, clean = None, 0
    for index, numbers in enumerate(found):
        if numbers:
            if last_seen is not None and min(numbers) > last_seen:
                clean = index
            last_seen = max(numbers)
    return clean
