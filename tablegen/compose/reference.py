"""A design's reference entry, from its record. ``tablegen designs`` and docs/designs.md both print it."""

import shlex

from tablegen.compose.wording.words import Words
from tablegen.config.values import allowed, as_typed
from tablegen.designs.record import Design, Parameter, Record
from tablegen.designs.vocabulary import columns, parameters, sizes
from tablegen.model import plain
from tablegen.text import catalogue


def solving(record: Record) -> str:
    if not isinstance(record, Design):
        return "It is a look-up table, and solves for nothing."
    unknowns = ["n", record.target]
    if record.effect and not parameters(record)[record.effect.name].required:
        unknowns.append(record.effect.name)
    return f"It solves for the one that is left out of {', '.join(unknowns[:-1])} and {unknowns[-1]}."


def meaning(record: Record, name: str) -> str:
    return plain(Words(catalogue(), (record.name,)).name(name))


def parameter_rows(record: Record) -> list[tuple[str, str, str, str]]:
    """Name, meaning, what is allowed, and the default."""
    return [(name, meaning(record, name), *accepts(parameter)) for name, parameter in parameters(record).items()]


def accepts(parameter: Parameter) -> tuple[str, str]:
    if parameter.default is not None:
        return allowed(parameter), f"default {as_typed(parameter.default)}"
    return allowed(parameter), "required" if parameter.required and not parameter.derive else ""


def result_columns(record: Record) -> list[str]:
    return [name for name in columns(record) if name in sizes(record) or name not in parameters(record)]


def example_command(record: Record) -> str:
    words = [shlex.quote(f"{name}={as_typed(value).replace(' ', '')}") for name, value in record.example.items()]
    return " ".join(["tablegen table", record.name, *words])
