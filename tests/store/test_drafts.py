import errno
import os
import re
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tablegen.errors import SetupError
from tablegen.store import drafts
from tablegen.store.drafts import real_path, write_files

HELD = PermissionError(errno.EACCES, "Access is denied")
posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def fail_replacements(monkeypatch, *faults):
    """Each replacement in turn raises its fault, or works if that is None."""
    real, remaining = os.replace, iter(faults)

    def replace(source, target):
        if fault := next(remaining, None):
            raise fault
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_every_earlier_file_whole(tmp_path, monkeypatch, fault):
    old = {tmp_path / "a": b"old a", tmp_path / "b": b"old b"}
    write_files(old)
    calls = iter([None, fault])

    def fsync(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(SetupError if isinstance(fault, OSError) else KeyboardInterrupt):
        write_files(dict.fromkeys(old, b"new"))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == old


def test_two_writers_at_once_leave_one_whole_file(tmp_path):
    versions = [bytes([letter]) * 300_000 for letter in b"abcdefgh"]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda content: write_files({tmp_path / "file": content}), versions))
    assert [path.read_bytes() in versions for path in tmp_path.iterdir()] == [True]


@pytest.mark.parametrize(
    ("fault", "raised", "message"),
    [
        (HELD, SetupError, r"c: cannot be replaced.*close the viewer.*\nNo file was changed"),
        (OSError(errno.EIO, "Input/output error"), SetupError, "c: cannot be written: Input/output error"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failed_replacement_undoes_those_before_it(tmp_path, monkeypatch, fault, raised, message):
    write_files({tmp_path / "a": b"old a", tmp_path / "c": b"old c"})
    os.utime(tmp_path / "a", (1e9, 1e9))
    fail_replacements(monkeypatch, None, None, fault)
    with pytest.raises(raised, match=message):
        write_files({tmp_path / name: b"new" for name in "abcd"})
    assert contents(tmp_path) == {"a": b"old a", "c": b"old c"}
    assert (tmp_path / "a").stat().st_mtime == 1e9


def test_a_file_that_cannot_be_put_back_is_named_with_its_backup(tmp_path, monkeypatch):
    write_files({tmp_path / "a": b"old a"})
    fail_replacements(monkeypatch, None, HELD, HELD)
    with pytest.raises(SetupError, match="a: was written, and that cannot be undone") as raised:
        write_files({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    backup = re.search(r"earlier content is in (.+)\.$", str(raised.value))[1]
    assert Path(backup).read_bytes() == b"old a"
    assert "No file was changed" not in str(raised.value)


@posix
@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_written_through(tmp_path, exists):
    target, link = tmp_path / "elsewhere" / "file", tmp_path / "link"
    if exists:
        write_files({target: b"old"})
    link.symlink_to("elsewhere/file")
    write_files({link: b"new"})
    assert link.is_symlink() and real_path(link) == target
    assert contents(target.parent) == {"file": b"new"}


@posix
@pytest.mark.parametrize("mode", [0o600, 0o444, 0o775])
def test_an_existing_file_keeps_its_mode_and_a_new_one_gets_the_usual(tmp_path, mode):
    old, new, usual = (tmp_path / name for name in ("old", "new", "usual"))
    usual.touch()
    old.touch()
    old.chmod(mode)
    write_files({old: b"new", new: b"new"})
    assert (stat.S_IMODE(old.stat().st_mode), old.read_bytes()) == (mode, b"new")
    assert new.stat().st_mode == usual.stat().st_mode


@posix
@pytest.mark.parametrize("name", ["a", "a/file"])
def test_a_loop_of_links_is_named(tmp_path, name):
    (tmp_path / "a").symlink_to("b")
    (tmp_path / "b").symlink_to("a")
    with pytest.raises(SetupError, match="its links form a loop"):
        real_path(tmp_path / name)
    with pytest.raises(SetupError, match="its links form a loop"):
        write_files({tmp_path / name: b"new"})


@posix
@pytest.mark.parametrize(("link", "exists"), [(os.symlink, True), (os.symlink, False), (os.link, True)])
def test_two_names_of_one_file_are_refused(tmp_path, link, exists):
    if exists:
        (tmp_path / "a").write_bytes(b"old")
    link(tmp_path / "a", tmp_path / "b")
    with pytest.raises(SetupError, match="are the same file"):
        write_files({tmp_path / name: b"new" for name in "cab"})
    assert [path.read_bytes() for path in tmp_path.iterdir() if path.exists()] == ([b"old"] * 2 if exists else [])


def test_names_that_differ_in_case_are_refused_where_case_is_ignored(tmp_path, monkeypatch):
    monkeypatch.setattr(drafts, "_IGNORES_CASE", True)
    with pytest.raises(SetupError, match="are the same file"):
        write_files({tmp_path / "main.csv": b"1", tmp_path / "Main.csv": b"2"})


@posix
def test_a_link_to_a_pipe_or_a_folder_does_not_replace_it(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "folder").mkdir()
    for name in ("pipe", "folder"):
        link = tmp_path / f"to-{name}"
        link.symlink_to(name)
        with pytest.raises(SetupError, match=f"{name} has that name"):
            write_files({link: b"new"})
    assert (tmp_path / "pipe").is_fifo()
