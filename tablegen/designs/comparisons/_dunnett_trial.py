"""A many-to-one trial: its power, and a size to start a search from."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from tablegen.core.arrays import Floats, Ints
from tablegen.core.common import LARGEST_GROUP
from tablegen.designs.comparisons import _dunnett_layouts as layouts
from tablegen.designs.comparisons._definitions import EVERY, SOME, THRESHOLDED, TIE, Comparisons
from tablegen.designs.comparisons.dunnett_critical import Procedure
from tablegen.designs.vocabulary import RATIO
from tablegen.numerics.distributions import t_critical
from tablegen.numerics.dunnett_constants import Null, constants
from tablegen.numerics.dunnett_decisions import probabilities


class ManyToOne(Comparisons, Procedure):
    n0: Floats
    allocation: str | float | None
    """It is None where n0 is fixed."""
    max_total: Floats | None
    df: Floats | None
    directional: bool
    effective: int | None
    arm: int | None

    def ratio(self) -> float:
        """n0 / n. For ``optimal`` it is where the search begins."""
        if isinstance(self.allocation, float):
            return self.allocation
        return float(np.sqrt(self.k)) if self.allocation in ("sqrt-k", "optimal") else 1.0

    def results(self) -> dict[str, Floats]:
        df = self.k * (self.n - 1) + self.n0 - 1 if self.df is None else self.df
        null = Null(self.alpha, df, self.n / (self.n + self.n0), self.sides)
        bounds = constants(self.procedure, self.k, null)
        scale = self._unit() / np.sqrt(1 / self.n + 1 / self.n0)
        achieved, worst = np.zeros(len(df)), np.full(len(df), np.nan)
        for cells, cases in self._cases():
            events = [case.layout(self.definition, self.directional and self.sides == 2) for case in cases]
            chances = probabilities(events, self.procedure, bounds[:, cells], scale[cells], null.take(cells))
            powers = 1 - chances if self.definition in SOME else chances
            achieved[cells] = powers.min(axis=0)
            if self.means is None:
                worst[cells] = np.array([np.count_nonzero(case.effects) for case in cases])[powers.argmin(axis=0)]
        return {"achieved": achieved, "critical": bounds[-1], "error_df": df, "worst_effective": worst}

    def gain(self) -> Floats:
        """The effect that power rests on, in standard deviations; 0 where the definition finds none."""
        if self.means is None:
            return self._unit()
        gain = np.full(len(self.sd), min(0.0, max(layouts.sizes(self._differences(), self.sides))))
        for cells, (case, *_) in self._cases():
            sizes = layouts.sizes([case.effects[i] for i in case.asked], self.sides)
            gain[cells] = max(sizes) if self.definition in SOME else min(sizes)
        return np.asarray(gain / self.sd)

    def start(self) -> Floats:
        """Bonferroni's size for one comparison, corrected by the power that it really has."""
        df = np.inf if self.df is None else self.df
        c, z = t_critical(self.alpha / (self.sides * self.k), df), ndtri(self.power)
        rough = self._with_shift(np.maximum(c + z * np.sqrt(1 + c**2 / (2 * df)), 0.5))
        found = rough.results()
        shortfall = z - ndtri(np.clip(found["achieved"], 1e-6, 1 - 1e-9))
        # The extreme of several statistics varies less than one does, so its power rises faster.
        extreme = self.k ** (-0.22 * self.sides) if self.definition in EVERY else 1.0
        spread = np.sqrt(extreme + found["critical"] ** 2 / (2 * found["error_df"]))
        reached = self.gain() / np.sqrt(1 / rough.n + 1 / rough.n0)
        return self._with_shift(np.maximum(reached + spread * shortfall, reached / 10)).n

    def asymptote(self) -> Floats:
        """Power as n grows beside a fixed control. The rules cannot reach ρ = 1, so this extrapolates in 1/√n."""
        powers = [replace(self, n=RATIO.domain.high * self.n0 / step**2).results()["achieved"] for step in (1, 2, 3)]
        return 3 * (powers[0] - powers[1]) + powers[2]

    def _with_shift(self, shift: Floats) -> "ManyToOne":
        """With the real sizes, within the limits, that give one comparison this noncentrality."""
        variance = (self.gain() / shift) ** 2
        if self.allocation is None:
            n = 1 / np.maximum(variance - 1 / self.n0, RATIO.domain.low / self.n0)
            return replace(self, n=np.maximum(n, np.maximum(2, RATIO.domain.low * self.n0)))
        r = self.ratio()
        n = np.clip((1 + 1 / r) / variance, 2, LARGEST_GROUP)
        return replace(self, n=n, n0=np.maximum(r * n, 1))

    def _unit(self) -> Floats:
        """What an effect of 1 in a case stands for, in standard deviations."""
        return 1 / self.sd if self.means or self.delta is None else self.sign * self.delta / self.sd

    def _differences(self) -> list[float]:
        control, *arms = self.means or ()
        return [float(self.sign[0]) * (mean - control) for mean in arms]

    def _cases(self) -> Iterator[tuple[Ints, list[layouts.Configuration]]]:
        """Sets of cells, each with the cases over which its power is the least."""
        if self.means is None:
            counts = [self.effective] if self.effective else self._candidates()
            cases = [case for m in counts for case in layouts.unfavourable(self.k, m, self.sides, self.definition)]
            yield np.arange(len(self.sd)), cases
            return
        effects, threshold = self._differences(), np.zeros(len(self.sd))
        if self.delta is not None and self.definition in THRESHOLDED:
            threshold = np.abs(self.delta) * (1 - TIE)
        short = np.searchsorted(np.sort(layouts.sizes(effects, self.sides)), threshold)
        for count in np.unique(short):
            cells = np.flatnonzero(short == count)
            if cases := layouts.stated(effects, self.sides, self.definition, threshold[cells[0]], self.arm):
                yield cells, cases

    def _candidates(self) -> list[int]:
        """The numbers of effective arms that may be the worst."""
        if self.definition not in EVERY:
            return [1]
        return list(range(self.k, 0, -1)) if self.is_stepwise else [self.k]
