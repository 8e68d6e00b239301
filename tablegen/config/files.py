"""The one reader of users' files."""

import base64
import codecs
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tablegen.errors import InputError, Problem

MEGABYTE = 1_000_000
LARGEST_ATTACHMENT = 10 * MEGABYTE

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western text read as Shift_JIS gives half-width kana, and lone kanji inside words. Japanese gives these.
_JAPANESE = re.compile(
    r"[\u0391-\u03c9\u2212\u221e\u3000-\u30ff\uff01-\uff5e]|(?<![A-Za-z])[\u4e00-\u9fff](?![A-Za-z])"
)


def read_bytes(path: Path, most: int) -> bytes:
    """A file that the user named on the command line, or one inside a config's folder."""
    try:
        if not path.is_file():
            raise InputError(Problem("this is not a file." if path.exists() else "no such file.", str(path)))
        if path.stat().st_size > most:
            raise InputError(Problem(f"the file is larger than the limit of {most // MEGABYTE:,} MB.", str(path)))
        return path.read_bytes()
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}.", str(path))) from None


def decode(content: bytes, name: str) -> str:
    """Text as Windows, Japanese editors and spreadsheets save it, with Unix line ends."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text and (encoding != "cp932" or _JAPANESE.search(text)):
            return re.sub("\r\n?", "\n", text).rstrip("\x1a")
    raise InputError(Problem("this is not text in UTF-8, UTF-16, Shift_JIS or Windows-1252. Save it as UTF-8.", name))


def _encodings(content: bytes) -> list[str]:
    marked = [encoding for mark, encoding in _MARKS.items() if content.startswith(mark)]
    if marked:
        return marked[:1]
    if b"\0" in content:
        return ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp932", "cp1252"]


@dataclass
class Folder:
    """The files that a config may name: those inside its folder, or those that a build stored with it."""

    root: Path | None
    contents: dict[str, bytes] = field(default_factory=dict)
    """What has been read, by the name in the config."""
    extended: list[Path] = field(default_factory=list)
    """The configs that it extends."""

    def locate(self, name: str) -> Path:
        if self.root is None:
            raise InputError(f"'{name}' is not among the files stored with this build.")
        path = self.root / name.replace("\\", "/")
        try:
            inside = path.resolve().is_relative_to(self.root.resolve())
        except (OSError, RuntimeError):
            inside = False
        if not inside:
            raise InputError(f"'{name}' lies outside the config's folder. Move it there, or into a folder below.")
        return path

    def read(self, name: str) -> bytes:
        if name not in self.contents:
            self.contents[name] = read_bytes(self.locate(name), LARGEST_ATTACHMENT)
        return self.contents[name]

    def text(self, name: str) -> str:
        return decode(self.read(name), name)

    def stored(self) -> dict[str, dict[str, str]]:
        return {name: _packed(content) for name, content in sorted(self.contents.items())}

    @classmethod
    def restored(cls, files: Mapping[str, Mapping[str, str]]) -> "Folder":
        return cls(None, {name: _unpacked(packed) for name, packed in files.items()})


def _packed(content: bytes) -> dict[str, str]:
    try:
        return {"text": content.decode("utf-8")}
    except UnicodeDecodeError:
        return {"base64": base64.b64encode(content).decode("ascii")}


def _unpacked(packed: Mapping[str, str]) -> bytes:
    return packed["text"].encode("utf-8") if "text" in packed else base64.b64decode(packed["base64"])
