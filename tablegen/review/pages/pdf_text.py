"""The text of a PDF page, in the order in which it is painted.

pypdf's own extraction parses every stroke of every drawing, and joins a subscript to the figure beside it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

NEW_FONT = "\x1f"
"""It stands where the font changes in a run, except after a minus sign, which some programs move to another font."""

_TEXT_OR_FORM = re.compile(rb"BT(?=[\s/\[(<])|(/[^\s/\[\]()<>]+)\s+(?:Do|([\d.]+)\s+Tf)\b")
_TOKEN = re.compile(
    rb"<(?P<hex>[0-9A-Fa-f\s]*)>"
    rb"|\((?P<literal>(?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*)\)"
    rb"|(?P<number>[-+]?(?:\d+\.?\d*|\.\d+))"
    rb"|(?P<name>/[^\s/\[\]()<>]*)"
    rb"|(?P<operator>[A-Za-z'\"*]+)",
    re.DOTALL,
)
_ESCAPE = re.compile(rb"\\([0-7]{1,3}|.)", re.DOTALL)
_ESCAPED = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f", b"\n": b""}
_WIDEST_KERN = 0.3
"""In ems. Pieces of text that lie further apart are separate runs."""
_DEEPEST_FORM = 8


@dataclass
class Run:
    """Characters that follow each other on one line, in one size."""

    text: str
    baseline: float


class Typeface:
    """What a font's codes say, and how wide they are in ems."""

    def __init__(self, font: Any) -> None:
        self.is_composite = font.get("/Subtype") == "/Type0"
        self.characters = dict(_mapped(font["/ToUnicode"].get_data())) if "/ToUnicode" in font else {}
        if self.is_composite:
            glyphs = font["/DescendantFonts"][0].get_object()
            self.widths = dict(_composite_widths(_entry(glyphs, "/W", [])))
            self.usual_width = float(_entry(glyphs, "/DW", 1000))
        else:
            widths = (float(width.get_object()) for width in _entry(font, "/Widths", []))
            self.widths = dict(enumerate(widths, start=_entry(font, "/FirstChar", 0)))
            self.usual_width = 500.0
            self.characters = {code: chr(code) for code in range(32, 127)} | self.characters

    def read(self, string: bytes) -> tuple[str, float]:
        step = 2 if self.is_composite else 1
        codes = [int.from_bytes(string[at : at + step]) for at in range(0, len(string), step)]
        text = "".join(self.characters.get(code, "\ufffd") for code in codes)
        return text, sum(self.widths.get(code, self.usual_width) for code in codes) / 1000


@dataclass
class Pen:
    """The state of the text operators. Text that is turned is followed along its own baseline."""

    runs: list[Run] = field(default_factory=list)
    face: Typeface | None = None
    size: float = 1.0
    scale: float = 1.0
    spacing: float = 0.0
    line_start: float = 0.0
    along: float = 0.0
    baseline: float = 0.0
    _last_end: float = 0.0
    _last_em: float = 0.0
    _last_face: Typeface | None = None

    def place(self, a: float, b: float, _c: float, _d: float, e: float, f: float) -> None:
        self.scale = (a * a + b * b) ** 0.5 or 1.0
        self.line_start = self.along = (a * e + b * f) / self.scale
        self.baseline = (a * f - b * e) / self.scale

    def move(self, right: float, up: float) -> None:
        self.line_start = self.along = self.line_start + right * self.scale
        self.baseline += up * self.scale

    def show(self, operands: list[Any]) -> None:
        em = self.size * self.scale
        for operand in operands:
            if isinstance(operand, float):
                self.along -= operand / 1000 * em
            elif isinstance(operand, bytes) and self.face:
                text, width = self.face.read(operand)
                self._write(text, em)
                self.along += width * em + len(text) * self.spacing * self.scale
                self._last_end, self._last_em, self._last_face = self.along, em, self.face

    def _write(self, text: str, em: float) -> None:
        is_level = bool(self.runs) and abs(self.runs[-1].baseline - self.baseline) < 0.05 * em
        is_same_size = abs(em - self._last_em) < 0.01 * em
        if is_level and is_same_size and abs(self.along - self._last_end) < _WIDEST_KERN * em:
            is_unbroken = self.face is self._last_face or self.runs[-1].text.endswith("−")
            self.runs[-1].text += text if is_unbroken else NEW_FONT + text
        else:
            self.runs.append(Run(text, self.baseline))


