"""From a config file, or the spec stored in a build, to a Spec. All mistakes are reported at once."""

import logging
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from tablegen import designs
from tablegen.config.commas import may_be_one_number, real_parameters, with_points
from tablegen.config.extension import LISTS, name_entries, read_tree
from tablegen.config.files import Folder
from tablegen.config.grids import read_grid
from tablegen.config.keys import typed
from tablegen.config.placement import check_names, read_figure, read_table
from tablegen.config.spec import FigureSpec, Spec, TableSpec
from tablegen.config.tree import Tree
from tablegen.config.values import Mistake
from tablegen.errors import InputError, Problem, unknown
from tablegen.model import shipped

MOST_IN_BUILD = 1_000_000
_ID = re.compile(r"\w[\w.-]{0,63}")


def locate(config: str | Path) -> Path:
    """A path, or the name of a shipped config."""
    path, names = Path(config), {file.stem: file for file in sorted(shipped("configs").glob("*.yaml"))}
    if path.is_file() or path.suffix or len(path.parts) > 1:
        return path
    if str(config) not in names:
        raise InputError(f"there is no file '{config}', and it is an {unknown('shipped config', str(config), names)}")
    return names[str(config)]


def load(config: str | Path) -> Spec:
    path = locate(config)
    folder = Folder(path.parent)
    return _spec(read_tree(path, folder), folder)


def restore(stored: Mapping[str, Any], name: str) -> Spec:
    """The spec that a build carries."""
    mistakes: list[Mistake] = []
    data = typed({key: value for key, value in stored.items() if key != "files"}, mistakes)
    try:
        folder = Folder.restored(stored.get("files", {}))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(Problem("the files stored in this build are damaged.", name)) from None
    return _spec(Tree(name, data, problems=[Problem(mistake.message, name) for mistake in mistakes]), folder)


def _spec(tree: Tree, folder: Folder) -> Spec:
    keys, mistakes = _present(tree.data), list[Mistake]()
    keys |= {key: [_present(entry) for entry in keys[key]] for key in LISTS if key in keys}
    name_entries(keys)
    _check_ids(keys, mistakes)
    tables, figures, cells = list[TableSpec](), list[FigureSpec](), 0
    for key, position, entry in _entries(keys, "tables", "figures"):
        found: list[Mistake] = []
        if cells <= MOST_IN_BUILD and (grid := read_grid(entry, found, MOST_IN_BUILD)):
            cells += sum(group.request.size for group in grid.groups)
            keys[key][position] = grid.keys
            if key == "tables":
                tables.append(read_table(grid, found))
            else:
                figures.append(read_figure(grid, found))
        else:
            check_names(entry, found)
        mistakes += [mistake.under(key, position) for mistake in found]
    if cells > MOST_IN_BUILD:
        mistakes.append(Mistake(f"together the grids pass the limit of {MOST_IN_BUILD:,} cells a build.", ("tables",)))
    if not (keys.get("tables") or keys.get("figures") or tree.problems):
        mistakes.append(Mistake("there is nothing to compute. Add 'tables:', each with a design and a grid."))
    commas = list(_decimal_commas(tree))
    mistakes = [m for m in mistakes if not any(m.path[: len(comma.path)] == comma.path for comma in commas)]
    mistakes += [*commas, *_strays(keys), *_unreadable(keys, folder)]
    problems = tree.problems + [Problem(mistake.message, tree.place(mistake.path)) for mistake in mistakes]
    if problems:
        raise InputError(*sorted(problems, key=_in_reading_order))
    return Spec(keys, tuple(tables), tuple(figures), folder)


def _in_reading_order(problem: Problem) -> tuple[str, int]:
    file, _, line = problem.place.rpartition(":")
    return (file, int(line)) if line.isdigit() else (problem.place, 0)


def _present(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Without the keys that were left blank."""
    return {key: value for key, value in keys.items() if value is not None}


def _entries(keys: Mapping[str, Any], *lists: str) -> list[tuple[str, int, dict[str, Any]]]:
    return [(key, position, entry) for key in lists for position, entry in enumerate(keys.get(key, []))]


def _check_ids(keys: Mapping[str, Any], mistakes: list[Mistake]) -> None:
    for lists in (("tables", "figures"), ("chapters",)):
        seen = set[str]()
        for key, position, entry in _entries(keys, *lists):
            if not _ID.fullmatch(entry["id"]):
                message = "Allowed: up to 64 letters, digits, '-', '_' and '.', starting with a letter or a digit."
                mistakes.append(Mistake(f"id: '{entry['id']}' cannot name a file. {message}", (key, position, "id")))
            elif entry["id"].lower() in seen:
                mistakes.append(Mistake(f"id: '{entry['id']}' is used twice.", (key, position, "id")))
            seen.add(entry["id"].lower())


def _strays(keys: Mapping[str, Any]) -> Iterator[Mistake]:
    chapters = [chapter["id"] for chapter in keys.get("chapters", [])]
    for key, position, entry in _entries(keys, "tables", "figures"):
        if "chapter" in entry and entry["chapter"] not in chapters:
            yield Mistake(unknown("chapter", entry["chapter"], chapters), (key, position, "chapter"))
    for key, position, chapter in _entries(keys, "chapters"):
        if "title" not in chapter:
            yield Mistake("a chapter needs a title.", (key, position))


def _unreadable(keys: Mapping[str, Any], folder: Folder) -> Iterator[Mistake]:
    named: dict[tuple[str | int, ...], str | None] = {
        ("theme", key): name for key, name in keys.get("theme", {}).items()
    }
    named |= {(key, position, "file"): entry.get("file") for key, position, entry in _entries(keys, "chapters")}
    named |= {(key, position, "printed"): entry.get("printed") for key, position, entry in _entries(keys, "tables")}
    for path, name in named.items():
        try:
            if name is not None:
                (folder.read if path[-1] in ("logo", "docx", "printed") else folder.text)(name)
        except InputError as error:
            yield Mistake(f"{path[-1]}: {error}", path)


def _decimal_commas(tree: Tree) -> Iterator[Mistake]:
    if not tree.commas:
        return
    real = real_parameters(designs.names())
    for path, (items, tight) in tree.commas.items():
        if not path or path[-1] not in real:
            continue
        if pointed := with_points(items, tight):
            hint = f"Write {pointed} if so; if these are separate values, put a space after each comma."
            yield Mistake(f"{path[-1]}: this looks like a decimal comma. {hint}", path)
        elif may_be_one_number(items):
            message = "%s: warning: %s: [%s] is read as two values. A decimal takes a point."
            logging.getLogger("tablegen").warning(message, tree.place(path), path[-1], ",".join(items))
