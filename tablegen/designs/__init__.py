"""The designs. Each is a file in a family's folder, named after it, that defines ``DESIGN``."""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from tablegen.core.design import Design
from tablegen.errors import InputError, unknown


@cache
def _modules() -> dict[str, str]:
    files = sorted(Path(__file__).parent.glob("*/[!_]*.py"), key=lambda file: file.stem)
    return {file.stem.replace("_", "-"): f"{__name__}.{file.parent.name}.{file.stem}" for file in files}


def names() -> list[str]:
    return list(_modules())


def find(name: str) -> Design[Any]:
    module = _modules().get(name.strip().lower())
    if module is None:
        raise InputError(unknown("design", name, names()))
    design: Design[Any] = import_module(module).DESIGN
    return design
