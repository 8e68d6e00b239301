"""Every printed and reference figure is regenerated, and the validation can fail."""

import json
import tomllib

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from tablegen import SetupError, designs
from tablegen.cli import main
from tablegen.model import Paragraph, Table, plain
from tablegen.render import pdf
from tablegen.review.validate import references
from tablegen.review.validate.report import report
from tablegen.text import catalogue

CASE = {"design": "two-sample-t", "given": {"delta": 0.5, "power": 0.8}, "tolerance": 1e-4, "origin": "R pwr"}
RIGHT = CASE | {"expect": {"n": 64, "achieved": 0.8015}}
ERRATUM = """
[interval-width]
origin = "Sasaki (2017)"
errata = [{{ case = {{ n = {n}, design = "ci-variance" }}, computed = {{ width = "{width}" }}, verdict = "misprint", reason = "last-digit" }}]
"""  # noqa: E501


@pytest.fixture(scope="module")
def checks():
    return references.validate()


@pytest.fixture
def reference(tmp_path, monkeypatch):
    """Replaces the reference values, and the designs that they must cover."""

    def write(*cases, printed="", covering=("two-sample-t",)):
        (tmp_path / "cases.jsonl").write_text("\n".join(map(json.dumps, cases)), "utf-8")
        (tmp_path / "printed.toml").write_text(printed, "utf-8")
        monkeypatch.setattr(references, "REFERENCE", tmp_path)
        monkeypatch.setattr(references, "designs", type("Some", (), {"find": designs.find, "names": lambda: covering}))

    return write


def test_every_figure_is_regenerated_with_the_errata_as_the_only_differences(checks):
    assert [check for check in checks if check.verdict == "mismatch"] == []
    printed = [check for check in checks if check.source.via == "printed"]
    assert {check.source.of for check in printed} == {file.name for file in references.PRINTED.glob("*.csv")}
    assert len(printed) == 422 and len(checks) > 600
    tables = tomllib.loads((references.REFERENCE / "printed.toml").read_text("utf-8"))
    listed = [erratum for table in tables.values() for erratum in table.get("errata", ())]
    assert len(listed) == 16
    assert sum(len(erratum["computed"]) for erratum in listed) == sum(check.verdict == "erratum" for check in checks)


def test_every_design_has_an_outside_value(checks):
    assert {check.design for check in checks if check.source.is_outside} == set(designs.names())


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_report_lists_every_figure_and_erratum(checks, language):
    tables = {block.id: block for block in report(checks, catalogue(language)).blocks if isinstance(block, Table)}
    assert sum(len(table.rows) for name, table in tables.items() if "." in name) == len(checks)
    assert len(tables["errata"].rows) == 16
    assert "scipy" in [row[0].text for row in tables["versions"].rows]


@pytest.mark.parametrize(
    "wrong",
    [
        CASE | {"expect": {"n": 63}, "tolerance": 2},
        CASE | {"expect": {"achieved": 0.8017}},
        CASE | {"expect": {"status": "unreachable"}},
        CASE | {"expect": {"n": 64}, "given": {"delta": 0.5, "power": 1.2}},
    ],
)
def test_a_wrong_value_is_a_mismatch(reference, wrong):
    reference(RIGHT, wrong)
    assert [check.verdict for check in references.validate()] == ["agrees", "agrees", "mismatch"]


@pytest.mark.parametrize(("n", "width", "mismatches"), [(28, "2.963932", 0), (28, "2.963933", 1), (27, "3.028276", 2)])
def test_an_erratum_must_be_found_as_listed(reference, n, width, mismatches):
    reference(RIGHT, printed=ERRATUM.format(n=n, width=width))
    assert sum(check.verdict == "mismatch" for check in references.validate()) == mismatches


def test_a_design_without_an_outside_value_rests_on_simulation(reference):
    reference(RIGHT | {"via": "own"}, covering=("two-sample-t", "c-star"))
    checks = references.validate()
    assert [(check.source.via, check.verdict) for check in checks[2:]] == [
        ("simulation", "agrees"),
        ("simulation", "mismatch"),
    ]
    prose = " ".join(plain(block.text) for block in report(checks, catalogue()).blocks if isinstance(block, Paragraph))
    assert "It rests on simulation alone." in prose and "Nothing vouches for it." in prose


@pytest.mark.parametrize(("n", "status", "outcome"), [(64, 0, "Passed."), (65, 1, "Failed.")])
def test_the_command_writes_the_report_and_exits_1_on_a_mismatch(reference, tmp_path, n, status, outcome):
    reference(CASE | {"expect": {"n": n}})
    result = CliRunner().invoke(main, ["validate", "-o", str(tmp_path / "out")])
    assert result.exit_code == status and outcome in result.stdout
    assert ("n is 64, expected 65" in result.stdout) == bool(status)
    assert outcome in (tmp_path / "out/validation.html").read_text("utf-8")
    assert outcome in PdfReader(tmp_path / "out/validation.pdf").pages[0].extract_text()


@pytest.mark.parametrize(("n", "status"), [(64, 2), (65, 1)])
def test_a_machine_without_pdf_keeps_the_html_and_the_verdict(reference, tmp_path, monkeypatch, n, status):
    def refuse(document):
        raise SetupError("Pango is missing.")

    reference(CASE | {"expect": {"n": n}})
    monkeypatch.setattr(pdf, "write", refuse)
    result = CliRunner().invoke(main, ["validate", "-o", str(tmp_path)])
    assert (result.exit_code, (tmp_path / "validation.html").exists()) == (status, True)
    assert "Pango" in result.stderr
