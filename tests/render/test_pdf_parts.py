"""A PDF that is laid out in parts, against the same document laid out whole."""

from dataclasses import replace
from io import BytesIO

import pytest
import weasyprint
from pypdf import PdfReader

from tablegen.model import Heading, Note, Paragraph, Theme
from tablegen.render import pdf, write
from tablegen.render.inline import data_uri
from tablegen.render.pdf.excerpts import element_count
from tests.render import samples

STYLESHEET = f"""
@page :left {{ margin-left: 15mm; margin-right: 35mm; @top-center {{ content: string(section) }} }}
@page :first {{ margin-top: 60mm }}
h3 {{ string-set: section content(); background: url({data_uri("image/png", samples.picture())}) }}
.caption {{ opacity: .6; color: lab(30 40 20); background: linear-gradient(white, silver) }}
.draft {{ position: fixed; top: 40mm; font-size: 40pt; opacity: .3; z-index: 1 }}
.band {{ position: fixed; top: 90mm; width: 100%; height: 20mm; background: yellow; z-index: -1 }}
"""


def long_table(**more):
    return samples.sizes("long", **{"deltas": 8, "powers": 23, "groups": ("Exact",), "label": "Table 9"} | more)


def handbook():
    """It has long, turned and split tables, a table of words, and a paragraph of several pages."""
    book = samples.handbook()
    words = samples.awkward("Some words").blocks[3]
    blocks = (
        Heading("Long", 1, "0"),
        long_table(),
        samples.sizes(groups=list("ABCDEFG"), deltas=4, label="Table 10"),
        Heading("Wide", 1, "00"),
        samples.sizes(groups=list("ABCDEFGHIJKLM"), powers=5, label="Table 11"),
        replace(words, rows=words.rows * 150),
        Paragraph("Many words. " * 1500),
        *book.blocks,
    )
    return replace(book, blocks=blocks)


def themed_report():
    table = replace(long_table(), notes=(Note("A note."),) * 70)
    blocks = (Heading("One", 2), table, Heading("Two", 2), samples.curves(), long_table(deltas=3))
    cover = '<p class="draft">Draft</p><p class="band"></p><p>{{ pages }} pages</p>'
    theme = Theme(cover=cover, footer="Page {{ page }} of {{ pages }}", stylesheet=STYLESHEET)
    return samples.document(*blocks, theme=theme, stored=samples.STORED)


def written(document, most_elements):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf, "MOST_ELEMENTS_AT_ONCE", most_elements)
        return write(document, "pdf")[".pdf"]


@pytest.fixture(scope="module", params=[handbook, themed_report])
def whole_and_parts(request):
    whole, parts = (written(request.param(), most) for most in (10**9, 500))
    assert whole != parts
    return whole, parts


def navigation(content):
    reader = PdfReader(BytesIO(content))

    def place(target):
        return target.title, reader.get_destination_page_number(target), round(target.top, 2)

    def outline(entries):
        return [outline(entry) if isinstance(entry, list) else place(entry) for entry in entries]

    links = [[link.get_object()["/Dest"] for link in page.get("/Annots", [])] for page in reader.pages]
    return outline(reader.outline), sorted(map(place, reader.named_destinations.values())), links


def test_the_pages_look_the_same(whole_and_parts, run, tmp_path):
    pictures = []
    for name, content in zip(("whole", "parts"), whole_and_parts, strict=True):
        (tmp_path / f"{name}.pdf").write_bytes(content)
        run("pdftoppm", "-r", "50", f"{name}.pdf", name)
        pictures.append([path.read_bytes() for path in sorted(tmp_path.glob(f"{name}-*"))])
    assert len(pictures[0]) > 6
    assert [number for number, (a, b) in enumerate(zip(*pictures, strict=True), 1) if a != b] == []


def test_the_words_the_bookmarks_the_links_and_the_results_are_the_same(whole_and_parts):
    whole, parts = whole_and_parts
    words = [[sorted(page.split()) for page in samples.page_texts(each)] for each in whole_and_parts]
    assert words[0] == words[1]
    assert navigation(parts) == navigation(whole) and all(navigation(parts))
    assert PdfReader(BytesIO(parts)).attachments["tablegen.json"] == [samples.STORED]


def test_verapdf_accepts_the_parts_as_pdfa_3b(whole_and_parts, run, tmp_path):
    (tmp_path / "parts.pdf").write_bytes(whole_and_parts[1])
    assert run("verapdf", "--format", "text", "--flavour", "3b", "parts.pdf").startswith("PASS")


def test_no_layout_holds_more_than_a_part_and_two_builds_agree(monkeypatch):
    sizes, real = [], weasyprint.HTML

    def measured(string, **more):
        sizes.append(element_count(string))
        return real(string=string, **more)

    monkeypatch.setattr(weasyprint, "HTML", measured)
    document = samples.document(long_table(deltas=20))
    assert written(document, 750) == written(document, 750)
    assert max(sizes) < 1500 < sum(sizes) / 2


def test_a_stylesheet_may_hide_the_table_that_makes_a_document_long():
    document = samples.document(Paragraph("Text"), long_table(), theme=Theme(stylesheet="figure { display: none }"))
    (page,) = samples.page_texts(written(document, 500))
    assert "Text" in page
