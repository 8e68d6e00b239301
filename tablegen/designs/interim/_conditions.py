"""What the inputs about the looks must say together."""

from collections.abc import Callable, Iterator

import numpy as np

from tablegen.core import names
from tablegen.core.arrays import Bools, Floats
from tablegen.core.design import Check
from tablegen.designs.interim._looks import GAMMAS, HAYBITTLE_PETO, MOST_LOOKS, PLANNING, Looks, Numbers

CLOSEST = 0.001
"""The number of nodes grows as the looks close in, and the work as its square."""
_NEEDING_LOOKS = ("efficacy", "gamma", "nominal", "efficacy_at", "futility", "futility_z")


def _with_looks(about: str, fails: Callable[[Looks], Bools | bool], message: str) -> Check[Looks]:
    """With one look the other inputs have no say, so that a grid can set it beside several."""
    return Check(about, lambda x: x.count > 1 and fails(x), message)


def _rises(values: Numbers | None) -> bool:
    return values is None or bool((np.diff(values) > 0).all())


def _are_whole(values: Numbers) -> bool:
    return all(value % 1 == 0 for value in values)


def _of_timing() -> Iterator[Check[Looks]]:
    yield Check(
        "timing",
        lambda x: not _rises(x.timing),
        "it must rise from look to look, as in [0.5, 0.75, 1], and {timing} does not.",
    )
    yield Check(
        "timing",
        lambda x: x.timing is not None and _rises(x.timing) and x.timing[-1] != 1 and not _are_whole(x.timing),
        "fractions must end in 1, the final analysis, as in [0.5, 0.75, 1]; counts must be whole. {timing} is neither.",
    )
    yield Check("timing", lambda x: x.count > MOST_LOOKS, f"it has more than {MOST_LOOKS} looks, which is the limit.")
    yield Check(
        "timing",
        lambda x: _rises(x.timing) and np.diff([0, *x.fractions]).min() < CLOSEST * (1 - 1e-9),
        f"each look must add at least {CLOSEST:.1%} of the information. Leave one of {{timing}} out.",
    )
    yield Check(
        "looks",
        lambda x: x.looks != x.count,
        "{looks} is not the length of timing, {timing}. Both count the final analysis; looks can be left out.",
    )


def _needs(name: str, others: tuple[str, ...], message: str) -> Check[Looks]:
    """An input that would have no say without one of the others. Its neutral value is let through."""

    def fails(x: Looks) -> bool:
        value = getattr(x, name)
        is_neutral = value is False or (isinstance(value, str) and value == "none")
        return name in x.stated and not is_neutral and x.stated.isdisjoint(others)

    return Check(name, fails, message)


def _of_parameter(rule: str, gamma: str) -> Iterator[Check[Looks]]:
    def outside(word: str, low: float, high: float) -> Check[Looks]:
        def fails(x: Looks) -> Bools | bool:
            value: Floats | None = getattr(x, gamma)
            return getattr(x, rule) == word and value is not None and (value < low) | (value > high)

        return _with_looks(gamma, fails, f"{{{gamma}}} is not allowed. For {word} it runs from {low} to {high}.")

    yield _with_looks(
        rule,
        lambda x: getattr(x, rule) in GAMMAS and getattr(x, gamma) is None,
        f"{{{rule}}} needs its parameter. Give {gamma}.",
    )
    yield from (outside(word, *limits) for word, limits in GAMMAS.items())


def _of_lists(typed: str, at: str) -> Iterator[Check[Looks]]:
    def are_no_looks(x: Looks) -> bool:
        looks: Numbers | None = getattr(x, at)
        return looks is not None and not (_rises(looks) and _are_whole(looks) and looks[-1] <= x.count)

    def has_wrong_length(x: Looks) -> bool:
        values: Numbers | None = getattr(x, typed)
        return values is not None and len(values) not in (1, sum(x.stopping_at(getattr(x, at))))

    yield _with_looks(
        at, are_no_looks, f"it lists looks by their numbers, rising from 1 to {{looks}}. {{{at}}} does not."
    )
    yield _with_looks(
        typed,
        has_wrong_length,
        f"give one value for each interim look at which the trial may stop (see {at}), or one for them all. "
        f"The last of the {{looks}} looks takes none, so {{{typed}}} does not fit.",
    )


