"""A writer per format. Writers lay out a document; they compute no statistic and touch no file."""

from importlib import import_module

from tablegen.errors import InputError, unknown
from tablegen.model import Document

FORMATS = ("html", "pdf", "csv", "xlsx", "docx", "md", "tex")
_MODULES = {"tex": "latex"}


def write(document: Document, format: str, stem: str = "") -> dict[str, bytes]:
    """The files of one format, by what follows the stem in their names: ``.pdf``, ``-<table id>.csv``.

    Given the ``stem``, Markdown links to its figures as files; without it, it holds them inline.
    """
    if format not in FORMATS:
        raise InputError(unknown("format", format, FORMATS))
    if format == "md":
        from tablegen.render import markdown

        return markdown.write(document, stem)
    files: dict[str, bytes] = import_module(f"{__name__}.{_MODULES.get(format, format)}").write(document)
    return files
