"""A name that a design does not have is refused when the design is made, or by mypy."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tablegen import designs
from tablegen.core.arrays import Floats
from tablegen.core.design import Check
from tablegen.designs.means.two_sample_t import TwoMeans
from tablegen.simulate import matched

T_TEST = designs.find("two-sample-t")


class Misspelt(TwoMeans):
    margn: Floats | None


class Mistyped(TwoMeans):
    sides: Floats


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"reads": Misspelt}, "names margn"),
        ({"reads": Mistyped}, "sides must be Floats unless it is a category"),
        ({"derived": {"sd3": lambda x: x.sd}}, "names sd3"),
        ({"checks": (Check("margn", lambda x: False, ""),)}, "names margn"),
        ({"effect": replace(T_TEST.effect, replaced_by=("means",))}, "names means"),
    ],
)
def test_a_wrong_name_fails_when_the_design_is_made(changes, message):
    with pytest.raises(TypeError, match=message):
        replace(T_TEST, **changes)


def test_a_wrong_name_fails_when_a_simulation_is_registered():
    with pytest.raises(TypeError, match="names margn"):
        matched({"two-sample-t": lambda rng, count, n, margn: None})


def test_a_wrong_attribute_fails_under_mypy(tmp_path):
    source = "from tablegen.designs.means._difference import Difference\ndef f(x: Difference): return x.margn"
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--follow-imports=silent",
        "--cache-dir",
        tmp_path,
        "--config-file=",
        "-c",
        source,
    ]
    found = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=False)
    assert '"Difference" has no attribute "margn"' in found.stdout
