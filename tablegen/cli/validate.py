"""``tablegen validate``."""

from pathlib import Path

import click

from tablegen.cli.options import FINDINGS, language_option, out_option
from tablegen.errors import SetupError


@click.command()
@out_option
@language_option
def validate(out: Path, language: str) -> None:
    """Check this installation against outside reference values, and write validation.html and validation.pdf."""
    from tablegen import render
    from tablegen.model import plain
    from tablegen.review.validate import references
    from tablegen.review.validate.report import outcome, report, settings
    from tablegen.store.drafts import write_files
    from tablegen.text import catalogue

    checks = references.validate()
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
