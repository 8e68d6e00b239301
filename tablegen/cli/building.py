"""Commands that take a config."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tablegen.cli.options import jobs_option, out_option, runner
from tablegen.errors import InputError, Problem, SetupError

if TYPE_CHECKING:
    from tablegen.config.spec import Spec


def _loaded(configs: tuple[str, ...]) -> list["Spec"]:
    """All of them, or an error with the mistakes of all."""
    from tablegen.config.loader import load

    specs, problems = [], list[Problem]()
    for config in configs:
        try:
            specs.append(load(config))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return specs


@click.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@out_option
@click.option("--format", "formats", default="html,pdf", show_default=True, help="Of html,pdf,csv,xlsx,docx,md,tex.")
@jobs_option
def build(configs: tuple[str, ...], out: Path, formats: str, jobs: int | None) -> None:
    """Compute a config's tables and write them, and always their JSON.

    CONFIG is a YAML file, or the name of a shipped config, such as dunnett.
    """
    from tablegen import pipeline as building
    from tablegen.config.loader import locate

    chosen, specs, sources = building.chosen_formats(formats), _loaded(configs), list(map(locate, configs))
    if len({source.stem.lower() for source in sources}) < len(sources):
        raise InputError("two of the configs have the same name, so one's files would replace the other's.")
    for spec in specs:
        building.check_size(spec, chosen)
    faults = []
    for spec, source in zip(specs, sources, strict=True):
        try:
            with runner(spec.size, jobs) as work:
                written = building.build(spec, source, out, chosen, work)
            click.echo("\n".join(f"Wrote {path}" for path in written), err=True)
        except SetupError as fault:
            faults.append(str(fault))
    if faults:
        raise SetupError("\n".join(faults))


@click.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
def check(configs: tuple[str, ...]) -> None:
    """Report every mistake in a config, without computing."""
    from tablegen.compose.errata import check_printed
    from tablegen.pipeline import check_theme

    for config, spec in zip(configs, _loaded(configs), strict=True):
        check_printed(spec)
        check_theme(spec)
        counts = {"table": len(spec.tables), "figure": len(spec.figures), "cell": spec.size}
        summary = ", ".join(f"{count:,} {name}{'s' * (count != 1)}" for name, count in counts.items() if count)
        click.echo(f"{config}: no mistakes; {summary}.", err=True)


COMMANDS = [build, check]
