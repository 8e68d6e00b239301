"""Word, with real styles and tables. python-docx keeps the package; the body comes from our templates."""

from collections.abc import Callable
from copy import deepcopy
from functools import cache
from io import BytesIO
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.section import Section
from lxml import etree
from markupsafe import Markup

from tablegen.model import Document
from tablegen.render import layout
from tablegen.render.docx import fields, package
from tablegen.render.docx.pictures import Pictures
from tablegen.render.docx.runs import runs, xml, xml_text
from tablegen.render.docx.template import emptied
from tablegen.render.fit import PAGES, Page
from tablegen.render.place import place
from tablegen.text import catalogue

_MARGINS = (RELATIONSHIP_TYPE.HEADER, RELATIONSHIP_TYPE.FOOTER)


def write(document: Document) -> dict[str, bytes]:
    word = _opened(document)
    section = word.sections[-1]
    page = _page(section, PAGES[document.paper])
    blocks = place(document.blocks, page)
    context: dict[str, Any] = {"document": document, "page": page, "blocks": blocks}
    context["style"] = package.add_styles(word, xml("styles", context))
    context |= {
        "words": catalogue(document.language),
        "numbered": package.numbered_styles(word),
        "list_number": package.add_lists(word, context),
        "pictures": Pictures(word.part, page),
        "runs": cache(runs),
    }
    _margins(word, context)
    body = xml_text("body", context | {"section_end": _section_ends(section)})
    margins = [each.target_part.element for each in word.part.rels.values() if each.reltype in _MARGINS]
    fields.settle_styles(margins, package.style_names(word, body))
    if blocks and blocks[-1].turned:
        _turn(section)
    if document.kind == "handbook":
        package.update_fields_on_opening(word)
    package.complete_zoom(word)
    about = word.core_properties
    about.title, about.author = (layout.one_line(text)[:255] for text in (document.title, document.author))
    about.language, about.identifier, about.last_modified_by = document.language, document.fingerprint, ""
    about.comments = document.software
    about.created = about.modified = layout.EPOCH
    return {".docx": package.saved(word, body)}


def _opened(document: Document) -> Any:
    """A document with an empty body."""
    if document.theme.docx is None:
        return package.blank(PAGES[document.paper])
    return docx.Document(BytesIO(emptied(document.theme.docx)))


def _page(section: Section, default: Page) -> Page:
    lengths = (section.page_width, section.page_height, section.left_margin, section.right_margin)
    known = [length.pt for length in lengths if length is not None]
    return Page(known[0], known[1], (known[2] + known[3]) / 2) if len(known) == len(lengths) else default


def _margins(word: Any, context: dict[str, Any]) -> None:
    """The fingerprint joins whatever a sponsor's footers hold; the running head is for our own pages only."""
    section, ours = word.sections[-1], context["document"].theme.docx is None
    parts = [(section.footer, "footer")]
    if ours:
        section.different_first_page_header_footer = True
        parts.append((section.header, "header"))
    if section.different_first_page_header_footer:
        parts.append((section.first_page_footer, "footer"))
    if word.settings.odd_and_even_pages_header_footer:
        parts.append((section.even_page_footer, "footer"))
    for part, name in parts:
        new, element = part.is_linked_to_previous, part._element
        if new:
            del element[:]
        element.extend(xml(name, context | {"has_page_number": fields.has_page_number(element)}))


def _section_ends(section: Section) -> Callable[[bool], Markup]:
    """Writes the properties that close an upright or a turned run of pages."""

    def end(turned: bool) -> Markup:
        copy = Section(deepcopy(section._sectPr), section.part)  # type: ignore[arg-type]
        if turned:
            _turn(copy)
        # What follows is no first page, and its numbers run on.
        section.different_first_page_header_footer = False
        for restart in section._sectPr.xpath("w:pgNumType | w:type"):
            section._sectPr.remove(restart)
        return Markup(etree.tostring(copy._sectPr, encoding="unicode"))

    return end


def _turn(section: Section) -> None:
    upright = section.orientation == WD_ORIENT.PORTRAIT
    section.orientation = WD_ORIENT.LANDSCAPE if upright else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = section.page_height, section.page_width
