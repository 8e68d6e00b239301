"""The parts of a sample-size justification that are about the chosen scenario."""

from collections.abc import Iterator, Mapping

from tablegen import designs
from tablegen.compose.protocol.statement import Study, unit_of
from tablegen.compose.wording.columns import column_texts
from tablegen.compose.wording.settings import constants, row_of
from tablegen.compose.wording.words import Words, sentence_case
from tablegen.designs.vocabulary import sizes
from tablegen.model import Block, Cell, Column, Heading, Paragraph, Result, Signatures, Table, Text, spans

IN_UNITS = ("delta", "sd", "sd2", "margin", "means", "lower", "upper", "width")
"""Parameters in the outcome's unit, in a design that has a standard deviation."""


def figures_of(chosen: Result, words: Words, study: Study) -> tuple[dict[str, Text], dict[str, Text]]:
    """The assumptions and the results of a one-row result, by column, as a protocol prints them."""
    design, row = designs.find_design(chosen.design), row_of(chosen, 0)
    assumed = [name for name in constants(chosen) if name not in sizes(design)]
    counts = sizes(design) if row["total"] != row["n"] else ["n"]
    enrolled = [f"enrolled_{name}" for name in counts if row.get("enrolled_total") not in (None, row["total"])]
    effect = [] if row["solved"] in ("n", design.target) else [row["solved"]]
    own = [name for name in ("events", "n_stable") if row.get(name) is not None]

    def shown(name: str) -> Text:
        in_units = "sd" in row and (name in IN_UNITS or (name == "achieved" and design.target == "width"))
        return spans(study.stated(name, column_texts(chosen, name, words)[0]), unit_of(study) if in_units else "")

    title: dict[str, Text] = {"design": words.text(f"design.{design.name}.title")}
    results = [*effect, *counts, *own, "achieved", *enrolled]
    return title | {name: shown(name) for name in assumed}, {name: shown(name) for name in results}


def assumptions(chosen: Result, words: Words, study: Study, label: str) -> Table:
    text = words.text
    assumed, found = figures_of(chosen, words, study)
    rows = tuple(
        (Cell(text(f"protocol.{part}")), Cell(sentence_case(words.name_and_symbol(name))), Cell(value))
        for part, values in (("assumed", assumed), ("found", found))
        for name, value in values.items()
    )
    columns = tuple(Column(label, align="left") for label in ("", text("protocol.item"), text("protocol.value")))
    return Table(f"{chosen.table}.assumptions", label, text("protocol.assumptions"), columns, rows, stub=2)


def identification(study: Study, amendment: Mapping[str, str | None]) -> Iterator[Block]:
    yield Paragraph(study.text("protocol.number", number=study["protocol"]))
    if amendment:
        yield amendment_line(Study(amendment, study.text, study.missing))


def amendment_line(amendment: Study) -> Paragraph:
    parts = {"number": amendment["number"], "date": amendment["date"], "reason": amendment.sentence("reason")}
    return Paragraph(amendment.text("protocol.amendment", **parts))


def approval(study: Study) -> Iterator[Block]:
    text = study.text
    yield Heading(text("protocol.approval"))
    signers = tuple((text(f"protocol.{role}"), study[role]) for role in ("prepared_by", "approved_by"))
    yield Signatures(signers, (text.plain("protocol.signature"), text.plain("protocol.date")))