def _of_futility() -> Iterator[Check[Looks]]:
    def one_sided(name: str) -> Check[Looks]:
        return _with_looks(
            name,
            lambda x: x.has_futility and name in x.stated and x.sides == 2,
            "stopping for futility needs a one-sided test. Write sides: 1 and halve alpha, as from 0.05 to 0.025.",
        )

    yield from map(one_sided, ("futility", "futility_z"))
    for name in ("futility_gamma", "futility_at", "binding"):
        yield _needs(name, ("futility", "futility_z"), "it is about stopping for futility. Give futility too.")
    yield _with_looks(
        "futility_at",
        lambda x: x.has_futility and not any(x.stopping_at(x.futility_at)),
        "it names no interim look. Name one before look {looks}, or leave futility out.",
    )


def _is_typed(x: Looks) -> bool:
    return x.nominal is not None or x.efficacy == HAYBITTLE_PETO


_OF_INPUTS = (
    *_of_timing(),
    *(_needs(name, PLANNING, "it is about interim analyses. Give looks, or timing, too.") for name in _NEEDING_LOOKS),
    *_of_parameter("efficacy", "gamma"),
    *_of_parameter("futility", "futility_gamma"),
    *_of_lists("nominal", "efficacy_at"),
    *_of_lists("futility_z", "futility_at"),
    *_of_futility(),
    _with_looks(
        names.ALPHA,
        lambda x: x.solved == names.ALPHA and (_is_typed(x) or x.has_futility),
        "it cannot be solved for beside futility bounds, nominal or haybittle-peto, which only some levels allow.",
    ),
)


def _spends_everything(x: Looks) -> Bools:
    return np.asarray(x.efficacy_bounds().upper[:, -1] == np.inf)


def _leaves_no_way_on(x: Looks) -> Bools:
    bounds = x.bounds()
    return np.asarray((bounds.lower >= bounds.upper)[:, :-1].any(axis=1) | (bounds.upper[:, -1] == -np.inf))


def _on_bounds(about: str, applies: Callable[[Looks], bool], fails: Callable[[Looks], Bools], why: str) -> Check[Looks]:
    """The bounds can be computed only once the inputs pass their own checks."""

    def guarded(x: Looks) -> Bools | bool:
        return applies(x) and not any(np.any(check.fails(x)) for check in _OF_INPUTS) and fails(x)

    return _with_looks(about, guarded, why)


CHECKS = (
    *_OF_INPUTS,
    Check[Looks](
        names.POWER,
        lambda x: x.spends_beta and names.POWER in x.stated and getattr(x, names.POWER) < x.lowest_planned,
        "{power} is too close to alpha to plan futility bounds for. It is usually 0.8 or 0.9.",
    ),
    _on_bounds(
        "nominal",
        lambda x: x.nominal is not None,
        _spends_everything,
        "{nominal} spends all of alpha, {alpha}, before the final analysis. Lower these p values.",
    ),
    _on_bounds(
        "efficacy",
        lambda x: x.efficacy == HAYBITTLE_PETO,
        _spends_everything,
        "a z of 3 at each interim look spends all of alpha, {alpha}. Use a spending function, or nominal.",
    ),
    _on_bounds(
        "futility_z",
        lambda x: x.futility_z is not None,
        lambda x: _leaves_no_way_on(x) & ~_spends_everything(x),
        "{futility_z} reaches the efficacy bound, or lets too few trials go on for alpha to be spent. Lower it.",
    ),
)
