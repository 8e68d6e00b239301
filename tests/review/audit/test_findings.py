"""Verdicts. The right sizes here are those of R's pwr and of Nagata (2005)."""

import contextlib
import io
import json

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import tablegen
from tablegen import InputError, designs
from tablegen.cli import main
from tablegen.model import shipped
from tablegen.render.csv import rows_csv
from tablegen.review.audit.report import audit_json, audit_text

PRINTED = shipped("configs") / "printed"
OPTIMAL = {"design": "dunnett", "k": 3, "sides": 1, "allocation": "optimal", "delta": 1, "power": 0.8}
T_TEST = {"design": "two-sample-t", "delta": 0.5, "power": 0.8}


@pytest.fixture(scope="module")
def audit(tmp_path_factory):
    path = tmp_path_factory.mktemp("audit") / "old.csv"

    def run(text, **options):
        path.write_text(text, "utf-8")
        return tablegen.audit(path, **options)

    return run


@pytest.mark.parametrize(
    ("text", "constants", "verdicts", "note"),
    [
        ("n\n64", T_TEST, "match", ""),
        ("n\n70", T_TEST, "oversized", "12 more in all"),
        ("n\n63", T_TEST, "underpowered", "true power is 0.79517"),
        ("n\n63.77", T_TEST, "misprint", "whole number"),
        ("n\n1", T_TEST, "misprint", "no valid study"),
        ("n\n>50", T_TEST, "match", ""),
        ("n,N\n64,126", T_TEST, "match inconsistent", "add up to 128"),
        ("n,n2\n65,63", T_TEST, "rounding rounding", "not what the rule gives"),
        ("n,n2\n64,60", T_TEST, "match underpowered", "true power"),
        ("total\n127", T_TEST, "underpowered", "true power is 0.7983"),
        ("total\n130", T_TEST, "oversized", "2 more"),
        ("n,achieved\n70,0.836", T_TEST, "oversized match", "right for the printed sizes"),
        ("n,achieved\n64,0.811", T_TEST, "match misprint", ""),
        ("n,enrolled_n\n64,72", T_TEST | {"dropout": 0.2}, "match underpowered", "to enrol"),
        ("n\n100", T_TEST | {"delta": 0}, "underpowered", "no effect to detect"),
        ("n\n22", T_TEST | {"delta": 1, "power": 0.9}, "underpowered", "textbook formula"),
        ("n\n22", T_TEST | {"delta": 1, "power": 0.9, "method": "formula"}, "underpowered", "exact n is 23"),
        ("n\n23", T_TEST | {"delta": 1, "power": 0.9, "method": "formula"}, "rounding", "the exact size"),
        ("N,n,n0\n92,21,29", OPTIMAL, "match match match", "equally small"),
        ("N,n,n0\n92,23,23", OPTIMAL, "match underpowered underpowered", "true power"),
        ("total\n93", OPTIMAL, "oversized", "1 more"),
        ("total\n91", OPTIMAL, "underpowered", "true power"),
        ("n,n0\n27,28", {"design": "repeated-t", "k": 3, "sides": 1, "delta": 1, "power": 0.8}, "match misprint", "27"),
        ("n\n130", {"design": "binomial", "p0": 0.3, "p1": 0.2, "sides": 1, "power": 0.8}, "oversized", "n_stable"),
        ("n\n120", {"design": "binomial", "p0": 0.3, "p1": 0.2, "sides": 1, "power": 0.8}, "underpowered", "true"),
        ("n\n8", {"design": "ci-mean-t", "sd": 2, "width": 3}, "underpowered", "true width is 3.2271"),
        ("n,N,power\n64,128,0.801", {"design": "two-sample-t", "delta": 0.5}, "match match", ""),
        ("n,N,power\n64,138,0.801", {"design": "two-sample-t", "delta": 0.5}, "inconsistent match", ""),
        ("total,power\n128,0.801", {"design": "two-sample-t", "delta": 0.5}, "match", ""),
        ("total,power\n127,0.798", {"design": "two-sample-t", "delta": 0.5}, "match", ""),
        ("β,n\n0.2,64\n0.1,85", {"design": "two-sample-t", "delta": 0.5}, "match underpowered", ""),
        ("n,β\n64,0.199\n64,0.210", {"design": "two-sample-t", "delta": 0.5}, "match misprint", ""),
        ("n,sd\n64,1.001\n64,1.100", T_TEST | {"solve": "sd"}, "match misprint", ""),
        ("RR,n\n0.75,477", {"design": "two-proportions", "p2": 0.4, "power": 0.9}, "match", ""),
        # PowerTOST gives 0.8132 for sequences of 10 and 9.
        (
            "total\n19\n18",
            {"design": "bioequivalence", "gmr": 0.95, "cv": 0.2, "power": 0.8},
            "rounding underpowered",
            "",
        ),
        ("total\n158\n157", {"design": "anova", "groups": 3, "f": 0.25, "power": 0.8}, "rounding underpowered", ""),
        ("n,delta\n20,0.660\n20,0.661\n20,0.662", {"design": "paired-t", "power": 0.8}, "match match misprint", ""),
    ],
)
def test_verdicts(audit, text, constants, verdicts, note):
    cells = audit(text, **constants)
    assert cells["verdict"].tolist() == verdicts.split()
    assert note in " ".join(cells["note"])


