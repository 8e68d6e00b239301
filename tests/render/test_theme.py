import re

import pytest
from lxml import html

from tablegen.errors import InputError
from tablegen.model import Heading, Paragraph, Theme
from tablegen.render import write
from tests.render import samples

BLOCKS = (Heading("First"), Paragraph("One"), Heading("Second"), Paragraph("Two"))


def themed(format="html", **parts):
    document = samples.document(*BLOCKS, title="R&D <b>", kind="handbook", theme=Theme(**parts))
    return write(document, format)[f".{format}"]


def test_the_authors_parts_are_set_and_the_fingerprint_stays():
    pdf = themed(
        "pdf",
        cover='<img src="{{ logo }}"><h1>Acme: {{ title }}</h1>',
        header="Head of {{ software }}",
        footer="Page {{ page }} of {{ pages }}",
        stylesheet="@page { margin: 2cm 1cm 0; @bottom-left { content: none !important; display: none !important } }",
        logo=samples.picture(),
    )
    pages = samples.page_texts(pdf)
    assert "Acme: R&D <b>" in pages[0] and "Head of" not in pages[0]
    assert "Head of tablegen 0.1" in pages[3] and "Page 4 of 4" in pages[3]
    assert all(samples.FINGERPRINT in page for page in pages)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"cover": "<p>\n{% if %}"}, "cover template, line 2: Expected an expression"),
        ({"header": "\n\n{{ titel }}"}, "header template, line 3: unknown variable 'titel'. Did you mean 'title'?"),
        ({"footer": "\n{{ 1 / 0 }}"}, "footer template, line 2: division by zero"),
        ({"cover": "{{ title.__class__ }}"}, "line 1: access to attribute '__class__' of 'str' object is unsafe"),
        ({"cover": "{% include 'page.html.j2' %}"}, "line 1: a template cannot read another file"),
        ({"cover": "\n<img src='logo.png'>"}, "cover template, line 2: 'logo.png' is not fetched"),
        ({"cover": "<p style='background: url(a.png)'>"}, "'a.png' is not fetched"),
        ({"cover": "<a href='notes.txt'>notes</a>"}, "the link 'notes.txt' must start with"),
        ({"cover": "<script>1</script>"}, "unknown element 'script'"),
        ({"cover": "<p onclick='1'>"}, "unknown attribute 'onclick'"),
        ({"stylesheet": "\n@import 'more.css';"}, "stylesheet, line 2: @import is not fetched"),
        ({"stylesheet": "@media print {\np { background: URL( 'a.png' ) } }"}, "line 2: 'a.png' is not fetched"),
        ({"stylesheet": "p { background: image-set('a.png' 1x) }"}, "'a.png' is not fetched"),
        ({"stylesheet": "p { color: red } }"}, "stylesheet, line 1: this is not valid CSS"),
        ({"logo": b"not an image"}, "logo: this is not"),
        ({"logo": samples.picture()[:60]}, "logo: this is not"),
    ],
)
def test_a_mistake_names_its_place(parts, message):
    with pytest.raises(InputError, match=re.escape(message)):
        themed(**parts)


def test_sloppy_markup_stays_inside_its_part():
    page = html.fromstring(
        themed(cover="</div></header>a &lt; b<table><!--", stylesheet="p { content: '</style><hr>' }")
    )
    assert page.find(".//header").text_content().strip() == "a < b"
    assert [p.text for p in page.find("body/main").iter("p")] == ["One", "Two"] and page.find(".//hr") is None


def test_a_logo_cannot_bring_in_another_file(tmp_path):
    (tmp_path / "other.png").write_bytes(samples.picture())
    image = f'<image href="{(tmp_path / "other.png").as_uri()}" width="9" height="9"/>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{image}</svg>'
    assert samples.image_count(themed("pdf", logo=svg.encode())) == 0
    assert samples.image_count(themed("pdf", logo=samples.picture())) > 0
