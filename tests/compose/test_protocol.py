import json
import re

import pytest
from scipy import stats

import tablegen
from tablegen import designs
from tablegen.compose.book import Book
from tablegen.compose.computation import compute
from tablegen.config.loader import load
from tablegen.designs.record import Design
from tablegen.designs.vocabulary import parameters
from tablegen.engine import Runner
from tablegen.model import Figure, Paragraph, Signatures, Table, plain, spans

STUDY = """
study: {protocol: P-1, outcome: weight, unit: kg, subjects: mice, rationale: It matters, source: A pilot.}
tables:
  - design: two-sample-t
    grid: {delta: [4, 5], sd: 10, power: [0.8, 0.9], dropout: 15%, multiple_of: 4}
    chosen: {delta: 5, power: 90%}
"""


def test_the_paragraph_has_every_number(blocks):
    paragraph = plain(blocks(STUDY, Paragraph)[1].text).replace("\xa0", " ")
    for words in [
        "outcome is weight",
        "two-sided significance level of 0.05",
        "of 5 kg",
        "deviation of 10 kg",
        "standardised difference of 0.5",
        "It matters. A pilot.",
        "86 mice in each group (172 in all)",
        "power is 90.3%",
        "15% dropout",
        "104 mice in each group (208 in all)",
    ]:
        assert words in paragraph


def test_the_chosen_cell_is_marked_and_its_power_followed_when_assumptions_are_off(blocks):
    _, grid, sensitivity = blocks(STUDY, Table)
    assert next(cell.value for row in grid.rows for cell in row if cell.chosen) == 86

    def power(delta, sd):
        critical, shift = stats.t.isf(0.025, 170), delta / sd * 43**0.5
        return stats.nct.sf(critical, 170, shift) + stats.nct.sf(critical, 170, -shift)

    by_sd, by_delta = ([cell.value for cell in sensitivity.rows[row][2:]] for row in (1, 3))
    assert by_sd == pytest.approx([power(5, sd) for sd in (8, 9, 10, 11, 12)], abs=1e-8)
    assert by_delta == pytest.approx([power(delta, 10) for delta in (4, 4.5, 5, 5.5, 6)], abs=1e-8)


def test_what_is_left_out_is_a_blank_and_a_warning(blocks, config, tmp_path, caplog):
    source = STUDY.replace(" outcome: weight,", "")
    assert [span.text for span in spans(blocks(source, Paragraph)[1].text) if "blank" in span.styles] == [
        "[primary outcome]"
    ]
    assert len(blocks(source, Signatures)) == 1
    tablegen.build(config(source), tmp_path, ["md"])
    assert "study.outcome, study.prepared_by, study.approved_by" in caplog.text


def test_a_chosen_cell_without_an_answer_is_an_error(blocks):
    with pytest.raises(tablegen.InputError, match="no answer"):
        blocks("tables:\n- {design: two-sample-t, grid: {delta: 0, power: 0.8}, chosen: {}}")


def scenarios(design):
    """The example, solved in each direction."""
    grid = dict(design.example)
    if "definition" in parameters(design):
        grid.setdefault("definition", parameters(design)["definition"].default)
    n = int(tablegen.table(design.name, **grid)["n"][0])
    effects = [name for name, parameter in parameters(design).items() if parameter.role == "effect"]
    unknowns = [design.target, *(name for name in effects if name in grid and name != "means")]
    return [grid, *({key: value for key, value in grid.items() if key != name} | {"n": n} for name in unknowns)]


@pytest.mark.parametrize("name", [name for name in designs.names() if isinstance(designs.find(name), Design)])
def test_every_design_has_an_attachment_in_every_direction_and_both_languages(config, name):
    tables = [{"design": name, "grid": grid | {"dropout": 0.1}, "chosen": {}} for grid in scenarios(designs.find(name))]
    spec = load(config(json.dumps({"tables": tables})))
    build = compute(spec, Runner())
    for language in ("en", "ja"):
        spec.keys["language"] = language
        found = Book(spec, build).blocks()
        paragraphs = [plain(block.text) for block in found if isinstance(block, Paragraph)][1 : 1 + len(tables)]
        for paragraph, result in zip(paragraphs, build.results, strict=True):
            assert {str(result.rows[size][0]) for size in ("n", "enrolled_n")} <= set(re.findall(r"\d+", paragraph))
            assert not re.search(
                r"[{}$—]|None|nan|[a-z]{4,} [a-z]{4,}" if language == "ja" else r"[{}$—]|None|nan", paragraph
            )
        for figure, result in zip([block for block in found if isinstance(block, Figure)], build.results, strict=True):
            assert any(y == pytest.approx(result.rows["achieved"][0], abs=1e-7) for y in figure.series[0].y)


def test_a_default_standard_deviation_is_not_given_the_outcomes_unit(blocks):
    paragraph = blocks(STUDY.replace(" sd: 10,", ""), Paragraph)[1]
    assert [span.text for span in spans(paragraph.text) if "blank" in span.styles] == ["[1 by default: state sd]"]


def test_a_handbook_with_a_chosen_scenario_names_the_protocol_and_the_amendment(blocks):
    source = STUDY + "chapters: [{title: One}]\namendment: {number: 2, date: May, reason: Why}\n"
    assert [plain(block.text) for block in blocks(source, Paragraph)[:2]] == ["Protocol P-1", "Amendment 2, May: Why."]
