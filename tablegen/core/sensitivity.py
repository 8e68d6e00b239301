"""How a chosen size fares if its assumptions are off, as the engine hands it to the composer."""

from dataclasses import dataclass

from tablegen.core.arrays import Floats
from tablegen.core.request import Axis


@dataclass(frozen=True)
class Variation:
    """One input at several values, and the power or width at each. That is NaN where the value makes no valid study."""

    name: str
    values: Axis
    achieved: Floats
    carries_effect: bool = False
    """The null hypothesis moves with this input, and the effect keeps its distance from it."""


@dataclass(frozen=True)
class Sensitivity:
    factors: tuple[float, ...]
    """By these each assumption in ``rows`` is scaled. A row runs from its lowest value to its highest."""
    rows: tuple[Variation, ...]
    curve: Variation
    """It runs along the effect where that is one number, and otherwise along n."""
