"""One table, to standard output."""

import json
from typing import TYPE_CHECKING, Any

import click

from tablegen.cli.options import assignments, format_option, jobs_option, language_option, runner
from tablegen.errors import InputError

if TYPE_CHECKING:
    from tablegen.config.spec import TableSpec
    from tablegen.model import Result
    from tablegen.text import Catalogue


@click.command()
@click.argument("design")
@click.argument("values", nargs=-1, metavar="NAME=VALUE[,VALUE...]...")
@format_option("text", "csv", "json", "md")
@click.option("--statement", is_flag=True, help="Print the protocol paragraph for a single scenario.")
@language_option
@jobs_option
def table(design: str, values: tuple[str, ...], format_: str, statement: bool, language: str, jobs: int | None) -> None:
    """Print one table. Of size, target and effect, leave out the one to solve for.

    \b
    tablegen table two-sample-t delta=0.5,1 power=0.8,0.9
    """
    from tablegen.compose.computation import compute_grid
    from tablegen.text import catalogue

    spec, text = _spec(design, assignments(values), statement), catalogue(language)
    with runner(spec.grid.groups[0].request.size, jobs) as work:
        [result] = compute_grid(spec.grid, work)
    click.echo(_statement(result, text) if statement else _formatted(spec, result, text, format_), nl=False)


def _spec(design: str, grid: dict[str, Any], single: bool) -> "TableSpec":
    from tablegen.config.chosen import unstated
    from tablegen.config.commas import may_be_one_number, real_parameters
    from tablegen.config.grids import read_grid
    from tablegen.config.placement import read_table
    from tablegen.config.values import MOST_CELLS, Mistake
    from tablegen.designs.record import Design

    for name, items in grid.items():
        if isinstance(items, list) and may_be_one_number(items) and name in real_parameters([design]):
            click.echo(f"warning: {name}={','.join(items)} is read as two values. A decimal takes a point.", err=True)
    mistakes: list[Mistake] = []
    read = read_grid({"id": "table", "design": design, "grid": grid, "columns": [], "split": []}, mistakes, MOST_CELLS)
    if read is None:
        raise InputError(*(mistake.message for mistake in mistakes))
    if single and read.axes:
        raise InputError(f"--statement is for a single scenario, but {', '.join(read.axes)} has several values.")
    if single and not isinstance(read.groups[0].request.record, Design):
        raise InputError(*unstated(read.groups[0]))
    for message in unstated(read.groups[0]) if single else ():
        click.echo(f"warning: {message}", err=True)
    return read_table(read, mistakes)


def _statement(result: "Result", text: "Catalogue") -> str:
    from tablegen.compose.protocol.statement import Study, answered, statement, warn_of_blanks
    from tablegen.model import plain

    study = Study({}, text)
    paragraph = plain(statement(answered(result, 0), study))
    warn_of_blanks(study)
    return paragraph.replace("\N{NO-BREAK SPACE}", " ") + "\n"


def _formatted(spec: "TableSpec", result: "Result", text: "Catalogue", format_: str) -> str:
    from tablegen.compose.computation import data
    from tablegen.compose.tables.arrangement import Arrangement
    from tablegen.store.format import json_rows

    if format_ == "csv":
        from tablegen.render.csv import rows_csv

        return rows_csv(data([result], text))
    if format_ == "json":
        rows = json_rows(data([result], text))
        return "[\n" + ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows) + "\n]\n"
    [block] = Arrangement(spec, [result], text).tables()
    if format_ == "md":
        from tablegen.render.markdown import blocks_markdown

        return blocks_markdown([block], text.language)
    from tablegen.render.text import table_text

    return table_text(block) + "\n"


COMMANDS = [table]
