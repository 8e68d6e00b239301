"""A PDF of 20,000 cells, against WeasyPrint alone on a bare table of the same cells.

Run: python -m benchmarks.pdf. Each side runs in a fresh process and is timed in CPU seconds, after WeasyPrint's import.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from io import BytesIO
from multiprocessing import get_context

from pypdf import PdfReader

from tablegen.model import Cell, Column, Document, Note, Table
from tablegen.render import write

ROWS, COLUMNS, REPEATS = 2000, 10, 3
TARGET = 1.3


def cells() -> list[list[str]]:
    """Two stub columns, then sizes of one to four digits, as in a table of sample sizes."""
    return [
        [f"{0.1 + row // 10 / 100:.2f}", f"{0.5 + row % 10 / 20:.2f}"]
        + [str(2 + (column + 8) * (row % 10 + 10) * 3000 // (10 + row // 10) ** 2) for column in range(COLUMNS - 2)]
        for row in range(ROWS)
    ]


def ours(rows: list[list[str]]) -> bytes:
    columns = (Column("δ"), Column("Power"), *(Column(f"{k}", ("Groups",)) for k in range(2, COLUMNS)))
    body = tuple(tuple(Cell(text, hint="Achieved power 0.8") for text in row) for row in rows)
    table = Table("sizes", "Table 1", "Sizes", columns, body, 2, "Two-sided", (Note("Subjects in each group."),))
    return write(Document("Benchmark", (table,), fingerprint="0123456789ab", stored=b"{}"), "pdf")[".pdf"]


def bare(rows: list[list[str]]) -> bytes:
    from weasyprint import HTML

    body = "".join("<tr>" + "".join(f"<td>{text}</td>" for text in row) + "</tr>" for row in rows)
    fastest = "table-layout: fixed; width: 100%; border-collapse: collapse"
    return HTML(string=f'<table style="{fastest}">{body}</table>').write_pdf()


def timed(writer) -> float:
    import weasyprint  # noqa: F401

    rows, start = cells(), time.process_time()
    pdf = writer(rows)
    seconds = time.process_time() - start
    if rows[-1][-1] not in PdfReader(BytesIO(pdf)).pages[-1].extract_text():
        raise AssertionError(f"{writer.__name__} did not set the last row")
    return seconds


def measure(repeats: int = REPEATS) -> tuple[float, float]:
    """The least CPU seconds of tablegen, and of WeasyPrint alone."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        seconds = list(pool.map(timed, [ours, bare] * repeats))
    return min(seconds[::2]), min(seconds[1::2])


if __name__ == "__main__":
    mine, theirs = measure()
    print(f"PDF of {ROWS * COLUMNS:,} cells: tablegen {mine:.1f} s, WeasyPrint alone {theirs:.1f} s")
    print(f"ratio {mine / theirs:.2f}, target at most {TARGET}")
