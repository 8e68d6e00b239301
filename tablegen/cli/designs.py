"""``tablegen designs``."""

import textwrap

import click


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
    found = designs.find(design)
    click.echo(f"{found.name}: {text.plain(f'design.{found.name}.title')}\n")
    click.echo(textwrap.fill(f"{text.plain(f'design.{found.name}.use')} {reference.unknowns(found)}", 100) + "\n")
    for name, *about in reference.parameter_rows(found):
        line = f"  {name:15} " + "; ".join(filter(None, about))
        click.echo(textwrap.fill(line, 100, subsequent_indent=" " * 18, break_on_hyphens=False))
    click.echo("\n" + textwrap.fill(f"Results: {', '.join(reference.result_columns(found))}", 100))
    click.echo(f"Example: {reference.example_command(found)}")
