"""Details, from a design's declaration to the page, the stored build and the diff.

The design is the one-sample z test, wrapped so that it also tabulates its power on the way to its size.
"""

import json
import sys
import tomllib
from dataclasses import replace
from importlib import import_module
from types import ModuleType

import numpy as np
import pytest
from scipy import stats

import tablegen
from tablegen import designs
from tablegen.core.arrays import Floats
from tablegen.core.details import Curve, Details, Plot
from tablegen.core.quantity import Kind, Quantity
from tablegen.model import Figure, Table, plain

BASE = designs.find("one-sample-z")


class Solved(BASE.reads):
    achieved: Floats


def way(x):
    if x.sides == 2:
        return None
    sizes = np.ceil(x.n * np.array([0.5, 1]))
    return {
        "stage": ["half", "whole"],
        "size": sizes,
        "chance": [1e-9, x.achieved[0]],
        "bound": [np.inf, (x.delta * x.power)[0]],
        "spare": [np.nan, 1],
        "never": [np.nan, np.nan],
    }


COLUMNS = (
    Quantity("stage", Kind.WORD),
    Quantity("size", Kind.WHOLE),
    Quantity("chance", Kind.SHARE, decimals=4),
    *(Quantity(name, decimals=2) for name in ("bound", "spare", "never", "unused")),
)
RISE = Details("rise", plots=lambda x: [Plot("rise", (Curve("line", np.r_[0, 1, x.n], np.r_[0, np.inf, x.achieved]),))])
INNER = replace(BASE, name="staged", reads=Solved, details=(Details("way", COLUMNS, way),))
DESIGN = replace(INNER, details=(*INNER.details, RISE))
TEXT = """
[details.way]
title = "The way to {n} {subjects}"
absent = "It needs one side."
name.size = "so far"
value.stage.half = "halfway"
infinite.bound = "It cannot be crossed."
notes = {"has_bound=true sides=1" = "Bounds are shown.", "has_never=true" = "Never."}
[plot.rise]
title = "The rise"
x_label = "size"
y_label = "power"
series.line = "as planned"
"""
PROTOCOL = """
study: {subjects: mice}
tables:
  - {id: main, design: staged, grid: {delta: [0.5, 1], sides: 1, power: 0.8}, chosen: {delta: 0.5}}
"""


@pytest.fixture(autouse=True)
def installed(monkeypatch):
    texts, module = import_module("tablegen.text.catalogue"), ModuleType("staged")
    module.DESIGN = DESIGN
    monkeypatch.setitem(sys.modules, "staged", module)
    monkeypatch.setitem(designs._modules(), "staged", "staged")
    english = texts.written("en")
    inherited = {key.replace(BASE.name, "staged"): text for key, text in english.items() if BASE.name in key}
    for key, text in (*inherited.items(), *texts._flat(tomllib.loads(TEXT))):
        monkeypatch.setitem(english, key, text)
    texts.catalogue.cache_clear()
    yield
    texts.catalogue.cache_clear()


def test_the_function_sees_the_solved_cell_whichever_the_unknown():
    sized = tablegen.details("staged", delta=0.5, sides=1, power=0.8)
    assert list(sized) == ["stage", "size", "chance", "bound", "spare"]
    assert sized["size"].tolist() == [13, 25]
    assert sized["chance"][1] == pytest.approx(stats.norm.cdf(2.5 - stats.norm.isf(0.05)))
    assert sized["bound"][1] == 0.5 * 0.8
    assert tablegen.details("staged", delta=0.5, sides=1, n=25)["bound"][1] == 0.5 * sized["chance"][1]
    effect = (stats.norm.isf(0.05) + stats.norm.ppf(0.8)) / 5
    assert tablegen.details("staged", power=0.8, sides=1, total=25)["bound"][1] == pytest.approx(effect * 0.8)


@pytest.mark.parametrize(
    ("design", "scenario", "message"),
    [
        ("welch-t", {"delta": 1, "n": 9}, "the design welch-t has no details"),
        ("staged", {"delta": 1, "power": 0.8}, "no table of details. It needs one side."),
        ("staged", {"delta": [1, 2], "power": 0.8}, "delta has several values"),
        ("staged", {"delta": 0, "sides": 1, "power": 0.8}, "has no answer"),
    ],
)
def test_it_is_said_why_there_are_none(design, scenario, message, run):
    with pytest.raises(tablegen.InputError, match=message):
        tablegen.details(design, **scenario)
    found = run("table", design, *(f"{name}={value}" for name, value in scenario.items()), "--details")
    assert (found.exit_code, message in found.stderr) == (2, True)


