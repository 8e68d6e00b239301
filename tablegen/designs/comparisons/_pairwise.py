"""Comparisons of all pairs of groups against one critical value. Tukey's and Scheffé's methods differ only in that."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from tablegen.core.arrays import Bools, Floats, Ints
from tablegen.core.design import Check, Design, Effect
from tablegen.designs import vocabulary as v
from tablegen.designs.comparisons import _equal_groups as equal
from tablegen.designs.comparisons._definitions import DEFINITION, EVERY, SOME, THRESHOLDED, TIE, UNKNOWNS, Comparisons
from tablegen.designs.comparisons._equal_groups import Means
from tablegen.numerics import contrast_qmc, ranges
from tablegen.numerics.distributions import t_rejection

MOST_GROUPS = {"any-false": 20} | dict.fromkeys(("all-pairs", "any-pair", "all-false"), contrast_qmc.MOST_RANK + 1)


class AllPairs(Comparisons, equal.EqualGroups):
    pass


def gain(x: AllPairs) -> Floats:
    """The noncentrality, at n = 1, of the pair that power turns on; 0 where the definition finds none."""
    difference = np.zeros(len(x.sd)) if x.delta is None else np.abs(x.delta)
    if x.means is not None and x.definition != "per-pair":
        difference[:] = 0
        for cells, asked in _asked(x.means, x.definition, x.delta, len(x.sd)):
            gaps = _gaps(x.means)[asked]
            difference[cells] = gaps.min() if x.definition in (*EVERY, "smallest") else gaps.max()
    return np.asarray(difference / x.sd / np.sqrt(2))


def power(x: AllPairs, scale: Floats, critical: Floats, df: Floats) -> Floats:
    """``scale`` is √n / σ. Power is 0 where the definition finds no pair."""
    if x.means is None or x.definition not in EVERY + SOME:
        shift = gain(replace(x, sd=1 / scale))
        return np.where((shift > 0) | (x.definition == "per-pair"), t_rejection(critical, df, shift, 2), 0)
    found = np.zeros(len(df))
    for cells, asked in _asked(x.means, x.definition, x.delta, len(df)):
        found[cells] = _joint(x.means, asked, x.definition in EVERY, scale[cells], critical[cells], df[cells])
    return found


def _gaps(means: Means) -> Floats:
    return np.asarray(np.abs(np.subtract.outer(means, means)))


def _asked(means: Means, definition: str, delta: Floats | None, size: int) -> Iterator[tuple[Ints, Bools]]:
    """Sets of cells, each with the pairs that the definition asks about, where there are any."""
    gaps = _gaps(means)
    threshold = np.abs(delta) * (1 - TIE) if delta is not None and definition in THRESHOLDED else np.zeros(size)
    levels = np.unique(gaps[gaps > 0])
    least = np.searchsorted(levels, threshold)
    for level in np.unique(least[least < len(levels)]):
        yield np.flatnonzero(least == level), gaps >= levels[level]


def _joint(means: Means, asked: Bools, every: bool, scale: Floats, critical: Floats, df: Floats) -> Floats:
    """The chance that every pair, or some pair, of those asked about is significant."""
    involved = np.flatnonzero(asked.any(axis=0))
    centred, asked = np.subtract(means, means[0])[involved], asked[np.ix_(involved, involved)]
    classes = asked.argmin(axis=0)  # the first group that each is not compared with
    if (asked == np.not_equal.outer(classes, classes)).all():
        distinct, first, counts = np.unique(centred, return_index=True, return_counts=True)
        kinds = ranges.Kinds(tuple(counts.tolist()), tuple(classes[first].tolist()))
        return (ranges.all_apart if every else ranges.any_apart)(kinds, np.outer(scale, distinct), critical, df)
    one, other = np.nonzero(np.triu(asked))
    rows = (np.eye(len(asked))[one] - np.eye(len(asked))[other]) / np.sqrt(2)
    shifts = np.outer(scale, centred[one] - centred[other]) / np.sqrt(2)
    if every:
        return contrast_qmc.all_significant(rows, shifts, critical, df)
    return contrast_qmc.any_significant(rows, 2, shifts, critical, df)


def is_rough(x: AllPairs) -> bool:
    """Whether a threshold may leave pairs whose joint chance needs quasi-Monte Carlo."""
    return x.definition in ("all-pairs", "any-pair") and x.delta is not None


def _too_many(limited: str, x: AllPairs) -> bool:
    return x.means is not None and x.definition == limited and x.groups > MOST_GROUPS[limited]


INPUTS = (equal.GROUPS, v.DELTA, v.SD, v.MEANS, replace(DEFINITION, default="per-pair"), v.ALPHA, v.POWER, v.N, v.DF)

CHECKS: tuple[Check[AllPairs], ...] = (
    equal.ONE_MEAN_A_GROUP,
    *(
        Check("definition", partial(_too_many, name), f"{name} takes at most {most} groups, not {{groups}}.")
        for name, most in MOST_GROUPS.items()
    ),
    Check(
        "definition",
        lambda x: x.definition != "per-pair" and x.means is None,
        "{definition} needs means, since no least favourable configuration is known. From delta alone, use per-pair.",
    ),
    Check(
        "definition",
        lambda x: x.definition == "per-pair" and x.means is not None and x.delta is None,
        "per-pair needs delta, the difference within that pair. To take it from the means, use smallest or largest.",
    ),
)


def design(name: str, critical: Callable[[AllPairs, Floats], Floats]) -> Design[AllPairs]:
    """``critical`` gives the bound on each pair's |t|, and takes ν as well."""
    test = equal.ContrastTest(critical, power, gain, is_rough)
    return Design(
        name=name,
        reads=AllPairs,
        own_inputs=INPUTS,
        methods={"exact": test.method(UNKNOWNS)},
        effect=Effect(
            "delta",
            null=lambda _: 0.0,
            side=lambda x: 1.0 if x.delta is None else x.delta,
            gain=gain,
            replaced_by=("means",),
            attains_level=False,
        ),
        sizes=equal.SIZES,
        derived={"groups": equal.groups_of_the_means, "definition": lambda x: "all-pairs" if x.means else None},
        checks=(*CHECKS, test.settled_target()),
        outputs=v.T_OUTPUTS,
        example={"groups": 4, "delta": 1.0, "power": 0.8},
    )
