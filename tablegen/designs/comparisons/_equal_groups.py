"""What tests of contrasts among groups of one size have in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from scipy.special import ndtri

from tablegen.core import design
from tablegen.core.arrays import Floats
from tablegen.core.common import LARGEST_GROUP
from tablegen.core.design import Check, Method
from tablegen.core.quantity import Domain, Kind, Quantity
from tablegen.core.sizes import Group, Sizes
from tablegen.core.solver import Solver
from tablegen.designs import vocabulary as v
from tablegen.designs._parts import Powered, unknowns
from tablegen.numerics.contrast_qmc import ACCURACY
from tablegen.numerics.distributions import t_critical
from tablegen.solvers.size import Monotone

Means = tuple[float, ...]


class EqualGroups(Powered):
    groups: int
    means: Means | None
    sd: Floats
    df: Floats | None


T = TypeVar("T", bound=EqualGroups)

MOST_GROUPS = 100
GROUPS = Quantity("groups", Kind.WHOLE, Domain(2, MOST_GROUPS, "[]"), required=True, category=True)
SIZES = Sizes[EqualGroups]((Group(v.N, arms=lambda x: x.groups),))
ONE_MEAN_A_GROUP = Check[EqualGroups](
    "means",
    lambda x: x.means is not None and not 2 <= len(x.means) == x.groups <= MOST_GROUPS,
    f"give one mean for each group, of which there may be 2 to {MOST_GROUPS}. Here groups is {{groups}}.",
)


def groups_of_the_means(x: EqualGroups) -> int | None:
    return len(x.means) if x.means else None


@dataclass(frozen=True)
class ContrastTest(Generic[T]):
    critical: Callable[[T, Floats], Floats]
    """It takes ν as well."""
    power: Callable[[T, Floats, Floats, Floats], Floats]
    """It takes √n / σ, the critical value and ν as well."""
    gain: Callable[[T], Floats]
    """Times √n, it is the noncentrality that the power turns on."""
    is_rough: Callable[[T], bool]
    """Whether the power may come from quasi-Monte Carlo."""

    def results(self, x: T, n: Floats) -> dict[str, Floats]:
        error_df = x.groups * (n - 1) if x.df is None else x.df
        critical = self.critical(x, error_df)
        achieved = self.power(x, np.sqrt(n) / x.sd, critical, error_df)
        return {"achieved": achieved, "critical": critical, "error_df": error_df}

    def start(self, x: T) -> Floats:
        """A rough size for the deciding contrast alone, corrected by the power that it really has."""
        gain, df = self.gain(x), np.full(len(x.sd), np.inf) if x.df is None else x.df

        def size(shift: Floats) -> Floats:
            return np.asarray(np.clip((np.maximum(shift, 0) / gain) ** 2, 2, LARGEST_GROUP))

        rough = size(ndtri(x.power) + t_critical(x.alpha / (2 * x.groups), df))
        reached = np.clip(self.results(x, rough)["achieved"], 1e-6, 1 - 1e-9)
        return size(gain * np.sqrt(rough) + 0.9 * (ndtri(x.power) - ndtri(reached)))

    def method(self, others: Mapping[str, Solver[T]]) -> Method[T]:
        return Method(
            lambda x: self.results(x, x.n)["achieved"],
            unknowns(Monotone(self.start), others),
            report=lambda x: self.results(x, x.n),
            smallest=lambda x: 2.0 if x.df is None else 1.0,
            accuracy=lambda x: ACCURACY if self.is_rough(x) else design.ACCURACY,
            chunk=lambda _: 256,
        )

    def settled_target(self) -> Check[T]:
        """Refuses a target that quasi-Monte Carlo cannot tell from 1."""
        return Check(
            "power",
            lambda x: self.is_rough(x) and x.power > 1 - ACCURACY,
            f"{{power}} is closer to 1 than this case's accuracy of {ACCURACY} can settle. "
            f"The limit is {1 - ACCURACY}.",
        )
