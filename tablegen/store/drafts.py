"""Replacing a set of files so that a failure leaves all of them as they were, and a kill leaves none half written."""

import errno
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from tablegen.errors import SetupError

_WINDOWS_LOOP = 1921
"""The code of ERROR_CANT_RESOLVE_FILENAME, which Windows gives for a loop of links."""
_IGNORES_CASE = sys.platform in ("win32", "darwin")


def real_path(path: Path) -> Path:
    """The absolute path with every link followed. The file need not exist."""
    real = Path(os.path.realpath(path))
    try:
        real.stat()
    except OSError as error:
        if error.errno == errno.ELOOP or getattr(error, "winerror", None) == _WINDOWS_LOOP:
            raise SetupError(f"{path}: its links form a loop. Remove the link, or choose another name.") from None
    return real


def write_files(files: Mapping[Path, bytes]) -> None:
    """Replaces all of the files or none. A link is written through, and an existing file keeps its mode."""
    outputs = [_Output(path) for path in files]
    _check_distinct(outputs)
    try:
        for output in outputs:
            output.prepare(files[output.path])
        _replace_all(outputs)
    finally:
        for output in outputs:
            output.tidy()


class _Output:
    """One file, with two hidden neighbours: a draft of its new content, and a backup of the old."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.real = real_path(path)
        self.draft = self.real.parent / f".tablegen-{secrets.token_hex(8)}.tmp"
        self.backup = self.real.parent / f".tablegen-{secrets.token_hex(8)}.tmp"
        self.keeps_backup = False
        self.old: os.stat_result | None = None
        with _reported(path), suppress(FileNotFoundError):
            self.old = self.real.stat()

    def identity(self) -> object:
        """What two names of one file have in common. Some network drives give their files no number."""
        if self.old and self.old.st_ino:
            return self.old.st_dev, self.old.st_ino
        return str(self.real).casefold() if _IGNORES_CASE else self.real

    def prepare(self, content: bytes) -> None:
        if self.old and not stat.S_ISREG(self.old.st_mode):
            kind = "folder" if stat.S_ISDIR(self.old.st_mode) else "device or pipe"
            raise SetupError(f"{self.path}: cannot be written: A {kind} has that name.")
        with _reported(self.path):
            self.real.parent.mkdir(parents=True, exist_ok=True)
            self._create(self.draft, BytesIO(content))
            if self.old:
                with self.real.open("rb") as old_content:
                    self._create(self.backup, old_content)
                os.utime(self.backup, ns=(self.old.st_atime_ns, self.old.st_mtime_ns))

    def replace(self) -> None:
        with _reported(self.path):
            try:
                self.draft.replace(self.real)
            except PermissionError as error:
                raise SetupError(
                    f"{self.path}: cannot be replaced: {error.strerror}. "
                    "If it is open in a viewer, close the viewer and try again."
                ) from None

    def restore(self) -> str:
        """Undoes the replacement, if there was one. It gives a message only if that fails."""
        if self.draft.exists():
            return ""
        try:
            if self.old:
                self.backup.replace(self.real)
            else:
                self.real.unlink(missing_ok=True)
        except OSError as error:
            self.keeps_backup = True
            earlier = f" Its earlier content is in {self.backup}." if self.old else ""
            return f"{self.path}: was written, and that cannot be undone: {error.strerror}.{earlier}"
        return ""

    def tidy(self) -> None:
        for leftover in [self.draft] if self.keeps_backup else [self.draft, self.backup]:
            with suppress(OSError):
                leftover.chmod(0o600)  # Windows does not delete a file that is read-only.
            with suppress(OSError):
                leftover.unlink()

    def _create(self, path: Path, content: BinaryIO) -> None:
        """The new file is at no moment open to more readers than the old one."""
        first_mode = 0o600 if self.old else 0o666
        with open(path, "xb", opener=lambda name, flags: os.open(name, flags, first_mode)) as file:
            shutil.copyfileobj(content, file)
            file.flush()
            os.fsync(file.fileno())
        if self.old:
            _copy_access(self.old, path)


def _copy_access(old: os.stat_result, path: Path) -> None:
    """Not every user may set an owner or a group, and not every drive has modes."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def _check_distinct(outputs: Iterable[_Output]) -> None:
    seen: dict[object, _Output] = {}
    for output in outputs:
        first = seen.setdefault(output.identity(), output)
        if first is not output:
            raise SetupError(f"{first.path} and {output.path} are the same file, so one would overwrite the other.")


def _replace_all(outputs: list[_Output]) -> None:
    try:
        for output in outputs:
            output.replace()
    except BaseException as error:  # Ctrl-C must not leave new files beside old ones either.
        failures = [message for output in outputs if (message := output.restore())]
        if isinstance(error, SetupError):
            outcome = failures or ["No file was changed."]
            raise SetupError("\n".join([str(error), *outcome])) from None
        if failures:
            raise SetupError("\n".join(failures)) from error
        raise


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SetupError(f"{path}: cannot be written: {error.strerror}.") from None
