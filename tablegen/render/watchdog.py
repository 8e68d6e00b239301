"""Running a function in a process of its own, which is ended if it takes too much time or memory.

One step of a template or of an image decoder can take gigabytes, and nothing inside a process can interrupt it.
The process is watched from outside, since Windows and macOS do not enforce the resource limits of Linux.
"""

import faulthandler
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, TypeVar

import psutil  # type: ignore[import-untyped]

from tablegen.errors import InputError, Problem, TablegenError

_Answer = TypeVar("_Answer")
_INTERVAL = 0.01
"""The seconds between two looks at the process."""
_PATIENCE = 30
"""A process ends itself after this many times its allowance on the clock, in case its watcher was killed."""


class Allowance(NamedTuple):
    seconds: float
    """Of processor time, so that a busy machine refuses nothing that an idle one takes."""
    megabytes: int


def watched(place: str, allowance: Allowance, function: Callable[..., _Answer], *arguments: Any) -> _Answer:
    """What the function returns. Past the allowance it raises an InputError that names ``place``."""
    with TemporaryDirectory(prefix="tablegen-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "call").write_bytes(pickle.dumps((place, allowance, function, arguments)))
        process = _started(folder)
        try:
            while process.poll() is None:
                _check(process, allowance, place)
                time.sleep(_INTERVAL)
        finally:
            _end(process)
        if process.returncode:
            log = (folder / "log").read_text(errors="replace")
            raise RuntimeError(f"the process for the {place} ended with status {process.returncode}:\n{log}")
        answer: _Answer | TablegenError = pickle.loads((folder / "answer").read_bytes())
    if isinstance(answer, TablegenError):
        raise answer
    return answer


def _started(folder: Path) -> Any:
    """The process finds the modules that we do, and keeps its temporary files where we will delete them."""
    settings = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "TMPDIR": str(folder)}
    with (folder / "log").open("wb") as log:
        command = [sys.executable, "-P", "-m", __name__, str(folder)]
        return psutil.Popen(command, env=os.environ | settings, stdin=subprocess.DEVNULL, stdout=log, stderr=log)


def _family(process: Any) -> list[Any]:
    """On Windows the python.exe of a virtual environment only starts the real one."""
    with suppress(psutil.Error):
        return [process, *process.children()] if sys.platform == "win32" else [process]
    return []


def _check(process: Any, allowance: Allowance, place: str) -> None:
    for member in _family(process):
        try:
            memory, times = member.memory_info().rss, member.cpu_times()
        except psutil.Error:  # It has just ended.
            continue
        if memory > allowance.megabytes * 2**20:
            raise _refusal(f"{allowance.megabytes:,} MB of memory", place)
        if times.user + times.system > allowance.seconds:
            raise _refusal(f"{allowance.seconds:,.0f} seconds", place)


def _refusal(limit: str, place: str) -> InputError:
    return InputError(Problem(f"it takes more than the limit of {limit}. Make it smaller or simpler.", place))


def _end(process: Any) -> None:
    if process.poll() is None:
        for member in reversed(_family(process)):
            with suppress(psutil.Error):
                member.kill()
        process.wait()


def _answer(folder: Path) -> None:
    place, allowance, function, arguments = pickle.loads((folder / "call").read_bytes())
    faulthandler.dump_traceback_later(_PATIENCE * allowance.seconds, exit=True)
    try:
        answer = function(*arguments)
    except TablegenError as error:
        answer = error
    except MemoryError:
        answer = _refusal(f"{allowance.megabytes:,} MB of memory", place)
    except RecursionError:
        answer = InputError(Problem("it is nested too deeply. Make it simpler.", place))
    (folder / "answer").write_bytes(pickle.dumps(answer))


if __name__ == "__main__":
    _answer(Path(sys.argv[1]))
