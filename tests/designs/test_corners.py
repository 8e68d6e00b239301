"""At the corners of every method's range, a cell has a sound answer or a status; never NaN, a warning or a hang."""

import numpy as np
import pytest

import tablegen
from tablegen import designs
from tablegen.config.parameters import checked
from tablegen.designs.record import Design, Search, call
from tablegen.designs.vocabulary import parameters, sizes
from tablegen.simulate import simulate

pytestmark = pytest.mark.filterwarnings("error")

RECORDS = [designs.find(name) for name in designs.names()]
METHODS = [(record, method) for record in RECORDS if isinstance(record, Design) for method in record.methods]
every_method = pytest.mark.parametrize(("design", "method"), METHODS, ids=lambda value: getattr(value, "name", value))


def values_of(design, grid):
    return next(checked(design, grid).parts()).values


def far_apart_effects(design, example):
    """A 500th and a hundred times the example's effect, as δ 0.001 and 50 are of 0.5, or nearly the most there is."""
    name = design.effect and design.effect.name
    if not isinstance(example.get(name), int | float):
        return {}
    values = values_of(design, example)
    null, far = (np.asarray(call(rule, values)).item() for rule in (design.effect.null, design.effect.far))
    steps = (example[name] - null) * np.array([0.002, 100])
    return {name: null + np.sign(steps) * np.minimum(np.abs(steps), 0.999 * abs(far - null))}


def corners(design, method):
    """The example at extreme levels, targets and effects; then also at each extreme of its groups."""
    example, known = {**design.example, "method": method}, parameters(design)
    edge = known[design.target].range.low
    targets = [0.9999] if design.target == "power" else edge + (example["width"] - edge) * np.array([1e-5, 0.01, 5])
    grid = example | {"alpha": [1e-8, 0.4], design.target: targets} | far_apart_effects(design, example)
    extremes = [{name: value} for name, value in [("ratio", 0.01), ("ratio", 100), ("df", 1)] if name in known]
    extremes += [{name: known[name].range.high} for name in ("k", "groups") if name in example]
    return [grid | extreme for extreme in [{}, *extremes]]


def surplus(design, achieved, rows):
    return (achieved - rows[design.target]) * (1 if design.target == "power" else -1)


def sound(design, grid):
    """The rows that have an answer, after checking every row."""
    rows = tablegen.table(design.name, **grid)
    ok, solved = rows["status"] == "ok", rows["solved"].iloc[0]
    answers = rows[list({solved, "achieved", *sizes(design)})].astype(float)
    assert np.isfinite(answers[ok]).all(axis=None)
    assert answers.loc[~ok, solved].isna().all()
    assert (rows["note"][~ok] != "").all()
    assert rows["achieved"][ok].between(0, 1 if design.target == "power" else np.inf).all()
    assert (surplus(design, rows["achieved"], rows)[rows["note"] == ""] >= 0).all()
    return rows[ok]


@every_method
def test_sizes_at_the_corners(design, method):
    answered = 0
    for grid in corners(design, method):
        rows, values = sound(design, grid), values_of(design, grid)
        answered += len(rows)
        rows = rows[rows["n"] > np.max(call(design.methods[method].smallest, values))]
        if len(rows) and design.methods[method].search is not Search.FORMULA:
            one_fewer = tablegen.solve(
                design.name, rows[list(grid)].drop(columns=design.target).assign(n=rows["n"] - 1)
            )
            assert (surplus(design, one_fewer["achieved"], rows) < 0).all()
    assert answered


@every_method
def test_targets_and_effects_at_the_smallest_size(design, method):
    for grid in corners(design, method):
        n = np.max(call(design.methods[method].smallest, values_of(design, grid)))
        rows = sound(design, grid | {"n": [n, n + 1], design.target: None})
        assert len(rows) >= 4
        agreement = simulate(design.name, rows.iloc[-1], count=2000)
        assert agreement.holds or agreement.approximate, (grid, agreement)
        if effect := far_apart_effects(design, {**design.example, "method": method}):
            rows = sound(design, grid | {"n": n} | dict.fromkeys(effect))
            accuracy = call(design.methods[method].accuracy, values_of(design, grid))
            assert np.allclose(rows["achieved"], rows["power"], rtol=0, atol=accuracy)


@pytest.mark.parametrize("record", [r for r in RECORDS if not isinstance(r, Design)], ids=lambda record: record.name)
def test_a_look_up_table_has_a_value_at_each_end_of_each_range(record):
    numeric = [parameter for parameter in record.parameters if parameter.kind in ("number", "whole", "share")]
    assert numeric
    for parameter in numeric:
        span = parameter.range
        ends = [span.low + 1e-4 * (span.ends[0] == "("), span.high - 1e-4 * (span.ends[1] == ")")]
        grid = {**record.example, parameter.name: ends[parameter.name == "power" :]}
        assert np.isfinite(tablegen.table(record.name, **grid)[record.outputs[0].name]).all()
