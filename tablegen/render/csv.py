"""The result rows of each table, as CSV."""

import pandas as pd

from tablegen.model import Document

_FORMULA = r"^(?=[\t\r]|\s*[=+\-@])(?![+-]?[\d.]+(?:[eE][+-]?\d+)?$)"


def write(document: Document) -> dict[str, bytes]:
    return {f"-{name}.csv": _encoded(rows_csv(rows)) for name, rows in document.data.items()}


def rows_csv(rows: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, the spreadsheets' sign for text."""
    worded = [name for name, dtype in rows.dtypes.items() if not pd.api.types.is_numeric_dtype(dtype)]
    safe = rows.copy(deep=False)
    for name in worded:
        codes, values = pd.factorize(rows[name].astype("string").fillna(""))
        safe[name] = _defused(values).take(codes)
    return safe.to_csv(index=False, header=list(_defused(rows.columns)), lineterminator="\n")


def _defused(texts: "pd.Index[str]") -> "pd.Index[str]":
    return texts.astype(object).str.replace(_FORMULA, "'", regex=True)


def _encoded(text: str) -> bytes:
    """Excel needs a byte-order mark to read anything but ASCII as UTF-8."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