def test_the_command_in_every_format(run):
    def printed(format_):
        return run("table", "staged", "delta=0.5", "sides=1", "power=0.8", "--details", "--format", format_).stdout

    assert "The way to 25 subjects" in printed("text")
    assert "| halfway" in printed("md")
    assert printed("csv").splitlines()[0] == "stage,size,chance,bound,spare"
    assert json.loads(printed("json"))[0] == {
        "stage": "half",
        "size": 13,
        "chance": 1e-9,
        "bound": "inf",
        "spare": None,
    }


def test_a_chosen_scenario_prints_its_table_and_then_its_figures(blocks):
    shown = blocks(PROTOCOL, Table | Figure)
    assert [block.label for block in shown] == ["Table 1", "Table 2", "Figure 1", "Table 3", "Table 4", "Figure 2"]
    table, figure = shown[1:3]
    assert plain(table.title) == "The way to 25 mice"
    first = [(plain(cell.text), cell.mark) for cell in table.rows[0]]
    assert first == [("halfway", ""), ("13", ""), ("<0.0001", ""), ("—", "a"), ("—", "b")]
    notes = [plain(note.text) for note in table.notes]
    assert notes == ["Bounds are shown.", "It cannot be crossed.", "It does not apply to this row."]
    assert (plain(figure.title), plain(figure.series[0].label)) == ("The rise", "as planned")
    assert np.isnan(figure.series[0].y[1])


def test_a_cell_may_have_plots_and_no_table(blocks, config, tmp_path):
    two_sided = PROTOCOL.replace("sides: 1", "sides: 2")
    assert (len(blocks(two_sided, Table)), len(blocks(two_sided, Figure))) == (3, 2)
    [stored] = tablegen.build(config(two_sided), tmp_path, [])
    assert "details" not in json.loads(stored.read_text())["results"][0]


def test_they_are_stored_fingerprinted_and_verified(config, tmp_path):
    [stored] = tablegen.build(config(PROTOCOL), tmp_path, [])
    assert tablegen.verify(stored)
    assert not tablegen.diff(stored, config(PROTOCOL))
    stored.write_text(stored.read_text().replace('"size": [13, 25]', '"size": [12, 25]'))
    report = str(tablegen.verify(stored))
    assert "NOT verified" in report and "the file was altered" in report and "12 → 13" in report
    assert tablegen.diff(stored, config(PROTOCOL)).to_dict()["kinds"] == ["software"]
    for damage in ("[12.5, 25]", "[12]", '["few", 25]', "{}"):
        broken = config(stored.read_text().replace("[12, 25]", damage), "broken.json")
        with pytest.raises(tablegen.InputError, match="damaged"):
            tablegen.verify(broken)


@pytest.mark.parametrize(("old", "new"), [("power: 0.8", "power: 0.9"), ("{delta: 0.5}", "{delta: 1}")])
def test_a_diff_lists_what_new_inputs_did_to_them(old, new, config):
    found = tablegen.diff(config(PROTOCOL), config(PROTOCOL.replace(old, new), "new.yaml"))
    [change] = found.to_dict()["details"]
    assert (found.to_dict()["kinds"], change["same_inputs"], change["old"][0]["size"]) == (["inputs"], False, 13)
    assert f"13 → {change['new'][0]['size']}" in str(found)


def test_a_diff_lists_a_table_that_one_side_lacks(config):
    found = tablegen.diff(config(PROTOCOL), config(PROTOCOL.replace("sides: 1", "sides: 2"), "new.yaml"))
    assert found.to_dict()["details"][0]["new"] == []
    assert b"halfway" in found.render("html")


def test_a_look_up_table_may_have_details(monkeypatch, run):
    shares = Details("way", COLUMNS, lambda x: {"bound": np.r_[x.share, x.share2]})
    monkeypatch.setattr(
        sys.modules["staged"], "DESIGN", replace(designs.find("overlap"), name="staged", details=(shares,))
    )
    monkeypatch.setitem(import_module("tablegen.text.catalogue").written("en"), "details.way.title", "At {share}")
    assert tablegen.details("staged", share=0.3, share2=0.4)["bound"].tolist() == [0.3, 0.4]
    assert "At 0.3" in run("table", "staged", "share=0.3", "share2=0.4", "--details").stdout
