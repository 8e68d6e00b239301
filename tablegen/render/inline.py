"""Running text and pictures as HTML."""

from base64 import b64encode
from html import escape

from tablegen.model import Style, Text, spans
from tablegen.render.layout import one_line

TAGS: dict[Style, str] = {
    "code": "code",
    "italic": "i",
    "bold": "b",
    "sub": "sub",
    "sup": "sup",
    "inserted": "ins",
    "deleted": "del",
    "blank": "mark",
}


def inline_html(text: Text) -> str:
    pieces = []
    for span in spans(text):
        piece = escape(one_line(span.text), quote=False)
        for tag in (tag for style, tag in TAGS.items() if style in span.styles):
            piece = f"<{tag}>{piece}</{tag}>"
        pieces.append(piece)
    return "".join(pieces)


def data_uri(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"
