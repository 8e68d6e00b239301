"""What is said of rows whose true power is less than their method claims."""

import numpy as np

from tablegen.compose.wording.words import Words
from tablegen.core import names
from tablegen.core.result import Result
from tablegen.model import Text


def remedy(result: Result, row: int = 0) -> str | None:
    """The method that would size the row's study by its true power."""
    approximation = result.design.methods[result.rows[names.METHOD].iloc[row]].approximation
    return approximation.remedy if approximation else None


def shortfall_notes(result: Result, words: Words) -> dict[int, Text]:
    """The footnotes, by row."""
    if names.TRUE_POWER not in result.rows:
        return {}
    text, overstated, rough = words.text, result.overstates_power, result.is_rough
    notes: dict[int, Text] = {}
    for row in np.flatnonzero(overstated | rough).tolist():
        sentences = [text("table.overstated")] if overstated[row] else []
        if overstated[row] and (method := remedy(result, row)):
            sentences.append(text("table.remedy", method=method))
        if rough[row]:
            sentences.append(text("table.rough"))
        notes[row] = text.join(sentences)
    return notes
