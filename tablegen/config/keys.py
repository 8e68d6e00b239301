"""The keys of a config, and their types. Their docstrings are the descriptions in the JSON Schema.

Every key is optional here, because a config may take it from the one that it extends.
"""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from tablegen.config.values import Mistake, normal
from tablegen.errors import unknown

T = TypeVar("T")
Word = Annotated[T, BeforeValidator(lambda value: normal(value) if isinstance(value, str) else value)]
Several = Annotated[list[T], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
Values = dict[str, Any]


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _in_any_case(cls, data: Any) -> Any:
        return {normal(key): value for key, value in data.items()} if isinstance(data, dict) else data


class Entry(Keys):
    id: str | None = None
    """Names it in files, in diffs, and in a config that extends this one."""
    title: str | None = None


class Grid(Entry):
    chapter: str | None = None
    """The id of the chapter that it belongs to."""
    design: Word[str] | None = None
    grid: Values | None = None
    """A value, a list or a range for each parameter. All combinations are computed."""
    compare: dict[str, Values | None] | None = None
    """Column groups by name, each overriding the design or some parameters."""
    labels: dict[str, str] | None = None
    """Your own words for columns and for column groups."""


class Saved(Keys):
    against: str | None = None
    """The column group whose total is the baseline."""
    by: Several[str] | None = None
    """The groups that get the column. By default, all others."""


class Table(Grid):
    rows: Several[str] | None = None
    """The parameters down the side."""
    columns: Several[str] | None = None
    """The parameters across the top."""
    split: Several[str] | None = None
    """The parameters that get a table for each value."""
    show: Several[str] | None = None
    """The result columns to print."""
    digits: Word[int] | dict[Word[str], Word[int]] | None = None
    """Decimals, for all results or by column."""
    notes: Several[str] | None = None
    """Your own notes under the table."""
    saved: Saved | None = None
    """Adds the subjects saved against one column group."""
    printed: str | None = None
    """A typed-in table. Cells that differ from it get a footnote."""
    chosen: Values | None = None
    """The planned scenario: a value for each axis, and `group` in a comparison."""


class Figure(Grid):
    kind: Word[Literal["curves", "distributions"]] | None = None
    x: Word[str] | None = None
    """The parameter along the bottom. Every other axis gives a curve for each value."""
    y: Word[str] | None = None
    """The result up the side. By default, the one solved for."""
    level: str | None = None
    """Draws a line across at this value of y."""
    log: Several[Word[Literal["x", "y"]]] | None = None
    """The axes with a logarithmic scale."""


class Chapter(Entry):
    text: str | None = None
    """Your own text, in Markdown."""
    file: str | None = None
    """A Markdown file, set after `text`."""
    methods: Word[bool] | None = None
    """Explains each design beside its tables, in place of the closing chapter on methods."""


class Theme(Keys):
    cover: str | None = None
    """A Jinja2 template file for the cover."""
    header: str | None = None
    """A Jinja2 template file for the running head."""
    footer: str | None = None
    """A Jinja2 template file for the footer."""
    stylesheet: str | None = None
    """A CSS file, applied after the built-in one."""
    logo: str | None = None
    """An image file."""
    docx: str | None = None
    """A Word file whose styles and page set-up the DOCX takes."""


class Study(Keys):
    protocol: str | None = None
    """The protocol's number."""
    outcome: str | None = None
    """The primary outcome."""
    unit: str | None = None
    """The outcome's unit, or "" if it has none."""
    subjects: str | None = None
    """What is counted, in the plural: participants, animals, cages."""
    rationale: str | None = None
    """A sentence on why the difference, or the precision, matters."""
    source: str | None = None
    """A sentence on where the standard deviation or the other assumptions came from."""
    prepared_by: str | None = None
    approved_by: str | None = None


class Amendment(Keys):
    number: str | None = None
    date: str | None = None
    reason: str | None = None


class Config(Keys):
    extends: str | None = None
    """Another config in this folder, whose keys this one overrides."""
    title: str | None = None
    subtitle: str | None = None
    author: str | None = None
    version: str | None = None
    date: str | None = None
    """Printed as written. Without it, no date is printed."""
    language: Word[Literal["en", "ja"]] | None = None
    paper: Word[Literal["a4", "letter"]] | None = None
    theme: Theme | None = None
    study: Study | None = None
    amendment: Amendment | None = None
    chapters: list[Chapter] | None = None
    tables: list[Table] | None = None
    figures: list[Figure] | None = None


_SECTIONS: dict[str, type[Keys]] = {
    "theme": Theme,
    "study": Study,
    "amendment": Amendment,
    "chapters": Chapter,
    "tables": Table,
    "figures": Figure,
    "saved": Saved,
}
_EXPECTED = {
    "string": "text; quote it if it has brackets or a colon",
    "list": "a list, with a dash before each item or in [brackets]",
    "dict": "keys and values, as in 'name: value'",
    "model": "keys and values, as in 'name: value'",
    "int": "a whole number",
    "bool": "true or false",
}


def typed(data: dict[str, Any], mistakes: list[Mistake]) -> dict[str, Any]:
    """The data with its types. What is wrong goes to ``mistakes`` and is dropped, so that the rest can be checked."""
    try:
        return Config.model_validate(data).model_dump(exclude_unset=True)
    except ValidationError as error:
        found = {mistake.path: mistake for mistake in map(_mistake, error.errors())}
    mistakes += found.values()
    for path in found:
        data = _without(data, path)
    return Config.model_validate(data).model_dump(exclude_unset=True)


def _mistake(error: ErrorDetails) -> Mistake:
    """At the deepest key of a section, since an error's location also holds pydantic's names for types."""
    section: type[Keys] = Config
    path: list[str | int] = []
    for step in error["loc"]:
        path.append(step)
        if isinstance(step, str) and step not in section.model_fields:
            return Mistake(unknown("key", step, section.model_fields), tuple(path))
        if isinstance(step, str) and step not in _SECTIONS:
            break
        section = _SECTIONS.get(str(step), section)
    name = next(step for step in reversed(path) if isinstance(step, str))
    if error["type"] == "literal_error":
        words = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return Mistake(f"{name}: {unknown('value', str(error['input']), words)}", tuple(path))
    expected = _EXPECTED.get(error["type"].split("_")[0], "another kind of value")
    return Mistake(f"{name}: expected {expected}. Found: {str(error['input'])[:60]}", tuple(path))


def _without(data: Any, path: tuple[str | int, ...]) -> Any:
    step, rest = path[0], path[1:]
    if isinstance(data, list):
        return [(_without(item, rest) if rest else {}) if i == step else item for i, item in enumerate(data)]
    kept = {key: value for key, value in data.items() if rest or normal(key) != step}
    return {key: _without(value, rest) if normal(key) == step else value for key, value in kept.items()}
