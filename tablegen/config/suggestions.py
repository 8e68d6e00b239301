"""What someone meant by a parameter that their design lacks. Meaning comes first, and spelling only after it."""

from collections.abc import Collection
from typing import Any

from tablegen import designs
from tablegen.core.design import Design
from tablegen.errors import bare, nearest, unknown

MOST_DESIGNS_NAMED = 3


def unknown_parameter(kind: str, name: str, allowed: Collection[str], design: Design[Any] | None = None) -> str:
    """``design`` is the one that lacks it, if there is only one."""
    others = [designs.find(other) for other in designs.names()]
    same = sorted({each for other in others for each in other.parameters if bare(each) == bare(name)})
    meanings = [*same, *designs.meanings(name)]
    if meant := next((each for each in meanings if each in allowed), None if meanings else nearest(name, allowed)):
        return unknown(kind, name, allowed, f"Did you mean '{meant}'?")
    owners = [other for other in others if meanings and meanings[0] in other.parameters]
    if not owners:
        return unknown(kind, name, allowed, "")
    own = design.parameters.keys() if design else set(allowed)
    owners.sort(key=lambda other: len(own ^ other.parameters.keys()))
    named = ", ".join(other.name for other in owners[:MOST_DESIGNS_NAMED])
    return unknown(kind, name, allowed, f"The designs nearest to this one that take {meanings[0]} are: {named}.")