def test_a_row_holds_the_case_the_difference_and_the_true_power(audit):
    [cell] = audit("Table 1\ndelta,n\n0.5,60\n", design="two-sample-t", power="80%").to_dict("records")
    assert cell == {
        "line": 3, "design": "two-sample-t", "power": 0.8, "delta": 0.5, "column": "n", "printed": "60",
        "computed": 64, "difference": -4, "achieved": pytest.approx(0.7752658, abs=1e-7), "verdict": "underpowered",
        "note": "The true power is 0.77527.",
    }  # fmt: skip


@pytest.mark.parametrize("name", designs.names())
def test_every_design_passes_its_own_export_and_fails_a_changed_one(audit, name):
    design = designs.find(name)
    rows = tablegen.table(name, **design.example).assign(design=name)
    assert set(audit(rows_csv(rows))["verdict"]) == {"match"}
    result = design.target if design.is_lookup else "n"
    others = [count.name for count in design.sizes.counts[1:] if count.name in rows]
    changed = rows.assign(**{result: rows[result] * 2}).drop(columns=others)
    verdicts = audit(rows_csv(changed)).set_index("column")["verdict"]
    is_sound = result == "n" and not design.sizes.rule  # with twice the subjects, the same rule rejects too often
    assert verdicts[result] == ("oversized" if is_sound else "misprint")


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("two-sample-t", {"delta": 0.5, "beta": 0.2, "ratio": "2:1", "block": 3, "screen_failure": 0.2}),
        ("two-sample-z", {"delta": 0.5, "n": 64, "power": 0.8, "solve": "sd"}),
        ("two-sample-t", {"delta": 0.5, "total": 127}),
        ("two-proportions", {"p2": 0.4, "n": 100, "power": 0.8, "solve": "odds_ratio"}),
        ("equivalence", {"delta": 0, "n": 30, "power": 0.8, "solve": "margin"}),
        ("equivalence", {"delta": 0, "margin": 1, "total": 39}),
        ("bioequivalence", {"gmr": 0.95, "cv": 0.3, "power": 0.8, "solve": "total"}),
        ("anova", {"groups": 3, "eta2": 0.06, "power": 0.8, "solve": "total"}),
        ("anova", {"groups": 3, "f": 0.25, "total": 100}),
    ],
)
def test_an_export_with_forms_or_another_unknown_passes(audit, name, given):
    assert set(audit(rows_csv(tablegen.table(name, **given).assign(design=name)))["verdict"]) == {"match"}


