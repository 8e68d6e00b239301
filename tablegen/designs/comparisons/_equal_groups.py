"""What tests of contrasts among groups of one size have in common."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tablegen.designs import record
from tablegen.designs.record import LARGEST_GROUP, Check, Groups, Method, Parameter, Range, using
from tablegen.numerics import Floats
from tablegen.numerics.contrast_qmc import ACCURACY
from tablegen.numerics.distributions import t_critical

Means = tuple[float, ...]

MOST_GROUPS = 100
GROUPS = Parameter(
    "groups",
    "whole",
    Range(2, MOST_GROUPS, "[]"),
    required=True,
    category=True,
    derive=lambda means: len(means) if means else None,
)
ALL_ALIKE = Groups(arms=lambda groups: groups)
ONE_MEAN_A_GROUP = Check(
    "means",
    lambda means, groups: means is not None and not 2 <= len(means) == groups <= MOST_GROUPS,
    f"give one mean for each group, of which there may be 2 to {MOST_GROUPS}. Here groups is {{groups}}.",
)


@dataclass(frozen=True)
class Trial:
    """Some cells, with all settled but their size."""

    critical: Callable[[Floats, Floats], Floats]
    """From α and ν."""
    power: Callable[[Floats, Floats, Floats], Floats]
    """From √n / σ, the critical value and ν."""


def method(trial: Callable[..., Trial], gain: Callable[..., Floats], is_rough: Callable[..., bool]) -> Method:
    """The steps must be named ``trial`` and ``gain``. ``gain`` √n is the noncentrality that power turns on."""

    @using(trial)
    def results_at(
        *, trial: Trial, groups: int, sd: Floats, df: Floats | None, alpha: Floats
    ) -> Callable[[Floats], dict[str, Floats]]:
        def results(n: Floats) -> dict[str, Floats]:
            error_df = groups * (n - 1) if df is None else df
            critical = trial.critical(alpha, error_df)
            achieved = trial.power(np.sqrt(n) / sd, critical, error_df)
            return {"achieved": achieved, "critical": critical, "error_df": error_df}

        return results

    @using(gain)
    @using(results_at)
    def start(
        *,
        results_at: Callable[[Floats], dict[str, Floats]],
        gain: Floats,
        groups: int,
        df: Floats | None,
        alpha: Floats,
        power: Floats,
    ) -> Floats:
        """A rough size for the deciding contrast alone, corrected by the power that it really has."""

        def size(shift: Floats) -> Floats:
            return np.asarray(np.clip((np.maximum(shift, 0) / gain) ** 2, 2, LARGEST_GROUP))

        rough = size(ndtri(power) + t_critical(alpha / (2 * groups), np.full(len(gain), np.inf) if df is None else df))
        reached = np.clip(results_at(rough)["achieved"], 1e-6, 1 - 1e-9)
        return size(gain * np.sqrt(rough) + 0.9 * (ndtri(power) - ndtri(reached)))

    return Method(
        using(results_at)(lambda results_at, n: results_at(n)["achieved"]),
        start,
        smallest=lambda df: 2.0 if df is None else 1.0,
        report=using(results_at)(lambda results_at, n: results_at(n)),
        accuracy=using(is_rough)(lambda is_rough: ACCURACY if is_rough else record.ACCURACY),
        chunk=256,
    )


def settled_target(is_rough: Callable[..., bool]) -> Check:
    """Refuses a target that quasi-Monte Carlo cannot tell from 1. The step must be named ``is_rough``."""
    return Check(
        "power",
        using(is_rough)(lambda is_rough, power: is_rough and power is not None and power > 1 - ACCURACY),
        f"{{power}} is closer to 1 than this case's accuracy of {ACCURACY} can settle. The limit is {1 - ACCURACY}.",
    )
