"""Running text and pictures as HTML."""

import re
from base64 import b64encode
from html import escape

from tablegen.model import Style, Text, spans
from tablegen.render.layout import one_line

_TAGS: dict[Style, str] = {
    "code": "code",
    "italic": "i",
    "bold": "b",
    "sub": "sub",
    "sup": "sup",
    "inserted": "ins",
    "deleted": "del",
    "blank": "mark",
}
_BAR_AND_SYMBOL = re.compile(r"\|<i>\w</i>")
"""Unicode lets a line break after a bar, even the first of |δ|."""


def inline_html(text: Text) -> str:
    joined = "".join(tagged(escape(one_line(span.text), quote=False), span.styles) for span in spans(text))
    return _BAR_AND_SYMBOL.sub(r'<span class="unbroken">\g<0></span>', joined)


def tagged(escaped: str, styles: frozenset[Style]) -> str:
    for style, tag in _TAGS.items():
        if style in styles:
            escaped = f"<{tag}>{escaped}</{tag}>"
    return escaped


def data_uri(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"
