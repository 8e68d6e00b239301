"""A build from end to end: compute, assemble, render, and only then write."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from tablegen import render
from tablegen.compose.book import Book
from tablegen.compose.computation import compute, data
from tablegen.compose.protocol.statement import warn_of_blanks
from tablegen.config.files import Folder
from tablegen.config.spec import Spec
from tablegen.engine import Runner
from tablegen.errors import InputError, SetupError, unknown
from tablegen.model import Build, Document, Theme
from tablegen.store.drafts import write_files
from tablegen.store.format import dumps

MOST_ON_PAGES = 50_000
PAGED = ("html", "pdf", "docx")


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    """Without ``json``, which is always written."""
    names = [name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)]
    if strays := [unknown("format", name, render.FORMATS) for name in names if name not in (*render.FORMATS, "json")]:
        raise InputError(*strays)
    return [name for name in dict.fromkeys(names) if name != "json"]


def check_size(spec: Spec, formats: Sequence[str]) -> None:
    tables = [table.grid for table in spec.tables]
    cells = sum(grid.count(grid.axes) * len(grid.groups) for grid in tables)
    if cells > MOST_ON_PAGES and set(formats) & set(PAGED):
        raise InputError(
            f"the tables have {cells:,} cells; the limit for HTML, PDF and DOCX is {MOST_ON_PAGES:,}. "
            "Use --format csv or --format xlsx."
        )


def build(spec: Spec, source: Path, out: Path, formats: Sequence[str], runner: Runner) -> list[Path]:
    """Writes every format that this machine can, and then raises for any that it cannot."""
    check_size(spec, formats)
    results = compute(spec, runner)
    stored = dumps(results)
    files, faults = {".json": stored}, []
    whole = document(spec, results, stored, formats)
    for name in formats:
        try:
            files |= render.write(whole, name, source.stem)
        except SetupError as fault:
            faults.append(str(fault))
    paths = {out / (source.stem + ending): content for ending, content in files.items()}
    inputs = {path.resolve() for path in (source, *map(spec.folder.locate, spec.folder.contents))}
    if clash := next((path for path in paths if path.resolve() in inputs), None):
        raise InputError(f"{clash} is an input of this build, and would be overwritten. Choose another output folder.")
    write_files(paths)
    if faults:
        raise SetupError("\n".join([*faults, f"Written all the same: {', '.join(map(str, paths))}"]))
    return list(paths)


def document(spec: Spec, results: Build, stored: bytes, formats: Sequence[str]) -> Document:
    book, keys = Book(spec, results), spec.keys
    blocks = book.blocks() if set(formats) - {"csv"} else ()
    warn_of_blanks(book.study)
    with_data = {"csv", "xlsx"} & set(formats)
    return Document(
        title=keys.get("title") or book.text.plain("protocol.title" if book.is_attachment else "book.title"),
        blocks=blocks,
        kind="report" if book.is_attachment else "handbook",
        **{key: keys[key] for key in ("subtitle", "author", "version", "date", "language", "paper") if key in keys},
        fingerprint=results.fingerprint,
        software=f"tablegen {results.versions['tablegen']}",
        theme=theme(keys.get("theme", {}), spec.folder),
        stored=stored,
        data={grid.id: data(book.results(grid), book.text) for grid in spec.grids if with_data},
    )


def theme(names: Mapping[str, str | None], folder: Folder) -> Theme:
    contents: dict[str, Any] = {
        key: folder.read(name) if key in ("logo", "docx") else folder.text(name) for key, name in names.items() if name
    }
    return Theme(**contents)


def check_theme(spec: Spec) -> None:
    """Raises for a template, stylesheet or image that a build would refuse, by setting an empty document."""
    if names := spec.keys.get("theme"):
        empty = Document("tablegen", (), theme=theme(names, spec.folder))
        for name in ("html", "docx"):
            render.write(empty, name)