@pytest.mark.parametrize(
    ("text", "constants", "message"),
    [
        ("delta,n,power\n0.5,64,80.1\n", {}, r"power \(%\)"),
        ("delta,n,power\n-0.1,9,0.03\n0.1,9,0.07\n", {"sides": 1}, "needs direction"),
        ("delta,total,power\n0.5,128,\n", {}, "no printed figure"),
        ("delta,power,n\n0.5,0.8,64\nNA,0.9,86\n-,0.8,17\n", {}, "old.csv:3: no delta is given"),
        ("delta,total,power\n0.5,3.5,0.8\n", {}, "total: 3.5 is not allowed"),
        ("delta,power,n\n0.5,0.8,64\n0.5,0.01,2\n0.5,0.9,86\n", {}, "old.csv:3: power: 0.01 is not above alpha"),
    ],
)
def test_mistakes(audit, text, constants, message):
    with pytest.raises(InputError, match=message):
        audit(text, design="two-sample-t", **constants)


def test_constants_from_a_table_of_a_config(audit):
    text, like = "δ,1−β,N,n,n₀\n1.0,0.70,44,11,11\n", "dunnett#nagata-table-2"
    assert set(audit(text, like=like, design="repeated-t", adjust="none")["verdict"]) == {"match"}
    assert set(audit(text, like=like, design="dunnett")["verdict"]) == {"underpowered"}
    for options, message in [
        ({"like": like}, "dunnett or repeated-t"),
        ({"like": like, "design": "repeated-t"}, "State adjust"),
        ({"like": "dunnett#nagata-table-3"}, "several values of allocation and df"),
        ({"like": "dunnett#nagata"}, "unknown table"),
        ({"like": "dunnett"}, "name one table"),
    ]:
        with pytest.raises(InputError, match=message):
            audit(text, **options)


def test_a_given_difference_does_not_hide_the_finding_of_that_name(audit):
    [cell] = audit("difference,n\n-0.1,470\n", design="two-proportions", p2=0.4, power=0.9).to_dict("records")
    assert (cell["given_difference"], cell["difference"]) == (-0.1, -7)


def test_a_data_frame_is_a_table_too():
    assert tablegen.audit(pd.DataFrame({"n": [64, 63]}), **T_TEST)["verdict"].tolist() == ["match", "underpowered"]


def test_the_command():
    def run(name, *options):
        return CliRunner().invoke(main, ["audit", str(PRINTED / name), *options])

    clean, text = run("interval-size.csv"), run("repeated-t.csv")
    assert (clean.exit_code, text.exit_code, run("missing.csv").exit_code) == (0, 1, 2)
    assert text.stdout.startswith("How the file was read") and "Defaults: sd 1" in text.stdout
    assert "underpowered: printed total 88, n 22, n0 22" in text.stdout
    assert text.stdout.endswith("96 cells: 93 match, 3 underpowered.\n")
    cells = json.loads(run("dunnett-two-sided.csv", "--format", "json").stdout)["cells"]
    assert len(cells) == 144 and cells[0]["df"] == "inf"
    assert len(pd.read_csv(io.StringIO(run("repeated-t.csv", "--format", "csv").stdout))) == 96


HEADERS = st.sampled_from(["n", "N", "n2", "total", "achieved", "ratio", "enrolled_n", "sd", "critical", "note"])
CELLS = st.sampled_from(["", "—", "0", "1", "2", "64", "-3", "0.5", "1e40", "1e400", "∞", ">9", "5%", "2:1", "〃", "x"])


@settings(max_examples=100)
@given(st.lists(HEADERS, min_size=1, max_size=3, unique=True), st.sampled_from(["delta", "power", ""]), st.data())
def test_any_figures_give_verdicts_or_a_clear_error(audit, headers, unknown, data):
    constants = {name: value for name, value in T_TEST.items() if name != unknown}
    headers = [*headers, unknown] if unknown else headers
    rows = data.draw(st.lists(st.lists(CELLS, min_size=len(headers), max_size=len(headers)), min_size=1, max_size=2))
    with contextlib.suppress(InputError):
        cells = audit("\n".join(map(",".join, [headers, *rows])), **constants)
        assert "cell" in audit_text(cells) and json.loads(audit_json(cells))["cells"]
