"""PDF/A-3b, set by WeasyPrint from the HTML page."""

import gc
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from tablegen.errors import SetupError
from tablegen.model import Document
from tablegen.render.html import fingerprint_rule, page
from tablegen.render.layout import EPOCH

_INSTALL_PANGO = """PDF output needs the Pango library. Install it:
  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0
  macOS:           brew install pango
  conda:           conda install -c conda-forge pango"""


def write(document: Document) -> dict[str, bytes]:
    weasyprint = _weasyprint()
    attachments = []
    if document.stored:
        dates = {"created": EPOCH, "modified": EPOCH}
        stored = io.BytesIO(document.stored)
        attachments.append(weasyprint.Attachment(file_obj=stored, name="tablegen.json", relationship="Data", **dates))
    options = {"pdf_variant": "pdf/a-3b", "attachments": attachments}
    with _collector_paused(), _clock_stopped():
        fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
        html = weasyprint.HTML(string=page(document, paged=True), url_fetcher=fetcher)
        # WeasyPrint ignores layers in page rules, but ranks what is important here above any stylesheet of the page.
        pages = html.render(**options, stylesheets=[weasyprint.CSS(string=fingerprint_rule(document))])
        _blank_repeats(pages)
        return {".pdf": pages.write_pdf(finisher=_stop_interpolation, **options)}


def _weasyprint() -> Any:
    try:
        with redirect_stdout(io.StringIO()):  # a failing import prints its own advice there
            import weasyprint
    except OSError as error:
        raise SetupError(_INSTALL_PANGO) from error
    return weasyprint


def _blank_repeats(pages: Any) -> None:
    """Only the finished layout knows which row opens a page, and which page opens a table."""
    begun = set()
    for table in (table for each in pages.pages for table in _tables(each._page_box)):
        rows = [row for group in table.children if not group.is_header for row in group.children]
        for cell in (cell for row in rows[1:] for cell in row.children):
            if "repeated" in cell.element.get("class", ""):
                cell.children = ()
        if table.element not in begun and table.element.get("class") == "first" and table.children[0].is_header:
            table.children[0].children[0].children[0].children = ()
        begun.add(table.element)


def _stop_interpolation(_: Any, pdf: Any) -> None:
    """PDF/A forbids it, and WeasyPrint asks for it on every bitmap."""
    for stream in pdf.objects:
        getattr(stream, "extra", {}).pop("Interpolate", None)


def _tables(box: Any) -> Iterator[Any]:
    if type(box).__name__ == "TableBox":
        if box.element.get("class") in ("first", "further") and box.children:
            yield box
    else:
        for child in getattr(box, "children", ()):
            yield from _tables(child)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes millions of objects that all stay alive; looking for garbage among them takes a fifth longer."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@contextmanager
def _clock_stopped() -> Iterator[None]:
    """Without HarfBuzz's subsetter WeasyPrint uses that of fontTools, which dates each font."""
    name = "SOURCE_DATE_EPOCH"
    ours = name not in os.environ
    os.environ.setdefault(name, str(int(EPOCH.timestamp())))
    try:
        yield
    finally:
        if ours:
            os.environ.pop(name, None)
