"""``tablegen init``."""

from pathlib import Path

import click

from tablegen.errors import InputError, SetupError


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
