"""From evaluable subjects to the number to enrol."""

import numpy as np

from tablegen.designs.record import Search
from tablegen.engine.batch import Batch
from tablegen.numerics import Floats
from tablegen.numerics.search import round_up


def enrolled(batch: Batch) -> list[Floats]:
    """Each group at size / (1 − dropout), rounded up to a multiple, and then up to the ratio if that is fixed."""
    groups, multiple = batch.design.groups, batch.values["multiple_of"]
    kept = 1 - batch.values["dropout"] + 2.0**-53  # never short of the exact difference, as 1 − 0.9 would be
    blocks = [np.ceil(round_up(batch.values[name] / kept) / multiple) for name in ("n", groups.second) if name]
    if batch.has_ratio and batch.search is not Search.REAL:
        ratio = batch(groups.ratio)
        fewest = np.floor((blocks[1] - 1) / ratio)
        fewest += round_up(fewest * ratio) < blocks[1]
        fewest += round_up(fewest * ratio) < blocks[1]  # the division may have fallen a hair short of a whole number
        first = np.maximum(blocks[0], fewest)
        blocks = [first, round_up(first * ratio)]
    return [count * multiple for count in blocks]
