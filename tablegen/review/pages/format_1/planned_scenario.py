"""The figures that format 1's version printed about one scenario: its paragraph, assumptions and sensitivity."""

import math
from collections.abc import Iterator

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Floats
from tablegen.core.request import Axis
from tablegen.engine import Runner, what_if
from tablegen.review.pages.expectation import Due, Dues, Perhaps, Rounded
from tablegen.review.pages.format_1.release import NAMES, Released, as_written, named_in

_FACTORS = np.array([0.8, 0.9, 1.0, 1.1, 1.2])
_FACTOR_HEADS = ("−20", "−10", "10", "20")


class PlannedScenario:
    def __init__(self, group: Released, position: int, language: str) -> None:
        self.group, self.position, self.language = group, position, language
        self.result, self.row = group.result, group.row(position)
        computed = set(group.listed("inputs")) - {*self.result.inputs, self.result.solved}
        self._case = {name: value for name, value in self.row.items() if name not in computed}

    def paragraph(self, reasons: Dues = ()) -> Dues:
        """The author's ``reasons`` stand between the assumptions and the answer."""
        if not self.group.listed("sizes"):
            return (*self.group.settings(self.group.constants([self.position])), *self._cell(self.result.solved))
        row, solved, target = self.row, self.result.solved, self.result.design.target
        answer = {
            "solved": solved if solved in (names.N, target) else "effect",
            "target": target,
            "formula": row[names.METHOD] == "formula",
            "dropout": row[names.DROPOUT],
            "multiple": row[names.MULTIPLE_OF],
            "stable": row.get(names.N_STABLE) not in (None, row[names.N]),
        }
        before = named_in(f"design.{self.result.design.name}.statement", self._case, self.language)
        after = named_in("statement.answer", answer, self.language)
        return (*self._in_prose(before), *reasons, *self._in_prose(after))

    def assumptions(self) -> Dues:
        row, sizes = self.row, self.group.listed("sizes")
        assumed = [name for name in self.group.constants([self.position]) if name not in sizes]
        effect = [name for name in self.group.listed("effects") if name == self.result.solved]
        counts = sizes if row[names.TOTAL] != row[names.N] else [names.N]
        beside = [name for name in reversed(NAMES["beside_sizes"]) if row.get(name) is not None]
        adds_subjects = row.get(names.ENROLLED_TOTAL) not in (None, row[names.TOTAL])
        enrolled = [names.enrolled(name) for name in counts if adds_subjects]
        shown = (*assumed, *effect, *counts, *beside, names.ACHIEVED, *enrolled)
        return tuple(due for name in shown for due in self._cell(name))

    def sensitivity(self) -> Dues:
        """It is empty if nothing was varied. The powers were not stored, so they are computed again."""
        chosen, dues = self.result.take(np.array([self.position])), list[Due]()
        for changes in filter(None, (self._spreads(), self._effects())):
            values = next(iter(changes.values()))
            if isinstance(values, np.ndarray):
                dues += [Rounded(value, slack=1e-12 * max(abs(values))) for value in values.tolist()]
            achieved = what_if.achieved(chosen.study(changes), Runner())
            dues += _achieved(achieved, chosen.accuracy)
        return (*_FACTOR_HEADS, *dues) if dues else ()

    def _spreads(self) -> dict[str, Axis]:
        return {name: self.row[name] * _FACTORS for name in NAMES["spreads"] if self.row.get(name) is not None}

    def _effects(self) -> dict[str, Axis]:
        effects, changes = self.group.listed("effects"), dict[str, Axis]()
        for name in effects:
            if isinstance(value := self.row.get(name), tuple):
                changes[name] = tuple(tuple(factor * mean for mean in value) for factor in _FACTORS.tolist())
            elif value is not None:
                origin = self.group.null(self.position) if name == effects[-1] else 0.0
                changes[name] = origin + _FACTORS * (value - origin)
        return changes

    def _cell(self, name: str) -> Dues:
        return self.group.cell(name, self.position)

    def _in_prose(self, placeholders: list[str]) -> Iterator[Due]:
        for name in placeholders:
            if name in ("sizes", "enrolled"):
                for size in named_in(f"design.{self.result.design.name}.sizes", self._case, self.language):
                    is_enrolled = name == "enrolled" and names.enrolled(size) in self.row
                    yield from self._cell(names.enrolled(size) if is_enrolled else size)
            elif name == "standardised":
                yield self._standardised()
            elif name == "level":
                yield as_written(100 * (1 - self.row[names.ALPHA]))
            elif names.POWER in self.row and name in (names.POWER, names.ACHIEVED):
                yield self._percentage(name)
            else:
                yield from self._cell(self.result.solved if name == "effect_value" else name)

    def _percentage(self, name: str) -> Due:
        if name in self.result.inputs:
            return as_written(100 * self.row[name])
        tenths = math.floor(round(1000 * min(round(self.row[name], 8), 0.9999), 9))
        return f"{tenths / 10:.1f}"

    def _standardised(self) -> Due:
        """It was the quotient of the printed figures, and a solved effect was printed to three digits or more."""
        effect, spread = NAMES["standardised"]
        quotient = self.row[effect] / self.row[spread]
        if effect == self.result.solved:
            return Rounded(quotient, slack=0.015 * abs(quotient))
        return as_written(float(f"{quotient:.3g}"))


def _achieved(values: Floats, accuracy: float) -> Iterator[Due]:
    """Where today's version finds no valid study, that one may have found one."""
    for value in values.tolist():
        yield Perhaps(None) if math.isnan(value) else Rounded(value, slack=2 * accuracy * max(value, 1))
