"""The designs. Each is a file in a family's folder, named after it, that defines ``DESIGN``."""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from tablegen.core.design import Design
from tablegen.designs import synonyms
from tablegen.errors import InputError, bare, unknown


@cache
def _modules() -> dict[str, str]:
    files = sorted(Path(__file__).parent.glob("*/[!_]*.py"), key=lambda file: file.stem)
    return {file.stem.replace("_", "-"): f"{__name__}.{file.parent.name}.{file.stem}" for file in files}


def names() -> list[str]:
    return list(_modules())


def find(name: str) -> Design[Any]:
    module = _modules().get(name.strip().lower())
    if module is None:
        raise InputError(unknown_design(name))
    design: Design[Any] = import_module(module).DESIGN
    return design


def meanings(name: str) -> list[str]:
    """Our parameters for what another program calls so."""
    return [each for ours, theirs in synonyms.PARAMETERS.items() if bare(name) in theirs.split() for each in ours]


def unknown_design(name: str) -> str:
    """It offers a design by meaning, or says that there is none."""
    word = bare(name)
    spellings = {word, word.removesuffix("test")}
    meant = [ours for ours in names() if spellings & {bare(ours), *synonyms.DESIGNS.get(ours, "").split()}]
    if meant:
        return unknown("design", name, names(), f"Did you mean '{meant[0]}'?")
    is_lacking = not spellings.isdisjoint(synonyms.NOT_COVERED.split())
    return unknown("design", name, names(), "That design is not covered by tablegen." if is_lacking else None)
