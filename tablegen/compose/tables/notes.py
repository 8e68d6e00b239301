"""What stands under a table."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase

from tablegen.compose.wording.settings import cases, constants, shared_constants
from tablegen.compose.wording.words import Words
from tablegen.config.spec import TableSpec
from tablegen.model import Note, Result, Text, plain, styled


@dataclass
class Footnotes:
    """Lettered in the order that cells ask for them. Equal texts share a letter."""

    marks: dict[Text, str] = field(default_factory=dict)

    def mark(self, text: Text) -> str:
        turns, letter = divmod(len(self.marks), len(ascii_lowercase))
        return self.marks.setdefault(text, ascii_lowercase[letter] + (str(turns) if turns else ""))

    def notes(self) -> tuple[Note, ...]:
        return tuple(Note(text, mark) for text, mark in self.marks.items())


def general_notes(table: TableSpec, results: Sequence[Result], words: Words) -> tuple[Note, ...]:
    """What the columns count and which power is meant, design by design; then the author's own notes."""
    texts = [
        *_on_designs(table, results, words),
        *_on_columns(table, results, words),
        *table.grid.keys.get("notes", []),
    ]
    return tuple(Note(text) for text in texts if text)


def _on_designs(table: TableSpec, results: Sequence[Result], words: Words) -> Iterator[Text]:
    text, shared = words.text, {*shared_constants(results), *table.split}
    ignored = {group.name: group.ignored for group in table.grid.groups}
    for design in words.designs:
        own, same = Words(text, (design,), words.labels), [result for result in results if result.design == design]
        common = {name: value for name, value in shared_constants(same).items() if name not in shared}
        sentences = [text(key) for key in text.clauses(f"design.{design}.notes", _cases(same, words))]
        if not same[0].group:
            yield text.join(sentences)
            continue
        what = text.join([text(f"design.{design}.title"), own.settings(common)], "settings")
        names = [_named(result, {*shared, *common}, own) for result in same]
        opening: list[Text] = [text("table.group", name=text.join(names, "list"), what=what)]
        if lacks := ignored[same[0].group]:
            opening.append(text("table.ignores", names=text.join(map(words.symbol, lacks), "list")))
        yield text.join([*opening, *sentences])


def _named(result: Result, said: Collection[str], words: Words) -> Text:
    """A column group's name, with the settings that neither it nor the table has ``said``."""
    particular = {name: value for name, value in constants(result).items() if name not in said}
    name, what = styled(words.group(result.group), "bold"), words.settings(particular)
    return name if plain(what).lower() in plain(name).lower() else words.text("table.particular", name=name, what=what)


def _cases(results: Sequence[Result], words: Words) -> list[dict[str, object]]:
    return [case for result in results for case in cases(result, words.text)]


def _on_columns(table: TableSpec, results: Sequence[Result], words: Words) -> Iterator[Text]:
    text, shown = words.text, {name for names in table.show for name in names}
    usual = Words(text, words.designs)
    sentences = [
        text("table.relabelled", label=words.symbol(name), symbol=usual.symbol(name))
        for name in ("n", "n2", "n0", "total")
        if name in shown and words.symbol(name) != usual.symbol(name)
    ]
    if "achieved" in shown:
        sentences.append(text("table.achieved", symbol=words.symbol("achieved"), name=words.name("achieved")))
    if any(name.startswith("enrolled_") for name in shown):
        sentences.append(text("table.enrolled"))
    elif any("enrolled_n" in result.rows and (result.rows["dropout"] > 0).any() for result in results):
        sentences.append(text("table.evaluable"))
    for name in dict.fromkeys(result.solved for result in results):
        if name in shown and name in words.parameters and words.parameters[name].role == "effect":
            sentences.append(text("table.rounded", symbol=words.symbol(name)))
    if table.saved_against is not None:
        sentences.append(text("table.saved", symbol=words.symbol("saved"), group=words.group(table.saved_against)))
    if table.chosen:
        sentences.append(text("table.chosen"))
    yield text.join(sentences)
