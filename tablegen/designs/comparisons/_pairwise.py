"""Comparisons of all pairs of groups against one critical value. Tukey's and Scheffé's methods differ only in that."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from tablegen.designs import vocabulary as v
from tablegen.designs.comparisons import _equal_groups as equal
from tablegen.designs.comparisons._dunnett_layouts import DEFINITIONS, EVERY, SOME, THRESHOLDED, TIE
from tablegen.designs.comparisons._equal_groups import Means, Trial
from tablegen.designs.record import Check, Design, Parameter
from tablegen.numerics import Bools, Floats, Ints, contrast_qmc, ranges
from tablegen.numerics.distributions import t_rejection

MOST_GROUPS = {"any-false": 20} | dict.fromkeys(("all-pairs", "any-pair", "all-false"), contrast_qmc.MOST_RANK + 1)


def gain(*, means: Means | None, definition: str, delta: Floats | None, sd: Floats) -> Floats:
    """The noncentrality, at n = 1, of the pair that power turns on; 0 where the definition finds none."""
    difference = np.zeros(len(sd)) if delta is None else np.abs(delta)
    if means is not None and definition != "per-pair":
        difference[:] = 0
        for cells, asked in _asked(means, definition, delta, len(sd)):
            gaps = _gaps(means)[asked]
            difference[cells] = gaps.min() if definition in (*EVERY, "smallest") else gaps.max()
    return np.asarray(difference / sd / np.sqrt(2))


def power(
    means: Means | None, definition: str, delta: Floats | None, scale: Floats, critical: Floats, df: Floats
) -> Floats:
    """``scale`` is √n / σ. Power is 0 where the definition finds no pair."""
    if means is None or definition not in EVERY + SOME:
        shift = gain(means=means, definition=definition, delta=delta, sd=1 / scale)
        return np.where((shift > 0) | (definition == "per-pair"), t_rejection(critical, df, shift, 2), 0)
    found = np.zeros(len(df))
    for cells, asked in _asked(means, definition, delta, len(df)):
        found[cells] = _joint(means, asked, definition in EVERY, scale[cells], critical[cells], df[cells])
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


def is_rough(*, definition: str, delta: Floats | None) -> bool:
    """Whether a threshold may leave pairs whose joint chance needs quasi-Monte Carlo."""
    return definition in ("all-pairs", "any-pair") and delta is not None


def _too_many(limited: str, *, definition: str, groups: int, means: Means | None) -> bool:
    return means is not None and definition == limited and groups > MOST_GROUPS[limited]


PARAMETERS = (
    equal.GROUPS,
    v.DELTA,
    v.SD,
    Parameter("means", "list"),
    Parameter("definition", "word", words=DEFINITIONS, default="per-pair", derive=lambda means: means and "all-pairs"),
    v.ALPHA,
    v.POWER,
    v.N,
    v.DF,
)

CHECKS = (
    equal.ONE_MEAN_A_GROUP,
    *(
        Check("definition", partial(_too_many, name), f"{name} takes at most {most} groups, not {{groups}}.")
        for name, most in MOST_GROUPS.items()
    ),
    Check(
        "definition",
        lambda definition, means: definition != "per-pair" and means is None,
        "{definition} needs means, since no least favourable configuration is known. From delta alone, use per-pair.",
    ),
    Check(
        "definition",
        lambda definition, means, delta: definition == "per-pair" and means is not None and delta is None,
        "per-pair needs delta, the difference within that pair. To take it from the means, use smallest or largest.",
    ),
    equal.settled_target(is_rough),
)


def design(name: str, critical: Callable[[int, Floats, Floats], Floats]) -> Design:
    """``critical`` gives the bound on each pair's |t| from the number of groups, α and ν."""

    def trial(*, groups: int, means: Means | None, definition: str, delta: Floats | None) -> Trial:
        return Trial(partial(critical, groups), partial(power, means, definition, delta))

    return Design(
        name=name,
        parameters=PARAMETERS,
        methods={"exact": equal.method(trial, gain, is_rough)},
        effect=replace(v.DIFFERENCE, gain=gain, replaced_by=("means",)),
        groups=equal.ALL_ALIKE,
        checks=CHECKS,
        outputs=v.T_OUTPUTS,
        example={"groups": 4, "delta": 1.0, "power": 0.8},
    )
