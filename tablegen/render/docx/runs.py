"""Running text as Word's runs, and our templates as Word's XML."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from jinja2 import Environment
from markupsafe import Markup, escape

from tablegen.model import Style, Text, spans, styled
from tablegen.render.fit import SIZES
from tablegen.render.layout import one_line
from tablegen.render.templates import environment

NAMESPACES = nsdecls("w", "r", "wp", "a", "pic")
_BETWEEN_TAGS = re.compile(r"\n\s*")
"""Only the templates' own layout has line breaks: all text is on one line."""

# In the order that the schema demands, with the size between the two.
_FACE: dict[Style, str] = {
    "code": '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>',
    "bold": "<w:b/>",
    "italic": "<w:i/>",
    "deleted": "<w:strike/>",
}
_LINE: dict[Style, str] = {
    "blank": '<w:highlight w:val="yellow"/>',
    "inserted": '<w:u w:val="single"/>',
    "sub": '<w:vertAlign w:val="subscript"/>',
    "sup": '<w:vertAlign w:val="superscript"/>',
}


def runs(text: Text, size: float = SIZES[0]) -> Markup:
    """``size`` is for a table that needs smaller type than its style has."""
    smaller = "" if size == SIZES[0] else f'<w:sz w:val="{int(2 * size)}"/>'
    written = []
    for span in spans(text):
        styles = span.styles - {"sup"} if "sub" in span.styles else span.styles
        face, line = ("".join(xml for style, xml in part.items() if style in styles) for part in (_FACE, _LINE))
        properties = face + smaller + line
        content = f'<w:t xml:space="preserve">{escape(one_line(span.text))}</w:t>'
        written.append(f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{content}</w:r>")
    return Markup("".join(written))


def xml(template: str, context: Mapping[str, Any]) -> Any:
    """An element that holds what one of the templates gives."""
    return parse_xml(f"<w:body {NAMESPACES}>{xml_text(template, context)}</w:body>")


def xml_text(template: str, context: Mapping[str, Any]) -> str:
    return _BETWEEN_TAGS.sub("", _templates().get_template(f"docx/{template}.xml.j2").render(context))


@cache
def _templates() -> Environment:
    templates = environment()
    templates.filters.update(twips=lambda points: round(20 * points), styled=styled)
    return templates
