import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen import designs
from tablegen.config.values import read_axis

KNOWN = {**designs.find("two-sample-t").parameters, **designs.find("dunnett").parameters}


def read(name, raw):
    mistakes = []
    return list(read_axis(KNOWN[name], raw, mistakes)), " ".join(mistake.message for mistake in mistakes)


@pytest.mark.parametrize(
    ("name", "raw", "values"),
    [
        ("power", ["80%", "0.9", "９５％"], [0.8, 0.9, 0.95]),
        ("delta", ["−0.5", "1e-3", ".5", "1/4"], [-0.5, 0.001, 0.5, 0.25]),
        ("df", ["inf", "∞", "20"], [math.inf, math.inf, 20]),
        ("ratio", ["2:1", "1:3", "2"], [0.5, 3, 2]),
        ("allocation", ["Optimal", "2:1:1:1", "1:1:1:3", "1.5"], ["optimal", 2, 3, 1.5]),
        ("delta", {"from": "0.1", "to": "0.3", "step": "0.1"}, [0.1, 0.2, 0.3]),
        ("delta", {"from": "1", "to": "0.5", "step": "-0.25"}, [1, 0.75, 0.5]),
        ("n", {"from": "10", "to": "45", "step": "20"}, [10, 30]),
        ("k", {"from": "2", "to": "4"}, [2, 3, 4]),
        ("means", ["0", "1"], [(0, 1)]),
        ("means", [["0", "1"], ["0", "2"]], [(0, 1), (0, 2)]),
    ],
)
def test_values_as_people_write_them(name, raw, values):
    assert read(name, raw) == (values, "")


@pytest.mark.parametrize(
    ("name", "raw", "cause"),
    [
        ("power", "80", "Did you mean 80%"),
        ("alpha", "5", "Did you mean 5%"),
        ("alpha", "95%", "did you mean alpha 0.05"),
        ("power", "1.2", "between 0 and 1"),
        ("delta", "0,5", "decimal point"),
        ("delta", "10%", "percentage"),
        ("delta", "nan", "not a number"),
        ("delta", math.nan, "not allowed"),
        ("n", True, "not a number"),
        ("k", "2.5", "whole number"),
        ("delta", [], "empty"),
        ("allocation", "optimum", "Did you mean 'optimal'"),
        ("allocation", "3:2:1", "equal but for the control"),
        ("ratio", "2:1:1", "more than two terms"),
        ("delta", {"from": 0, "to": 1, "step": 0}, "never leads"),
        ("delta", {"from": 0, "to": 1, "step": "1e-30"}, "limit"),
        ("power", {"from": 0.8, "to": 1.1, "step": 0.1}, "between 0 and 1"),
    ],
)
def test_a_wrong_value_names_its_likely_cause(name, raw, cause):
    assert cause in read(name, raw)[1]


@given(st.integers(-999, 999), st.integers(1, 99), st.integers(0, 40), st.integers(0, 4))
def test_a_range_equals_its_values_typed_out(first, step, count, places):
    typed = [str(Decimal(first + i * step).scaleb(-places)) for i in range(count + 1)]
    raw = {"from": typed[0], "to": typed[-1], "step": str(Decimal(step).scaleb(-places))}
    assert read("delta", raw) == ([float(text) for text in typed], "")


SCALARS = st.one_of(st.text("0123456789.,e-+%:/ ∞inf", max_size=8), st.text(max_size=5), st.floats(), st.none())
RANGES = st.fixed_dictionaries({"from": SCALARS, "to": SCALARS, "step": SCALARS})


@pytest.mark.parametrize("name", ["delta", "n", "power", "allocation", "means", "directional"])
@given(raw=st.recursive(SCALARS | RANGES, lambda inner: st.lists(inner, max_size=3), max_leaves=5))
def test_anything_gives_values_or_a_message(name, raw):
    values, message = read(name, raw)
    assert values or message


@pytest.mark.parametrize(("typed", "status"), [("1e-50", 0), ("-1e-50", 0), ("1e50", 0), ("0.99e-50", 2), ("2e50", 2)])
def test_the_ends_of_the_scale_are_allowed(run, typed, status):
    assert run("table", "two-sample-t", f"delta={typed}", "n=5").exit_code == status
