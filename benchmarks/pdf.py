"""The time and memory of a PDF and a Word file that hold one long table.

Run: python -m benchmarks.pdf, on Linux. Each writer runs in a fresh process and is timed in CPU seconds, after the
imports. The PDF is compared with itself laid out whole, and with WeasyPrint alone on a bare table of the same cells.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from io import BytesIO
from multiprocessing import get_context
from typing import NamedTuple
from zipfile import ZipFile

from pypdf import PdfReader

from tablegen.model import Cell, Column, Document, Note, Table
from tablegen.render import docx, pdf

ROWS, COLUMNS, REPEATS = 2000, 10, 3
LONGER = 5
"""A table of 20,000 scenarios, one to a row, prints five times as many cells."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cells(count: int) -> list[list[str]]:
    """Two stub columns, then sizes of one to four digits, as in a table of sample sizes."""
    return [
        [f"{0.1 + row // 10 / 100:.2f}", f"{0.5 + row % 10 / 20:.2f}"]
        + [str(2 + (column + 8) * (row % 10 + 10) * 3000 // (10 + row // 10) ** 2) for column in range(COLUMNS - 2)]
        for row in range(count)
    ]


def document(rows: list[list[str]]) -> Document:
    columns = (Column("δ"), Column("Power"), *(Column(f"{k}", ("Groups",)) for k in range(2, COLUMNS)))
    body = tuple(tuple(Cell(text, hint="Achieved power 0.8") for text in row) for row in rows)
    table = Table("sizes", "Table 1", "Sizes", columns, body, 2, "Two-sided", (Note("Subjects in each group."),))
    return Document("Benchmark", (table,), fingerprint="0123456789ab", stored=b"{}")


def ours(rows: list[list[str]]) -> bytes:
    return pdf.write(document(rows))[".pdf"]


def whole(rows: list[list[str]]) -> bytes:
    pdf.MOST_ELEMENTS_AT_ONCE = 10**9
    return ours(rows)


def word(rows: list[list[str]]) -> bytes:
    return docx.write(document(rows))[".docx"]


def bare(rows: list[list[str]]) -> bytes:
    from weasyprint import HTML

    body = "".join("<tr>" + "".join(f"<td>{text}</td>" for text in row) + "</tr>" for row in rows)
    fastest = "table-layout: fixed; width: 100%; border-collapse: collapse"
    return HTML(string=f'<table style="{fastest}">{body}</table>').write_pdf()


def ending(content: bytes) -> str:
    if content.startswith(b"PK"):
        return ZipFile(BytesIO(content)).read("word/document.xml").decode()
    return "".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages[-2:])


def measured(writer, count: int) -> Cost:
    import weasyprint  # noqa: F401

    rows, start = cells(count), time.process_time()
    content = writer(rows)
    cost = Cost(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    if rows[-1][0] not in ending(content):
        raise AssertionError(f"{writer.__name__} did not set the last rows")
    return cost


def main() -> None:
    writers = {"PDF": ours, "PDF laid out whole": whole, "WeasyPrint alone": bare, "DOCX": word}
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        costs = list(pool.map(measured, [*writers.values()] * REPEATS, [ROWS] * len(writers) * REPEATS))
        longer = dict(zip(("PDF", "DOCX"), pool.map(measured, (ours, word), [LONGER * ROWS] * 2), strict=True))
    best = {name: min(costs[index :: len(writers)]) for index, name in enumerate(writers)}
    for count, results in ((ROWS, best), (LONGER * ROWS, longer)):
        for name, cost in results.items():
            print(f"{count * COLUMNS:>7,} cells, {name}: {cost.seconds:.1f} s, a peak of {cost.megabytes:.0f} MB")
    for name, other, target in (
        ("PDF", "WeasyPrint alone", 1.3),
        ("PDF", "PDF laid out whole", 1.2),
        ("DOCX", "PDF", 0.2),
    ):
        print(f"{name} takes {best[name].seconds / best[other].seconds:.2f} of {other}; target at most {target}")
    for name, cost in longer.items():
        seconds, memory = cost.seconds / best[name].seconds, cost.megabytes / best[name].megabytes
        print(f"{name} of {LONGER} times the cells: {seconds:.1f} times the time, {memory:.1f} times the memory")
    print("The target for each PDF's peak is under 1,000 MB.")


if __name__ == "__main__":
    main()
