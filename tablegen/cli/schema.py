"""``tablegen schema``."""

import json

import click


@click.command()
def schema() -> None:
    """Print the JSON Schema of a config, for an editor to complete and check it."""
    from tablegen.config.json_schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2, ensure_ascii=False))
