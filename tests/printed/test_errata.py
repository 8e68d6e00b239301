"""The footnotes of ``printed:``."""

import pytest

from tablegen import InputError
from tablegen.config.loader import load
from tablegen.engine import Runner
from tablegen.pipeline import compute
from tablegen.printed.errata import check_printed, errata

SIZES = "design: two-sample-t, grid: {delta: [0.5, 1], power: [0.8, 0.9]}"


@pytest.fixture
def spec(tmp_path):
    def write(table, printed):
        (tmp_path / "old.csv").write_text(printed, "utf-8")
        (tmp_path / "size.yaml").write_text(f"tables: [{{id: t, printed: old.csv, {table}}}]", "utf-8")
        return load(tmp_path / "size.yaml")

    return write


def marked(spec, position=0):
    table = spec.tables[position]
    return errata(table, compute(spec, Runner()).of(table.grid.id), spec.folder)


@pytest.mark.parametrize(
    "printed",
    [
        "delta,power,n\n0.5,0.8,64\n1.0,90%,22\n2,0.8,99\n",
        "n,power,delta\n22,0.9,1\n",
        "sides,delta,power,n\n1,0.5,0.8,51\n2,1,0.9,22\n",
        "design,delta,power,n\npaired-t,0.5,0.8,34\ntwo-sample-t,1,0.9,22\n",
        "δ,0.8,0.9\n0.5,64,86\n1,17,22\n",
    ],
)
def test_only_the_shared_cells_that_differ_are_marked(spec, printed):
    assert marked(spec(SIZES, printed)) == {("", 3, "n"): "22"}


def test_a_row_finds_its_column_group(spec):
    table = SIZES + ", compare: {Exact: {}, Book: {method: formula}}"
    printed = "method,delta,power,n\nformula,1,0.9,22\nexact,1,0.9,22\nformula,1,0.8,16\n"
    assert marked(spec(table, printed)) == {("Exact", 3, "n"): "22", ("Book", 2, "n"): "16"}


@pytest.mark.parametrize(
    ("table", "printed"),
    [
        (SIZES, "delta,β,n\n1,0.1,22\n"),
        (SIZES.replace("power: [0.8, 0.9]", "beta: [0.2, 0.1]"), "delta,power,n\n1,0.9,22\n"),
    ],
)
def test_the_file_and_the_config_may_state_an_input_in_different_forms(spec, table, printed):
    assert marked(spec(table, printed)) == {("", 3, "n"): "22"}


def test_an_effect_may_be_rounded_to_the_safe_side(spec):
    table = "design: paired-t, grid: {n: 20, power: 0.8}"
    found = [marked(spec(table, f"delta\n{delta}\n")) for delta in ("0.66", "0.67", "0.65")]
    assert found == [{}, {}, {("", 0, "delta"): "0.65"}]


@pytest.mark.parametrize(
    ("printed", "message"),
    [
        ("delta,power,n\n0.3,0.8,176\n", "no row is a cell of the table 't'"),
        ("alpha,delta,power,n\n0.01,0.5,0.8,96\n", "no row is a cell"),
        ("delta,n\n0.5,64\n", "several values of power"),
        ("delta,power,n\n0.5,0.8,many\n", "old.csv:2"),
    ],
)
def test_check_reports_a_file_that_does_not_fit(spec, printed, message):
    with pytest.raises(InputError, match=message):
        check_printed(spec(SIZES, printed))


def test_the_shipped_handbook_marks_the_oversized_dunnett_designs():
    totals = [text for (_, _, name), text in marked(load("dunnett")).items() if name == "total"]
    assert totals == ["306", "362", "447", "525"]
