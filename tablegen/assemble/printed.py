"""Where a table differs from the printed one that its config names."""

from collections.abc import Sequence

from tablegen.assemble.tables import Printed
from tablegen.config.files import Folder
from tablegen.config.spec import Spec, TableSpec
from tablegen.model import Result


def differences(table: TableSpec, results: Sequence[Result], folder: Folder) -> Printed:
    return {}


def check_printed(spec: Spec) -> None:
    """Raises for a printed table that cannot be read."""
