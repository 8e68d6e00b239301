"""The true power beside an approximation, what is said of a shortfall, and the check that holds trials to it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen import designs
from tablegen.simulate import simulate

APPROXIMATE = [
    (name, method)
    for name in designs.names()
    for method, record in designs.find(name).methods.items()
    if record.approximation
]
UNEQUAL = {"hazard_ratio": 0.5, "survival": 0.5, "ratio": "1:2", "power": 0.9}
PLAN = "tables:\n- {design: logrank, grid: {hazard_ratio: 0.5, survival: 0.5, ratio: '1:2', power: 0.9}, chosen: {}}"


def row(design, **given):
    return tablegen.table(design, **given).iloc[0]


def tripled(design, rule):
    """As if the study had three times its subjects."""
    groups = [group.name for group in design.sizes.groups]
    return lambda x: rule(replace(x, **{name: 3 * getattr(x, name) for name in groups if hasattr(x, name)}))


@pytest.mark.parametrize(("name", "method"), APPROXIMATE)
@pytest.mark.parametrize("part", ["evaluate", "true_power"])
def test_trials_catch_a_method_that_is_broken_on_purpose(monkeypatch, name, method, part):
    design = designs.find(name)
    record, given = design.methods[method], {**design.example, "method": method}
    sound = row(name, **given)
    assert simulate(name, sound, 4000).holds
    if part == "true_power" and record.true_power:
        approximation = replace(record.approximation, true_power=tripled(design, record.true_power))
        broken = replace(record, approximation=approximation)
    else:
        broken = replace(record, evaluate=tripled(design, record.evaluate))
    monkeypatch.setitem(design.methods, method, broken)
    assert not simulate(name, row(name, **given | {design.target: None, "n": sound["n"]}), 4000).holds


def test_verify_fails_when_the_log_rank_formula_counts_three_times_the_events(monkeypatch, tmp_path):
    design = designs.find("logrank")
    (config := tmp_path / "plan.yaml").write_text(PLAN)
    [sound] = tablegen.build(config, tmp_path / "sound", "json")
    assert tablegen.verify(sound, simulate=True).ok
    record = design.methods["schoenfeld"]
    monkeypatch.setitem(design.methods, "schoenfeld", replace(record, evaluate=tripled(design, record.evaluate)))
    [broken] = tablegen.build(config, tmp_path / "broken", "json")
    assert tablegen.verify(broken).ok
    assert not tablegen.verify(broken, simulate=True).ok


def test_the_log_rank_formula_keeps_its_figures_beside_the_true_power():
    """The true powers are those of simulated trials, which shared no code with tablegen."""
    unequal = row("logrank", **UNEQUAL)
    assert (unequal["n"], round(unequal["achieved"], 3), unequal["note"]) == (77, 0.903, "")
    assert unequal["true_power"] == pytest.approx(0.862, abs=0.005)
    rare = {"hazard_ratio": 0.06, "survival": 0.973, "sides": 1, "alpha": 0.025, "power": 0.9}
    assert row("logrank", **rare)["true_power"] == pytest.approx(0.60, abs=0.05)
    assert row("logrank", **rare, method="moments")["n"] == pytest.approx(365, rel=0.05)


@pytest.mark.parametrize(
    ("design", "given"),
    [
        ("logrank", UNEQUAL),
        ("two-proportions", {"p1": 0.02, "p2": 0.005, "ratio": "1:10", "power": 0.8, "method": "arcsine"}),
        ("welch-t", {"delta": 4, "sd": 1, "sd2": 1, "ratio": "1:5", "power": 0.9, "alpha": 0.01}),
        ("correlation", {"rho": 0.5, "rho0": 0.9, "power": 0.8, "method": "fisher-z"}),
    ],
)
def test_the_method_that_a_shortfall_names_reaches_the_target_in_trials(design, given):
    short = row(design, **given)
    assert short["true_power"] < short["achieved"] - 0.01
    remedy = designs.find(design).methods[short["method"]].approximation.remedy
    trials = simulate(design, row(design, **given | {"method": remedy}))
    assert trials.simulated > given["power"] - 3 * trials.error


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_shortfall_is_marked_in_every_format_and_stated_in_the_paragraph(tmp_path, language):
    from zipfile import ZipFile

    (config := tmp_path / "plan.yaml").write_text(f"language: {language}\n{PLAN}")
    files = {
        path.suffix: path for path in tablegen.build(config, tmp_path, ["html", "md", "tex", "docx", "xlsx", "csv"])
    }
    mark = {"en": "more than 0.01 below", "ja": "0.01より大きく下回る"}[language]
    for suffix in (".html", ".md", ".tex", ".docx", ".xlsx"):
        if suffix.endswith("x") and suffix != ".tex":
            with ZipFile(files[suffix]) as package:
                page = "".join(package.read(name).decode() for name in package.namelist() if name.endswith(".xml"))
        else:
            page = files[suffix].read_text()
        assert mark in page, suffix
        assert "moments" in page, suffix
        assert suffix == ".xlsx" or ("90.3" in page and "86.1" in page), suffix
    assert pd.read_csv(files[".csv"])["true_power"].item() == pytest.approx(0.862, abs=0.005)


def test_the_column_is_there_only_for_a_method_that_has_one():
    given = {"p1": 0.3, "p2": 0.1, "n": 62}
    assert "true_power" not in tablegen.table("two-proportions", **given, method="fisher")
    assert "true_power" not in tablegen.table("two-proportions", **given, true_power=False)
    assert "true_power" not in tablegen.solve("two-proportions", pd.DataFrame([given]), true_power=False)
    assert list(tablegen.table("two-proportions", **given, method=["pooled", "fisher"])["true_power"].isna()) == [0, 1]
    by_formula = row("two-sample-t", delta=0.5, power=0.8, method="formula")
    assert by_formula["true_power"] == row("two-sample-t", delta=0.5, n=by_formula["n"])["power"]
    with pytest.raises(tablegen.InputError, match="True or False"):
        tablegen.table("two-proportions", **given, true_power=0.8)


def test_the_true_power_of_proportions_is_blank_past_its_limit():
    found = tablegen.table("two-proportions", p1=0.5, p2=0.495, n=[100_000, 100_002])["true_power"]
    assert list(found.isna()) == [False, True]


def test_the_exact_sizes_of_two_proportions_are_those_of_a_full_scan():
    rng = np.random.default_rng(0)
    for _ in range(12):
        p1, p2 = rng.permutation([rng.uniform(0.01, 0.3), rng.uniform(0.45, 0.99)])
        given = {"p1": p1, "p2": p2, "ratio": rng.choice([0.3, 1, 4]), "alpha": rng.choice([0.001, 0.05])}
        power = rng.choice([0.2, 0.8, 0.99])
        found = row("two-proportions", **given, power=power, method="exact")
        scan = tablegen.table("two-proportions", **given, n=np.arange(1, 3 * found["n_stable"] + 30))
        reaches = scan["true_power"] >= power
        assert found["n"] == scan["n"][reaches].min()
        assert found["n_stable"] == max(scan["n"][~reaches], default=0) + 1
