"""``tablegen audit``."""

import click

from tablegen.cli.options import FINDINGS, assignments, format_option


@click.command()
@click.argument("printed")
@click.argument("values", nargs=-1, metavar="[NAME=VALUE]...")
@click.option("--like", metavar="CONFIG#ID", help="Take the design and the constants from a config's table.")
@click.option("--solve", metavar="NAME", help="The result.  [default: the rightmost column that can be solved for]")
@click.option("--across", metavar="NAME", help="The parameter whose values head the columns. Needs --solve.")
@format_option("text", "csv", "json")
def audit(
    printed: str, values: tuple[str, ...], like: str | None, solve: str | None, across: str | None, format_: str
) -> None:
    """Recompute a typed-in table (CSV, TSV or XLSX), and give each cell a verdict.

    \b
    tablegen audit old.csv design=two-sample-t sides=1
    tablegen audit book.xlsx design=paired-t --across power --solve n
    """
    from tablegen.printed.cases import Options
    from tablegen.render.csv import rows_csv
    from tablegen.review.audit.findings import audited, table_presets
    from tablegen.review.audit.report import audit_json, audit_text

    constants = assignments(values)
    solve = solve or constants.pop("solve", None)
    cells = audited(printed, Options(constants, table_presets(like), solve and str(solve), across))
    if format_ == "csv":
        click.echo("\n".join(cells.attrs["reading"]), err=True)
    click.echo({"text": audit_text, "csv": rows_csv, "json": audit_json}[format_](cells), nl=False)
    if (cells["verdict"] != "match").any():
        raise click.exceptions.Exit(FINDINGS)
