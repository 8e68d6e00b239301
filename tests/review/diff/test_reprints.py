import json
from dataclasses import replace

import pytest

import tablegen

COMPARED = """
study: {protocol: P-1, outcome: weight, unit: kg, rationale: A loss of 2 kg matters}
tables:
  - id: main
    design: two-sample-t
    grid: {delta: 0.5, power: 0.8}
    compare: {A: {}, B: {alpha: 0.01}, C: {alpha: 0.001}}
    saved: {against: B, by: A}
    show: [n, achieved]
    notes: About 10% will be lost.
"""


@pytest.fixture
def diff(config):
    return lambda old, new: tablegen.diff(config(old, "old.yaml"), config(new, "new.yaml"))


@pytest.mark.parametrize("stored", [False, True])
def test_another_baseline_changes_a_printed_figure(config, tmp_path, run, stored):
    sides = [config(COMPARED, "old.yaml"), config(COMPARED.replace("against: B", "against: C"), "new.yaml")]
    sides = [tablegen.build(side, tmp_path, [])[0] if stored else side for side in sides]
    found = run("diff", *sides)
    # statsmodels' TTestIndPower gives 64, 96 and 140 a group at the three levels.
    assert (found.exit_code, "tables.main.saved: 64 → 152" in found.stdout) == (1, True)
    assert "wording" not in found.stdout.lower()


@pytest.mark.parametrize(
    ("old", "new", "kinds"),
    [
        ("show:", "digits: 2\n    show:", ["figures"]),
        ("[n, achieved]", "[total, achieved]", ["figures"]),
        ("10%", "20%", ["figures"]),
        ("2 kg", "3 kg", ["figures"]),
        ("[n, achieved]", "[achieved, total, n]", ["wording"]),
        ("[n, achieved]", "[n]", ["wording"]),
        ("About 10%", "Some 10%", ["wording"]),
        ("P-1", "P-2", ["wording"]),
        ("study:", "language: ja\nversion: '2'\nstudy:", ["wording"]),
        ("outcome: weight", "outcome: height", ["inputs"]),
        ("unit: kg", "unit: g", ["inputs"]),
        ("unit: kg, ", "", ["inputs"]),
    ],
)
def test_figures_and_inputs_are_told_from_wording(diff, old, new, kinds):
    found = diff(COMPARED, COMPARED.replace(old, new)).to_dict()
    assert (found["kinds"], found["differs"]) == (kinds, kinds != ["wording"])
    assert found["old"]["fingerprint"] == found["new"]["fingerprint"]


def test_a_new_unit_is_named(diff):
    assert "study.unit: kg → g" in str(diff(COMPARED, COMPARED.replace("unit: kg", "unit: g")))


def test_a_figure_in_a_footnote_from_a_printed_table(config, tmp_path):
    source = config("tables: [{design: two-sample-t, grid: {delta: [0.5, 1], power: 0.8}, printed: book.csv}]")
    config("delta,n\n0.5,63\n", "book.csv")
    [old] = tablegen.build(source, tmp_path, [])
    config("delta,n\n0.5,62\n", "book.csv")
    assert tablegen.diff(old, source).to_dict()["figures"] == [
        {"place": "files.book.csv", "old": ["63"], "new": ["62"]}
    ]


def test_two_builds_whose_software_printed_another_sensitivity(config, tmp_path, monkeypatch):
    from tablegen import pipeline

    def hopeful(*arguments, prepare=pipeline.prepare):
        material = prepare(*arguments)
        found = material.sensitivities["main"]
        rows = tuple(replace(row, achieved=row.achieved**0.5) for row in found.rows)
        return replace(material, sensitivities={"main": replace(found, rows=rows)})

    source = config("tables: [{id: main, design: paired-t, grid: {delta: 1, power: 0.8}, chosen: {}}]")
    new, _ = tablegen.build(source, tmp_path / "new", ["html"])
    with monkeypatch.context() as patch:
        patch.setattr(pipeline, "prepare", hopeful)
        old, _ = tablegen.build(source, tmp_path / "old", ["html"])
    assert (tablegen.diff(old, new).to_dict()["kinds"], tablegen.diff(old, source).differs) == (["figures"], False)


def test_a_table_turned_into_a_figure_is_a_change_of_layout(diff):
    table = "tables: [{id: main, design: paired-t, grid: {delta: [1, 2], power: 0.8}}]"
    found = diff(table, table.replace("tables", "figures"))
    assert (found.differs, found.to_dict()["wording"]) == (False, ["tables.main → figures.main"])


@pytest.mark.parametrize(
    ("design", "grid", "moved"), [("two-sample-t", "n: 30, power: 0.8", "delta"), ("ci-mean-t", "n: 30", "width")]
)
def test_the_tolerance_is_relative(diff, design, grid, moved):
    old = f"tables: [{{design: {design}, grid: {{{grid}, sd: 1e-9}}}}]"
    [change] = json.loads(json.dumps(diff(old, old.replace("1e-9", "2e-9")).to_dict()))["changed"]
    [cell] = change["cells"]
    assert cell["new"][moved] == pytest.approx(2 * cell["old"][moved], rel=1e-6, abs=0)


@pytest.mark.parametrize(("old", "new", "kind"), [("unit: g", "unit: mg", "inputs"), ("5 g", "6 g", "figures")])
def test_a_tables_own_study_counts_as_the_documents_does(diff, old, new, kind):
    study = "study: {unit: g, rationale: 5 g matter}"
    table = f"tables: [{{design: paired-t, grid: {{delta: 1, power: 0.8}}, chosen: {{}}, {study}}}]"
    assert diff(table, table.replace(old, new)).to_dict()["kinds"] == [kind]
