"""Which of a table's columns are given, and which are results to check."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from tablegen.config.values import Mistake
from tablegen.designs.record import Design, Record, arguments
from tablegen.designs.vocabulary import columns, parameters, sizes
from tablegen.errors import unknown
from tablegen.printed.headers import REMARK, key, meaning


@dataclass(frozen=True)
class Roles:
    solved: str
    results: frozenset[str]


def column_names(headers: Sequence[str], record: Record, constants: Collection[str]) -> list[str | None]:
    """The name of each column, or None for one that the design lacks."""
    names = [meaning(header, record.name) for header in headers]
    capitals = [at for at, header in enumerate(headers) if header.rstrip("*†‡") == "N"]
    others = {*constants, *(name for at, name in enumerate(names) if at not in capitals)}
    if capitals and isinstance(record, Design):
        if not others & {"n", "total"} and not _is_one_group(record):
            raise Mistake("N alone may be the size of one group or the total. Head the column n or total.")
        names = ["total" if at in capitals and "n" in others else name for at, name in enumerate(names)]
    for at, name in enumerate(names):
        if name not in (None, REMARK) and name in names[:at]:
            raise Mistake(f"the columns '{headers[names.index(name)]}' and '{headers[at]}' both hold {name}.")
    return names


def _is_one_group(design: Design) -> bool:
    groups = design.groups
    return groups.second is None and not arguments(groups.arms) and groups.arms() == 1


def unknown_column(header: str, record: Record) -> str:
    if key(header) in ("β", "beta"):
        return f"the column '{header}' is not read. Give the power, 1 − β, instead."
    if key(header)[:1].isdigit() and not any(character.isalpha() for character in header):
        return f"'{header}' is no column name. If a parameter runs across the top, name it with --across and --solve."
    allowed = [name for name in columns(record) if name not in ("solved", "status")]
    return unknown(f"{record.name} column", header[:60], allowed) + " A column headed note is not read."


def stand_in(design: Design) -> str | None:
    """The parameter that replaces n by a total, to be split as well as possible."""
    return next((name for name, p in parameters(design).items() if p.role == "size" and name != "n"), None)


def solvable(record: Record) -> dict[str, str]:
    """What is solved for if a column is the result."""
    if not isinstance(record, Design):
        return {record.outputs[0].name: record.outputs[0].name}
    others = [record.target, *([record.effect.name] if record.effect else [])]
    return dict.fromkeys(sizes(record), "n") | {name: name for name in others}


def roles(record: Record, names: Sequence[str], constants: Collection[str], solve: str | None) -> Roles:
    """``names`` are the columns, from left to right."""
    known, ways = parameters(record), solvable(record)
    outputs = [name for name in names if name not in known]
    solved = _solved(record, names, constants, solve, outputs)
    results = {*outputs, *(name for name in names if ways.get(name) == solved)}
    if solved == "n" and isinstance(record, Design) and _is_fixed(record, names, constants, results):
        results.discard(str(record.groups.second))
    if isinstance(record, Design) and stand_in(record) in (*names, *constants):
        results |= set(names) & set(sizes(record))
    if not results:
        raise Mistake(f"no column holds the result, {solved}.")
    return Roles(solved, frozenset(results))


def _solved(
    record: Record, names: Sequence[str], constants: Collection[str], solve: str | None, outputs: Sequence[str]
) -> str:
    ways = solvable(record)
    named = meaning(solve, record.name) if solve else None
    if solve and named not in (*ways, *outputs):
        raise Mistake(f"{record.name} cannot be solved for '{solve}'. Allowed: {', '.join(ways)}.")
    if named in ways:
        return ways[named]
    missing = left_out(record, (*names, *constants))
    if len(missing) == 1 and outputs:
        return missing.pop()
    last = next((name for name in reversed(names) if name in ways), None)
    if last is None:
        raise Mistake(f"no column holds a result. For {record.name} that is one of {', '.join(ways)}.")
    return ways[last]


def left_out(record: Record, names: Collection[str]) -> set[str]:
    """Of size, target and effect, those that none of these columns states."""
    return set(solvable(record).values()) - set(map(_stands_for(record).get, names))


def _stands_for(record: Record) -> Mapping[str, str]:
    ways = solvable(record) | {name: "n" for name, parameter in parameters(record).items() if parameter.role == "size"}
    effect = record.effect if isinstance(record, Design) else None
    return ways | (dict.fromkeys(effect.replaced_by, effect.name) if effect else {})


def _is_fixed(design: Design, names: Sequence[str], constants: Collection[str], results: Collection[str]) -> bool:
    """The second group's size is given if it stands among the inputs, apart from n, and there is no ratio."""
    known, second = parameters(design), design.groups.second
    if second not in names or second not in known or {*names, *constants} & set(known[second].excludes):
        return False
    after = names[names.index(second) + 1 :]
    between = after[: after.index("n")] if "n" in after else []
    return any(name in known and name not in results for name in between)
