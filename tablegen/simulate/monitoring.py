"""Running simulated trials look by look.

The bounds are borrowed from the look-up table, as a monitoring committee would be handed them. So trials without an
effect are run as well, to show that those bounds keep the level.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tablegen import designs
from tablegen.core.completion import completed
from tablegen.simulate import Trials
from tablegen.simulate.draws import Bools, Floats


@dataclass(frozen=True)
class Charter:
    """When the looks are, and the bounds for z at each."""

    fractions: Floats
    efficacy: Floats
    futility: Floats
    sides: int
    binding: bool

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> "Charter":
        table = designs.find("sequential-bounds")
        given = {name: row[name] for name in table.inputs if row.get(name) is not None}
        planned = row["power"] if row["planned_power"] is None else row["planned_power"]
        given["power"] = np.clip(planned, 1.1 * row["alpha"], 1 - 1e-7)  # the table takes only what could be a target
        written = {name: x if table.inputs[name].is_category else np.array([x], float) for name, x in given.items()}
        looks = completed(table, written, table.target, 1).ask(table.details[0].table)
        assert looks
        fractions, efficacy = np.asarray(looks["information"]), np.asarray(looks["critical"])
        futility = np.asarray(looks.get("futility_bound", np.full(len(efficacy), -np.inf)))
        return cls(fractions, efficacy, futility, row["sides"], bool(row["binding"]))

    def sizes(self, final: int) -> list[int]:
        """The whole numbers that the looks have of a final count."""
        return [max(round(fraction * final), 1) for fraction in self.fractions.tolist()]

    def trials(self, z: Floats, null_z: Floats, roughness: float) -> Trials:
        """Each has a row for a look and a column for a trial. The level must hold where advice to stop is ignored."""
        under_null = self._rejects(null_z, heeds_futility=self.binding)
        return Trials(self._rejects(z, heeds_futility=True), under_null=under_null, roughness=roughness)

    def _rejects(self, z: Floats, heeds_futility: bool) -> Bools:
        running, rejected = np.ones(z.shape[1], bool), np.zeros(z.shape[1], bool)
        for seen, high, low in zip(z, self.efficacy, self.futility, strict=True):
            rejected |= running & ((np.abs(seen) if self.sides == 2 else seen) >= high) & (high < np.inf)
            running &= ~rejected & ~(heeds_futility & (seen < low))
        return rejected
