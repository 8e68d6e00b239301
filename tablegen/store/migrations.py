"""From each earlier stored format to the next."""

from collections.abc import Callable, Iterator
from typing import Any

from tablegen.core import names
from tablegen.core.design import Design

Data = dict[str, Any]


def from_format_1(data: Data, designs: Callable[[str], Design[Any]]) -> Data:
    """Format 2 adds to each result what was written, and the form in which its answer was asked for."""
    entries = {entry["id"]: entry for key in ("tables", "figures") for entry in data["spec"].get(key, [])}
    results = []
    for result in data["results"]:
        written = _written(result, entries.get(result["table"], {}), designs(str(result["design"])))
        results.append(result | {"written": list(written), "answer": result["constants"][names.SOLVED]})
    return data | {"format": 2, "results": results}


def _written(result: Data, entry: Data, design: Design[Any]) -> Iterator[str]:
    """The stored config says so. In case that was edited, an input that only writing can have given counts too."""
    own = (entry.get("compare") or {}).get(result["group"]) or {}
    in_config = [name for name, value in (entry.get("grid", {}) | own).items() if value is not None]
    for name in dict.fromkeys((*result["axes"], *in_config, *result["inputs"])):
        if name in result["axes"]:
            yield name
        elif name in result["inputs"] and (value := result["constants"].get(name)) is not None:
            is_automatic = value == design.inputs[name].default or name in (*design.derived, names.DIRECTION)
            if name in in_config or not is_automatic:
                yield name
