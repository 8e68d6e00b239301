"""One scenario in prose: the justification paragraph of a protocol, or a handbook's worked example."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tablegen.compose.wording import numbers
from tablegen.compose.wording.columns import column_texts
from tablegen.compose.wording.settings import cases, constants, row_of
from tablegen.compose.wording.words import Words
from tablegen.errors import InputError
from tablegen.model import Result, Text, plain, spans, styled
from tablegen.text import Catalogue, catalogue


@dataclass
class Study:
    """What only the author knows. What is asked for and missing becomes a visible blank, and is remembered."""

    keys: Mapping[str, str | None]
    text: Catalogue
    missing: dict[str, None] = field(default_factory=dict)
    sd_is_default: bool = False

    def __getitem__(self, key: str) -> Text:
        value = self.keys.get(key)
        if value is not None and (value.strip() or key == "unit"):
            return value.strip()
        self.missing[key] = None
        return styled(self.text(f"study.blank.{key}"), "blank")

    def stated(self, parameter: str, value: Text) -> Text:
        """A default standard deviation of 1 is no assumption about an outcome that has a unit."""
        return self["sd"] if parameter == "sd" and self.sd_is_default and self.keys.get("unit") else value

    def sentence(self, key: str) -> Text:
        value = self[key]
        if isinstance(value, str) and value.rstrip("\"'”’)）」")[-1:] not in tuple(".!?。．"):
            return value + self.text.plain("separator.stop")
        return value


def warn_of_blanks(study: Study) -> None:
    if study.missing:
        sections = {"number": "amendment", "date": "amendment", "reason": "amendment", "sd": "grid"}
        names = ", ".join(f"{sections.get(key, 'study')}.{key}" for key in study.missing)
        logging.getLogger("tablegen").warning("warning: the text has blanks to fill in, for %s.", names)


def statement(result: Result, study: Study) -> Text:
    """The paragraph for a protocol, from a result of one row."""
    text, scenario = study.text, _Scenario(result, study)
    outcome = study["outcome"]
    opening = text("statement.outcome", outcome=outcome.rstrip(".。") if isinstance(outcome, str) else outcome)
    reasons = [study.sentence("rationale"), study.sentence("source")]
    return text.join([opening, *scenario.design(), *reasons, *scenario.answer()])


def example(result: Result, position: int, text: Catalogue) -> Text:
    if "total" not in result.rows:
        words, found = Words(text, (result.design,)), result.solved
        inputs = words.settings(constants(answered(result, position)))
        value = column_texts(result, found, words)[position]
        return text("statement.look-up", inputs=inputs, name=words.symbol(found), value=value)
    study = Study({"unit": "", "subjects": text.plain("study.subjects")}, text)
    scenario = _Scenario(answered(result, position), study)
    return text.join([*scenario.design(), *scenario.answer()])


def answered(result: Result, position: int) -> Result:
    """One scenario, as a result of one row."""
    if (row := row_of(result, position))["status"] != "ok":
        why = catalogue().plain(f"note.{row['note']}")
        raise InputError(f"the chosen scenario of table '{result.table}' has no answer. {why}")
    return replace(result, rows=result.rows.iloc[[position]].reset_index(drop=True), axes=(), chosen=None)


def unit_of(study: Study) -> Text:
    """With the space that goes between it and a number."""
    unit = study["unit"]
    return unit if unit in ("", "%", "°") else spans("\N{NO-BREAK SPACE}", unit)


class _Scenario:
    """The placeholders of one result row. The study is asked only for those that a sentence names."""

    def __init__(self, result: Result, study: Study) -> None:
        self.result, self.study, self.text = result, study, study.text
        self.row, self.words = row_of(self.result, 0), Words(study.text, (result.design,))
        self.cases, self.prefix = cases(self.result, self.text), ""

    def design(self) -> list[Text]:
        return [self._filled(key) for key in self._clauses(f"design.{self.result.design}.statement")]

    def answer(self) -> list[Text]:
        """The sizes, what they achieve, and the number to enrol."""
        solved = self.row["solved"] if self.row["solved"] in ("n", "power", "width") else "effect"
        target = "power" if "power" in self.row else "width"
        case = {
            "solved": solved,
            "target": target,
            "missed": self.row["note"] == "misses-target",
            "formula": self.row["method"] == "formula",
            "dropout": self.row["dropout"],
            "multiple": self.row["multiple_of"],
            "stable": self.row.get("n_stable") not in (None, self.row["n"]),
        }
        return [self._filled(key) for key in self.text.clauses("statement.answer", [case])]

    def _clauses(self, section: str) -> list[str]:
        return self.text.clauses(section, self.cases)

    def _filled(self, key: str) -> Text:
        return self.text.fill(key, self)

    def _sizes(self, prefix: str) -> Text:
        self.prefix = prefix
        phrase = self.text.join(map(self._filled, self._clauses(f"design.{self.result.design}.sizes")))
        self.prefix = ""
        return phrase

    def __getitem__(self, name: str) -> Text:
        if name in ("sizes", "enrolled"):
            return self._sizes("enrolled_" if name == "enrolled" else "")
        if name in ("unit", "subjects"):
            return unit_of(self.study) if name == "unit" else self.study[name]
        if name == "own_unit":
            return self["unit"] if "sd" in self.row else ""
        if name == "confidence":
            return numbers.percent(1 - self.row["alpha"])
        if name == "effect":
            return self.words.name(self.row["solved"])
        if name == "effect_value":
            return spans(self._column(self.row["solved"]), self["own_unit"])
        if name == "standardised":  # of the difference as printed, so that a reader's own division agrees
            size = float(plain(self._column("delta")).replace("−", "-")) / self.row["sd"]
            return numbers.short(float(f"{size:.3g}"))
        return self._column(self.prefix + name if self.prefix + name in self.row else name)

    def _column(self, name: str) -> Text:
        value: Any = self.row[name]
        if "power" in self.row and name in ("power", "achieved"):
            return numbers.percent(value) if name in self.result.inputs else numbers.achieved_percent(value)
        return self.study.stated(name, column_texts(self.result, name, self.words)[0])