class TextReader:
    """It reads the pages of one file, and each of their fonts once."""

    def __init__(self) -> None:
        self._faces: dict[int, Typeface] = {}

    def runs(self, page: Any) -> list[Run]:
        pen, content = Pen(), page.get_contents()
        if content is not None:
            self._follow(content.get_data(), _entry(page, "/Resources", {}), pen, ())
        return pen.runs

    def _follow(self, content: bytes, resources: Any, pen: Pen, within: tuple[int, ...]) -> None:
        position = 0
        while found := _TEXT_OR_FORM.search(content, position):
            position = found.end()
            if not found[1]:
                position = self._text_object(content, position, resources, pen)
            elif found[2]:
                pen.face, pen.size = self._face(resources, found[1].decode("latin-1")), float(found[2])
            else:
                form = _entry(_entry(resources, "/XObject", {}), found[1].decode("latin-1"), {})
                if form.get("/Subtype") == "/Form" and id(form) not in within and len(within) < _DEEPEST_FORM:
                    self._follow(form.get_data(), _entry(form, "/Resources", resources), pen, (*within, id(form)))

    def _text_object(self, content: bytes, start: int, resources: Any, pen: Pen) -> int:
        """Follows it to its end, and says where that is."""
        operands: list[Any] = []
        pen.place(1, 0, 0, 1, 0, 0)
        for token in _TOKEN.finditer(content, start):
            if token.lastgroup != "operator":
                operands.append(_operand(token))
                continue
            match token[0], operands:
                case b"ET", _:
                    return token.end()
                case b"Tf", [str(name), float(size)]:
                    pen.face, pen.size = self._face(resources, name), size
                case b"Tm", [_, _, _, _, _, _]:
                    pen.place(*operands)
                case b"Td" | b"TD", [float(right), float(up)]:
                    pen.move(right, up)
                case b"Tc", [float(spacing)]:
                    pen.spacing = spacing
                case b"Tj" | b"TJ", _:
                    pen.show(operands)
                case b"T*" | b"'" | b'"', _:
                    pen.move(0, -pen.size)  # It only matters that the line is a new one.
                    pen.show(operands[-1:])
            operands = []
        return len(content)

    def _face(self, resources: Any, name: str) -> Typeface | None:
        font = _entry(_entry(resources, "/Font", {}), name, None)
        if font is not None and id(font) not in self._faces:
            self._faces[id(font)] = Typeface(font)
        return self._faces.get(id(font))


def _entry(dictionary: Any, key: str, otherwise: Any) -> Any:
    """pypdf follows a reference when it is indexed, but not in ``get``."""
    return dictionary[key] if key in dictionary else otherwise  # noqa: SIM401


def _operand(token: re.Match[bytes]) -> bytes | float | str:
    match token.lastgroup:
        case "hex":
            digits = b"".join(token["hex"].split()).decode()
            return bytes.fromhex(digits + "0" * (len(digits) % 2))
        case "literal":
            return _ESCAPE.sub(_unescaped, token["literal"])
        case "number":
            return float(token[0])
    return token[0].decode("latin-1")


def _unescaped(escape: re.Match[bytes]) -> bytes:
    is_octal = escape[1][:1] in b"01234567"
    return bytes([int(escape[1], 8) % 256]) if is_octal else _ESCAPED.get(escape[1], escape[1])


def _mapped(cmap: bytes) -> Iterator[tuple[int, str]]:
    """The codes of a ToUnicode map, with their characters."""

    def characters(digits: str) -> str:
        return bytes.fromhex(digits).decode("utf-16-be", "replace")

    source = cmap.decode("latin-1")
    for section in re.findall(r"beginbfchar(.*?)endbfchar", source, re.DOTALL):
        for code, target in re.findall(r"<(\w+)>\s*<(\w*)>", section):
            yield int(code, 16), characters(target)
    for section in re.findall(r"beginbfrange(.*?)endbfrange", source, re.DOTALL):
        for low, high, first, listed in re.findall(r"<(\w{1,4})>\s*<(\w{1,4})>\s*(?:<(\w+)>|\[(.*?)\])", section, re.S):
            codes = range(int(low, 16), int(high, 16) + 1)
            counted = ((int(first, 16) + step).to_bytes(len(first) // 2).hex() for step in range(len(codes)))
            yield from zip(codes, map(characters, counted if first else re.findall(r"\w+", listed)), strict=False)


def _composite_widths(entries: Any) -> Iterator[tuple[int, float]]:
    """An entry is a first code with a list of widths, or a first and a last code with one width."""
    items = (entry.get_object() for entry in entries)
    for first in items:
        second = next(items)
        if isinstance(second, list):
            yield from enumerate((float(width.get_object()) for width in second), start=first)
        else:
            width = float(next(items))
            yield from ((code, width) for code in range(first, min(second, 0xFFFF) + 1))
