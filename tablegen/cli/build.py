"""``tablegen build``."""

from pathlib import Path

import click

from tablegen.cli.options import jobs_option, loaded, out_option, runner
from tablegen.errors import InputError


@click.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@out_option
@click.option("--format", "formats", default="html,pdf", show_default=True, help="Of html,pdf,csv,xlsx,docx,md,tex.")
@jobs_option
def build(configs: tuple[str, ...], out: Path, formats: str, jobs: int | None) -> None:
    """Compute a config's tables and write them, and always their JSON.

    CONFIG is a YAML file, or the name of a shipped config, such as dunnett.
    """
    from tablegen import pipeline
    from tablegen.config.loader import locate

    chosen, specs, sources = pipeline.chosen_formats(formats), loaded(configs), list(map(locate, configs))
    if len({source.stem.lower() for source in sources}) < len(sources):
        raise InputError("two of the configs have the same name, so one's files would replace the other's.")
    for spec in specs:
        pipeline.check_size(spec, chosen)
    builds = []
    for spec, source in zip(specs, sources, strict=True):
        with runner(spec.size, jobs) as work:
            builds.append(pipeline.outputs(spec, source, out, chosen, work))
    click.echo("\n".join(f"Wrote {path}" for path in pipeline.write(builds)), err=True)
