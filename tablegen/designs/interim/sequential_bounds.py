"""The bounds of a group sequential test, which are the same for every design."""

from dataclasses import replace

import numpy as np

from tablegen.core.arrays import Floats
from tablegen.core.cells import Cells
from tablegen.core.design import Check, Design, Method
from tablegen.core.details import DetailColumns, Details
from tablegen.core.quantity import Domain, Kind, Quantity, Role
from tablegen.core.sizes import Sizes
from tablegen.core.solver import Solution, Solver
from tablegen.designs import vocabulary as v
from tablegen.designs.interim import _outline as outline
from tablegen.designs.interim._conditions import CHECKS
from tablegen.designs.interim._looks import DERIVED, MOST_LOOKS, Looks, look_inputs
from tablegen.numerics.crossings import fixed_drift


class OneBound(Looks):
    look: Floats
    power: Floats | None

    def at_look(self, z: Floats) -> Floats:
        return z[np.arange(len(z)), self.look.astype(np.intp) - 1]


def critical(x: OneBound) -> Floats:
    return x.at_look(x.bounds(x.power).upper)


def report(x: OneBound) -> dict[str, Floats]:
    bounds = x.bounds(x.power)
    columns = {"nominal_alpha": x.nominal_alpha(x.at_look(bounds.upper))}
    if x.has_futility:
        columns["futility_bound"] = x.at_look(bounds.lower)
    if x.power is not None:
        columns["inflation"] = bounds.inflation(x.alpha, x.power)
    return columns


def every_look(x: OneBound) -> DetailColumns:
    bounds, drift = x.bounds(x.power), None
    if x.power is not None:
        drift = np.sqrt(bounds.inflation(x.alpha, x.power)) * fixed_drift(x.alpha, x.power, x.sides)
    return outline.bound_columns(x, bounds, drift)


class RemarkedBounds(Solver[OneBound]):
    """A bound that can never be crossed is infinite, and its note says so."""

    def __call__(self, cells: Cells) -> Solution:
        never = np.flatnonzero(cells.evaluate() == np.inf)
        return Solution(np.arange(len(cells)), {}, remarks={"never-crossed": never})


DESIGN = Design(
    name="sequential-bounds",
    reads=OneBound,
    own_inputs=(
        *look_inputs(counted=None),
        v.ALPHA,
        v.SIDES,
        replace(v.POWER, role=Role.SETTING),
        Quantity("look", Kind.WHOLE, Domain(1, MOST_LOOKS, "[]")),
    ),
    methods={"exact": Method(critical, {"critical": RemarkedBounds()}, report, chunk=lambda x: 16384 // x.count)},
    sizes=Sizes(()),
    outputs=(
        replace(v.CRITICAL, decimals=4),
        replace(outline.NOMINAL_ALPHA, decimals=None),
        replace(outline.FUTILITY_BOUND, decimals=4, brought_by=("futility", "futility_z")),
        Quantity("inflation", decimals=4, brought_by=("power", "beta")),
    ),
    derived={**DERIVED, "look": lambda x: x.count},
    checks=(
        *CHECKS,
        Check[OneBound]("look", lambda x: x.look > x.count, "there is no look {look} among {looks}."),
        Check[OneBound](
            "futility", lambda x: x.spends_beta and x.power is None, "it spends β, which is 1 − power. Give power."
        ),
    ),
    details=(Details(outline.NAME, outline.COLUMNS, every_look),),
    example={"looks": 3, "power": 0.9},
)
