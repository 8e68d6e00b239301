"""The result rows of each table, as CSV."""

import math
import re
import unicodedata

import numpy as np
import pandas as pd

from tablegen.model import Document

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_CONSTANT = re.compile(r"true|false|#[a-z/0]+[!?]?")
_MONTH = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?"
)
_WORDS_OF_VALUES = re.compile(
    rf"{_MONTH}|(?<=\d) ?[ap]m?$|(?<=\d)[et](?=[-+]?\d)|(?<=\d)z$"
    r"|[年月日時分秒円]|午[前後]|令和|平成|昭和|^[rhs](?=\d+[./年])"
)
"""The letters that a spreadsheet takes as part of a date, a time or a number, in English and in Japanese."""
_LIST = re.compile(r"\(.*, .*\)")
"""A list of numbers, as the ``means`` column holds it."""
_EXACT_DIGITS = 15


def write(document: Document) -> dict[str, bytes]:
    return {f"-{name}.csv": _encoded(rows_csv(rows)) for name, rows in document.data.items()}


def rows_csv(rows: pd.DataFrame) -> str:
    """Text that a spreadsheet would run or convert gets a leading apostrophe, the spreadsheets' sign for text."""
    worded = [name for name, dtype in rows.dtypes.items() if not pd.api.types.is_numeric_dtype(dtype)]
    safe = rows.copy(deep=False)
    for name in worded:
        codes, texts = pd.factorize(rows[name].astype("string").fillna(""))
        _, first_rows = np.unique(codes, return_index=True)
        values = rows[name].iloc[first_rows]
        written = [_marked(text) if isinstance(value, str) else text for text, value in zip(texts, values, strict=True)]
        safe[name] = np.array(written, dtype=object)[codes]
    return safe.to_csv(index=False, header=[_marked(name) for name in rows.columns], lineterminator="\n")


def _marked(text: str) -> str:
    if _is_plain_number(text):
        return text
    folded = unicodedata.normalize("NFKC", text).lower()
    if _FORMULA.match(folded) or _CONSTANT.fullmatch(folded.strip()) or _looks_like_a_value(folded.strip()):
        return f"'{text}"
    return text


def _is_plain_number(text: str) -> bool:
    """Whether it is a number as we would write it. A spreadsheet loses nothing of 0.5, but does of 007 and 1.10."""
    try:
        number = float(text)
    except ValueError:
        return False
    return math.isfinite(number) and text in (repr(number), f"{number:.{_EXACT_DIGITS}g}")


def _looks_like_a_value(text: str) -> bool:
    """What is converted depends on the program and its locale, so any digits without an ordinary word count."""
    if not any(character.isdigit() for character in text) or _LIST.fullmatch(text):
        return False
    return not any(character.isalpha() for character in _WORDS_OF_VALUES.sub("", text))


def _encoded(text: str) -> bytes:
    """Excel needs a byte-order mark to read anything but ASCII as UTF-8."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
