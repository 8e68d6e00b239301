"""What only the author knows. What is asked for and missing becomes a visible blank, and is remembered."""

from dataclasses import dataclass, field

from tablegen.config.cautions import warn
from tablegen.config.keys import AmendmentKeys, Config, StudyKeys
from tablegen.config.studies import is_primary, study_keys
from tablegen.core.quantity import Unit
from tablegen.core.result import Result
from tablegen.model import Text, spans, styled
from tablegen.text import Catalogue


@dataclass
class Study:
    keys: StudyKeys
    text: Catalogue
    missing: dict[str, None] = field(default_factory=dict)
    """The keys of the config, such as ``study.outcome``, for which a blank was printed."""
    later_table: str | None = None
    """The id of the chosen table that it speaks for, unless that is the first."""

    def of_table(self, config: Config, table: str) -> "Study":
        """The blanks that it prints are remembered here."""
        return Study(study_keys(config, table), self.text, self.missing, None if is_primary(config, table) else table)

    @property
    def protocol(self) -> Text:
        return self._or_blank(self.keys.protocol, "study.protocol")

    @property
    def outcome(self) -> Text:
        """Without a full stop, since it ends a sentence of ours."""
        return self._or_blank(self.keys.outcome and self.keys.outcome.strip().rstrip(".。"), "study.outcome")

    @property
    def subjects(self) -> Text:
        return self._or_blank(self.keys.subjects, "study.subjects")

    @property
    def reasons(self) -> list[Text]:
        """The rationale, and the source of the assumptions."""
        return [
            self._sentence(self.keys.rationale, "study.rationale"),
            self._sentence(self.keys.source, "study.source"),
        ]

    @property
    def signers(self) -> dict[str, Text]:
        written = {"prepared_by": self.keys.prepared_by, "approved_by": self.keys.approved_by}
        return {role: self._or_blank(name, f"study.{role}") for role, name in written.items()}

    @property
    def unit(self) -> Text:
        """With the space that goes between it and a number."""
        unit = self._blank("study.unit") if self.keys.unit is None else self.keys.unit.strip()
        return unit if unit in ("", "%", "°") else spans("\N{NO-BREAK SPACE}", unit)

    @property
    def time_unit(self) -> Text:
        """As it stands alone, on an axis."""
        return self._time_unit("name")

    def unit_of(self, result: Result, name: str) -> Text:
        match result.design.quantities[name].unit:
            case Unit.OUTCOME:
                return self.unit
            case Unit.TIME:
                return self._time_unit("one" if result.numbers(name)[0] == 1 else "many")
            case Unit.RATE:
                return self._time_unit("per")
        return ""

    def assumed(self, result: Result, name: str, value: Text) -> Text:
        """A default such as a standard deviation of 1 is no assumption about an outcome that has a unit."""
        quantity = result.design.quantities[name]
        is_default = quantity.default is not None and name in result.inputs and name not in result.request.stated
        if not (is_default and (quantity.stands_in or (quantity.unit is Unit.OUTCOME and self.keys.unit))):
            return value
        self.missing[f"grid.{name}"] = None
        return styled(self.text("study.blank.default", value=value, name=name), "blank")

    def amendment(self, keys: AmendmentKeys) -> Text:
        return self.text(
            "protocol.amendment",
            number=self._or_blank(keys.number, "amendment.number"),
            date=self._or_blank(keys.date, "amendment.date"),
            reason=self._sentence(keys.reason, "amendment.reason"),
        )

    def warn_of_blanks(self) -> None:
        if self.missing:
            warn(f"the text has blanks to fill in, for {', '.join(self.missing)}.")

    def _time_unit(self, use: str) -> Text:
        """The usual units are translated and inflected. Any other stands as it was written."""
        written = self.keys.time_unit
        if written is None:
            return self.text(f"time.other.{use}", unit=self._blank("study.time_unit"))
        singular = written.strip().removesuffix("s")
        key = self.text.first(f"time.units.{singular.lower() or 'unit'}.{use}", f"time.other.{use}")
        return self.text(str(key), unit=singular if use in ("one", "per") else written.strip())

    def _or_blank(self, written: str | None, key: str) -> Text:
        return written.strip() if written and written.strip() else self._blank(key)

    def _blank(self, key: str) -> Text:
        self.missing[f"{key} in table '{self.later_table}'" if self.later_table else key] = None
        return styled(self.text(f"study.blank.{key.partition('.')[2]}"), "blank")

    def _sentence(self, written: str | None, key: str) -> Text:
        value = self._or_blank(written, key)
        if isinstance(value, str) and value.rstrip("\"'”’)）」")[-1:] not in tuple(".!?。．"):
            return value + self.text.plain("separator.stop")
        return value
