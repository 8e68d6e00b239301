"""Commands that check figures: a printed table's, and this installation's."""

from pathlib import Path

import click

from tablegen.cli.options import FINDINGS, assignments, format_option, language_option, out_option
from tablegen.errors import SetupError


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

    cells = audited(printed, Options(assignments(values), table_presets(like), solve, across))
    if format_ == "csv":
        click.echo("\n".join(cells.attrs["reading"]), err=True)
    click.echo({"text": audit_text, "csv": rows_csv, "json": audit_json}[format_](cells), nl=False)
    if (cells["verdict"] != "match").any():
        raise click.exceptions.Exit(FINDINGS)


@click.command()
@out_option
@language_option
def validate(out: Path, language: str) -> None:
    """Check this installation against outside reference values, and write validation.html and validation.pdf."""
    from tablegen import render
    from tablegen.model import plain
    from tablegen.review.validate import references as validating
    from tablegen.review.validate.report import outcome, report, settings
    from tablegen.store.drafts import write_files
    from tablegen.text import catalogue

    checks = validating.validate()
    mismatches = [check for check in checks if check.verdict == "mismatch"]
    for check in mismatches:
        found = f"{check.column} is {check.computed}, expected {check.expected} ({check.source.origin})"
        click.echo(f"mismatch: {check.design} {settings(check.given)}: {found}")
    click.echo(plain(outcome(checks, catalogue())))
    document = report(checks, catalogue(language))
    try:
        for format_ in ("html", "pdf"):  # one at a time, since a machine may be unable to make the PDF
            files = {out / f"validation{ending}": file for ending, file in render.write(document, format_).items()}
            write_files(files)
            click.echo("\n".join(f"Wrote {path}" for path in files), err=True)
    except SetupError as fault:
        if not mismatches:
            raise
        click.echo(fault, err=True)
    if mismatches:
        raise click.exceptions.Exit(FINDINGS)


COMMANDS = [audit, validate]
