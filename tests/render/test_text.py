"""The formats that are plain text: the terminal, Markdown and CSV."""

import csv
import io

import pandas as pd
import pytest
from lxml import html
from markdown_it import MarkdownIt

from tablegen.model import Cell, Column, Note, Paragraph, Table, spans, styled
from tablegen.render import write
from tablegen.render.markdown import blocks_markdown
from tablegen.render.text import table_text
from tests.render import samples

TABLE = Table(
    "t",
    "Table 1",
    "Sizes",
    (Column("δ"), Column("検出力"), Column("n", ("Dunnett's test",)), Column("N", ("Dunnett's test",))),
    (
        (Cell("0.5"), Cell("0.8"), Cell("80", mark="a"), Cell("360")),
        (Cell("0.5"), Cell("0.9"), Cell("100"), Cell("451", chosen=True)),
    ),
    2,
    "k = 3",
    (Note("Misses its target.", "a"),),
)


def parsed(markdown):
    return html.fromstring(f"<div>{MarkdownIt().enable(['table', 'strikethrough']).render(markdown)}</div>")


def test_terminal_table_keeps_digits_in_line():
    assert table_text(TABLE).splitlines() == [
        "Table 1  Sizes",
        "k = 3",
        "───────────────────────────",
        "             Dunnett's test",
        "             ──────────────",
        "  δ  検出力     n        N",
        "───────────────────────────",
        "0.5     0.8    80 a    360",
        "        0.9   100     [451]",
        "───────────────────────────",
        "a Misses its target.",
    ]


def test_markdown_table_names_its_spanners():
    rows = [[cell.text_content() for cell in row] for row in parsed(blocks_markdown([TABLE], "en")).iter("tr")]
    head = ["δ", "検出力", "Dunnett's test: n", "Dunnett's test: N"]
    assert rows == [head, ["0.5", "0.8", "80a", "360"], ["", "0.9", "100", "451"]]


@pytest.mark.parametrize("text", [samples.AWKWARD, "- a", "1. b", "# c #", "---", "> d", "~~e~~ `f`", "g\\"])
def test_markdown_keeps_text_literal(text):
    page = parsed(write(samples.awkward(text), "md")[".md"].decode())
    for tag in ("h1", "h2", "p", "li", "th", "td"):
        assert page.find(f".//{tag}").text_content() == text
    assert not page.xpath(".//script | .//a | .//em | .//code | .//s")


def test_markdown_styles_survive_beside_punctuation_and_each_other():
    text = spans("は", styled("(a)", "italic"), "と", styled("b", "italic"), styled("c", "bold"), styled("0", "sub"))
    paragraph = parsed(blocks_markdown([Paragraph(text)], "ja"))[0]
    assert [(each.tag, each.text) for each in paragraph] == [("i", "(a)"), ("em", "b"), ("b", "c"), ("sub", "0")]


def test_markdown_links_to_its_figures():
    files = write(samples.handbook(), "md", "my book")
    assert parsed(files[".md"].decode()).find(".//img").get("src") == "my%20book-power.svg"
    assert b"<svg" in files["-power.svg"]


def test_csv_holds_no_formula_and_keeps_numbers():
    labels = ["=1+1", "+a", "-1+2", "@x", " =b", "-0.5", 'a,"b"', "対照群", None]
    rows = pd.DataFrame({"=group": labels, "delta": -0.1, "n": pd.array([80] * 8 + [None], "Int64")})
    content = write(samples.document(data={"t": rows}), "csv")["-t.csv"]
    head, *body = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert content.startswith(b"\xef\xbb\xbf") and head == ["'=group", "delta", "n"]
    assert [row[0] for row in body] == ["'=1+1", "'+a", "'-1+2", "'@x", "' =b", "-0.5", 'a,"b"', "対照群", ""]
    assert (body[0][1:], body[-1][1:]) == (["-0.1", "80"], ["-0.1", ""])
    assert rows["=group"][0] == "=1+1"
