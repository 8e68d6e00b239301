"""From names and raw values to a request, with every mistake found before any work starts."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tablegen.config.request import Part, Request
from tablegen.config.values import MOST_CELLS, Axis, Mistake, normal, read_axis
from tablegen.designs.record import Check, Design, Record, call
from tablegen.designs.vocabulary import parameters
from tablegen.errors import InputError, unknown

MISNOMERS = {
    "N": "N is the total, which is a result. Write n for the size of one group.",
    "beta": "there is no beta. Write power, which is 1 − β.",
}
_TARGET_CHECKS = (
    Check(
        "power",
        lambda power, alpha: power is not None and alpha is not None and power <= alpha,
        "{power} is not above alpha {alpha}, which a test reaches with no data. Power is 1 − β, usually 0.8 or 0.9.",
    ),
    Check(
        "power",
        lambda power: power is not None and power > 0.9999999,
        "{power} is closer to 1 than the accuracy of 1e-8 can settle. The limit is 0.9999999.",
    ),
)


def checked(record: Record, raw: Mapping[str, Any], crossed: bool = True) -> Request:
    """The request, or an error that lists every mistake."""
    mistakes: list[Mistake] = []
    request = read_request(record, raw, mistakes, crossed)
    if request is None:
        raise InputError(*(mistake.message for mistake in mistakes))
    return request


def read_request(
    record: Record, raw: Mapping[str, Any], mistakes: list[Mistake], crossed: bool = True, most: int = MOST_CELLS
) -> Request | None:
    """The request, or None after adding to ``mistakes``. Their paths start with the parameter's name as written."""
    found: list[Mistake] = []
    written = _read_axes(record, raw, found, most)
    misspelt = len(written) < len(raw)
    solved = "" if misspelt else _unknown(record, written, found)
    request = Request(record, written, solved, crossed)
    if not found and request.size > most:
        shape = " × ".join(f"{len(written[name]):,} {name}" for name in request.axes)
        found.append(Mistake(f"the grid has {request.size:,} cells ({shape}); the limit is {most:,}."))
    if not found:
        failed = (mistake for part in request.parts() for mistake in _failed(request, part))
        found += {re.sub(r"[\d.]+", "", mistake.message): mistake for mistake in failed}.values()  # one of each kind
    mistakes += found
    return None if found else request


def _read_axes(record: Record, raw: Mapping[str, Any], found: list[Mistake], most: int) -> dict[str, Axis]:
    known, written = parameters(record), dict[str, Axis]()
    for key, value in raw.items():
        name = normal(str(key))
        if key in MISNOMERS:
            found.append(Mistake(MISNOMERS[key], (key,)))
        elif name not in known:
            found.append(Mistake(unknown(f"{record.name} parameter", str(key), known), (key,)))
        elif name in written:
            found.append(Mistake(f"{name} is given twice.", (key,)))
        else:
            wrong, cells = list[Mistake](), math.prod(len(axis) or 1 for axis in written.values())
            written[name] = read_axis(known[name], value, wrong, most, cells)
            found += [Mistake(f"{name}: {mistake.message}", (key, *mistake.path)) for mistake in wrong]
    for name in written:
        for other in sorted(written.keys() & known[name].excludes):
            found.append(Mistake(f"give {name} or {other}, not both.", (name,)))
    return written


def _unknown(record: Record, written: Mapping[str, Axis], found: list[Mistake]) -> str:
    """The one of size, target and effect that is left out."""
    known = parameters(record)
    for name, parameter in known.items():
        if parameter.required and name not in written and not parameter.derive:
            found.append(Mistake(f"{record.name} needs {name}."))
    if not isinstance(record, Design):
        return record.outputs[0].name
    stated = {"n": [name for name in known if known[name].role == "size"], record.target: [record.target]}
    if record.effect and not known[record.effect.name].required:
        stated[record.effect.name] = [record.effect.name, *record.effect.replaced_by]
    missing = [name for name, ways in stated.items() if not written.keys() & ways]
    if len(missing) != 1:
        state = f"Missing: {', '.join(missing)}." if missing else "All are given."
        found.append(Mistake(f"of {', '.join(stated)}, leave out exactly one, to be solved for. {state}"))
    return missing[0] if missing else ""


def _failed(request: Request, part: Part) -> Iterator[Mistake]:
    record, values = request.record, part.values
    lacking = [name for name, parameter in parameters(record).items() if parameter.required and values[name] is None]
    if lacking:
        yield Mistake(f"{record.name} needs {' and '.join(lacking)}.")
        return
    failures = list(_broken((*_TARGET_CHECKS, *record.checks), part))
    yield from failures
    if isinstance(record, Design) and not failures:
        yield from _broken(_size_checks(record, part), part)
        if request.crossed and record.effect and values.get("sides") == 1 and not values.get("direction"):
            side = np.asarray(call(record.effect.side, values))
            if (side < 0).any() and (side > 0).any():
                message = "a one-sided grid with effects of both signs needs direction: upper or lower."
                yield Mistake(message, (record.effect.name,))


def _size_checks(design: Design, part: Part) -> tuple[Check, ...]:
    if part.values["n"] is None:
        return ()
    method = design.methods[part.values["method"]]
    low, high = call(method.smallest, part.values), call(method.largest, part.values)
    message = f"{{n}} is not allowed. Here n runs from {np.max(low):,.0f} to {np.min(high):,.0f}."
    return (Check("n", lambda n: (n < low) | (n > high), message),)


def _broken(checks: tuple[Check, ...], part: Part) -> Iterator[Mistake]:
    for check in checks:
        fails = np.asarray(call(check.fails, part.values))
        if fails.any():
            cell = int(fails.argmax())
            shown = {
                name: f"{value[cell]:.12g}" if isinstance(value, np.ndarray) else value
                for name, value in part.values.items()
            }
            yield Mistake(f"{check.parameter}: {check.message.format(**shown)}", (check.parameter,))
