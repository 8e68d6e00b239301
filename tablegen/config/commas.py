"""Telling ``0,5`` for one half from a list of 0 and 5."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from tablegen import designs
from tablegen.core.quantity import Kind


def real_parameters(design_names: Iterable[str]) -> set[str]:
    """The parameters of these designs that take fractions."""
    known = [p for name in design_names for p in designs.find(name).parameters.values()]
    return {parameter.name for parameter in known if parameter.kind in (Kind.NUMBER, Kind.SHARE, Kind.RATIO)}


def may_be_one_number(items: Sequence[object]) -> bool:
    """Two items that look like a whole part and its decimals, as 2 and 5 do and 5 and 10 do not."""
    return re.fullmatch(r"-?0,\d+%?|-?\d+,(\d|25|75|0\d+)%?", ",".join(map(str, items))) is not None


def with_points(items: Sequence[str], tight: Sequence[bool]) -> str | None:
    """``[0.5, 1]`` for ``[0,5, 1]``, where ``tight`` says which commas have no space after them.

    Whole numbers that are all typed without spaces, as ``[5,10,15]``, are a list, unless a 0 opens their pairs.
    """
    if not any(tight) or not all(re.fullmatch(r"-?\d+%?", item) for item in items):
        return None
    if all(tight):
        zeros = sum(item in ("0", "-0") for item in items[::2])
        if len(items) % 2 or zeros < min(len(items) // 2, 2):
            return None
        tight = [position % 2 == 0 for position in range(len(tight))]
    if (True, True) in pairwise(tight):
        return None
    rest = "".join(("." if close else ", ") + item for close, item in zip(tight, items[1:], strict=True))
    return f"[{items[0]}{rest}]"
