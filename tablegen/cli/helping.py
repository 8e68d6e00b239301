"""Commands that help to write a config."""

import json
import textwrap
from pathlib import Path

import click

from tablegen.errors import InputError, SetupError


@click.command("designs")
@click.argument("design", required=False)
def list_designs(design: str | None) -> None:
    """List the designs, or describe one and its parameters."""
    from tablegen import designs
    from tablegen.compose import reference
    from tablegen.text import catalogue

    text = catalogue()
    if design is None:
        width = max(map(len, designs.names()))
        click.echo("\n".join(f"{name:{width}}  {text.plain(f'design.{name}.title')}" for name in designs.names()))
        return
    record = designs.find(design)
    click.echo(f"{record.name}: {text.plain(f'design.{record.name}.title')}\n")
    click.echo(textwrap.fill(f"{text.plain(f'design.{record.name}.use')} {reference.solving(record)}", 100) + "\n")
    for name, *about in reference.parameter_rows(record):
        line = f"  {name:15} " + "; ".join(filter(None, about))
        click.echo(textwrap.fill(line, 100, subsequent_indent=" " * 18, break_on_hyphens=False))
    click.echo("\n" + textwrap.fill(f"Results: {', '.join(reference.result_columns(record))}", 100))
    click.echo(f"Example: {reference.example_command(record)}")


@click.command()
@click.argument("name", default="sample-size")
@click.option("--design", default="two-sample-t", show_default=True)
def init(name: str, design: str) -> None:
    """Write a short config to start from, as NAME.yaml. Nothing is overwritten."""
    from tablegen import designs
    from tablegen.compose.starter import starter

    path = Path(name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml")
    content = starter(designs.find(design), path.name)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(content)
    except FileExistsError:
        raise InputError(f"{path} exists, and is left as it is. Choose another name.") from None
    except OSError as error:
        raise SetupError(f"{path}: cannot be written: {error.strerror}.") from None
    click.echo(f"Wrote {path}. Edit it, then run: tablegen build {path} --format pdf,docx", err=True)


@click.command()
def schema() -> None:
    """Print the JSON Schema of a config, for an editor to complete and check it."""
    from tablegen.config.json_schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2, ensure_ascii=False))


COMMANDS = [list_designs, init, schema]
