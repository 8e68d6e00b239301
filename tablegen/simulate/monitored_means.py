"""Trials of the z and t tests with interim analyses. Each stage adds its own subjects to those before."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import Floats
from tablegen.simulate.monitoring import Charter


def _running(rng: Generator, count: int, sizes: Floats, sd: float) -> tuple[Floats, Floats]:
    """One group's mean error and sum of squares so far. A stage is drawn as its sum and its own sum of squares."""
    added = np.diff(sizes, axis=0, prepend=0)
    sums = rng.normal(0, sd * np.sqrt(added), (len(sizes), count))
    within = 2 * sd**2 * rng.standard_gamma(np.maximum(added - 1, 0) / 2, sums.shape)
    mean = sums.cumsum(axis=0) / sizes
    return mean, (within + sums**2 / np.maximum(added, 1)).cumsum(axis=0) - sizes * mean**2


def means(*, rng: Generator, count: int, sign: int, row: Mapping[str, Any], is_sd_known: bool) -> Trials:
    """A z test's looks lie at their exact fractions, and a t test's at the nearest whole subjects."""
    charter = Charter.of(row)
    groups = [(row["n"], row["sd"]), *([(row["n2"], row.get("sd2") or row["sd"])] if "n2" in row else [])]
    sizes = [np.array(charter.fractions * n if is_sd_known else charter.sizes(n), float)[:, None] for n, _ in groups]

    def z(lead: float) -> Floats:
        drawn = [_running(rng, count, size, sd) for size, (_, sd) in zip(sizes, groups, strict=True)]
        difference = lead + drawn[0][0] - sum(mean for mean, _ in drawn[1:])
        if is_sd_known:
            return np.asarray(difference / np.sqrt(sum(sd**2 / n for n, (_, sd) in zip(sizes, groups, strict=True))))
        df = sum(size - 1 for size in sizes)
        t = difference / np.sqrt(sum(squares for _, squares in drawn) / df * sum(1 / size for size in sizes))
        return np.asarray(np.sign(t) * stats.norm.isf(stats.t.sf(np.abs(t), df)))

    return charter.trials(
        z(sign * row["delta"] + (row["margin"] or 0)), z(0), 0.0 if is_sd_known else 1 / sizes[0].min()
    )


WITH_LOOKS = matched(
    {
        design: partial(means, is_sd_known=design.endswith("z"))
        for design in ("one-sample-z", "two-sample-z", "one-sample-t", "paired-t", "two-sample-t")
    }
)
