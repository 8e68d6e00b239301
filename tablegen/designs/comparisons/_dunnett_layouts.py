"""From a definition of power to the layouts of arms whose probabilities it needs.

Power is the least over some *cases*. A case gives each arm's effect and says which arms the definition asks about.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose

from tablegen.designs.comparisons._definitions import EVERY, SOME, TIE
from tablegen.numerics.dunnett_decisions import Arm, Decision


@dataclass(frozen=True)
class Configuration:
    effects: tuple[float, ...]
    asked: tuple[int, ...]

    def layout(self, definition: str, directional: bool) -> list[Arm]:
        """The event that is power; or, where one rejection among several will do, its complement."""

        def allowed(effect: float) -> Decision:
            found = (Decision.BELOW if effect < 0 else Decision.ABOVE) if directional else Decision.REJECTED
            return ~found if definition in SOME else found

        return [Arm(x, allowed(x) if i in self.asked else Decision.ANY) for i, x in enumerate(self.effects)]


def unfavourable(k: int, m: int, sides: int, definition: str) -> list[Configuration]:
    """m arms at δ = 1. One-sided, the others are at −∞; two-sided they are at 0, and half of the m are at −δ."""
    below = m // 2 if sides == 2 else 0
    effects = (1.0,) * (m - below) + (-1.0,) * below + (0.0,) * (k - m if sides == 2 else 0)
    return _cases(effects, range(m), definition)


def stated(
    effects: Sequence[float], sides: int, definition: str, threshold: float, arm: int | None
) -> list[Configuration]:
    """At these effects. There is no case if the definition finds no arm to ask about."""
    size = sizes(effects, sides)
    asked = [i for i, x in enumerate(size) if x > 0 and x >= threshold]
    if arm and definition == "per-pair":
        asked = [arm - 1]
    elif asked and definition in ("smallest", "largest"):
        end = (min if definition == "smallest" else max)(size[i] for i in asked)
        asked = [i for i in asked if isclose(size[i], end, rel_tol=TIE)]
    return _cases(tuple(effects), asked, definition) if asked else []


def sizes(effects: Sequence[float], sides: int) -> list[float]:
    """How far each effect lies in the alternative; negative if it is against a one-sided test."""
    return [abs(x) if sides == 2 else x for x in effects]


def _cases(effects: tuple[float, ...], asked: Sequence[int], definition: str) -> list[Configuration]:
    """Where one arm is meant and several tie for it, those above and those below the control may differ in power."""
    if definition in EVERY + SOME:
        return [Configuration(effects, tuple(asked))]
    return [Configuration(effects, (i,)) for i in {effects[i] < 0: i for i in asked}.values()]
