"""Opening what a user names as a build: a file, a config to compute, or a file at a git revision."""

import subprocess
from pathlib import Path

from tablegen.assemble.computing import compute
from tablegen.config.files import MEGABYTE, read_bytes
from tablegen.engine import Runner
from tablegen.errors import InputError, Problem, SetupError
from tablegen.model import Build
from tablegen.store.carriers import read_build

LARGEST_BUILD = 1000 * MEGABYTE


def is_config(source: str | Path) -> bool:
    path = Path(source)
    return path.suffix.lower() in (".yaml", ".yml") or not (path.suffix or path.is_file() or _at_revision(source))


def open_any(source: str | Path, runner: Runner) -> Build:
    if is_config(source) and not _at_revision(source):
        from tablegen.config.loading import load

        return compute(load(source), runner)
    return open_stored(source)


def open_stored(source: str | Path) -> Build:
    if is_config(source):
        raise InputError(
            Problem("a stored build is needed here, not a config: name its JSON, HTML or PDF.", str(source))
        )
    content = _from_git(str(source)) if _at_revision(source) else read_bytes(Path(source), LARGEST_BUILD)
    return read_build(content, str(source))


def _at_revision(source: str | Path) -> bool:
    return isinstance(source, str) and ":" in source and not Path(source).drive and not Path(source).exists()


def _from_git(source: str) -> bytes:
    """The path counts from the current folder if it is found there, and otherwise from the repository's top."""
    revision, _, path = source.partition(":")
    for name in (f"{revision}:./{path}", source):
        try:
            done = subprocess.run(
                ["git", "cat-file", "blob", "--end-of-options", name], capture_output=True, check=False
            )
        except FileNotFoundError:
            raise SetupError(f"{source}: there is no such file, and git is not installed to read a revision.") from None
        if done.returncode == 0:
            return done.stdout
    cause = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
    raise InputError(Problem(f"there is no such file, and git says: {cause}", source))
