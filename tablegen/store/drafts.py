"""Replacing files so that a failure, a kill or a second build never leaves one half written."""

import os
import secrets
from collections.abc import Mapping
from pathlib import Path

from tablegen.errors import SetupError


def write_files(files: Mapping[Path, bytes]) -> None:
    """All are written beside their places first, and moved there only if that worked for every one."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in files.items():
            if path.is_dir():
                raise IsADirectoryError(0, "A folder has that name")
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".tablegen-{secrets.token_hex(8)}.tmp")
            with drafts[path].open("xb") as draft:
                draft.write(content)
                draft.flush()
                os.fsync(draft.fileno())
        for path in list(drafts):
            drafts[path].replace(path)
            del drafts[path]
    except OSError as error:
        raise SetupError(f"{path}: cannot be written: {error.strerror}.") from None
    finally:
        for leftover in drafts.values():
            if os.path.lexists(leftover):
                leftover.unlink()
