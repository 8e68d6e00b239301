"""What a sponsor's Word template gives, and what it must not bring along."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from tablegen.errors import InputError
from tablegen.model import Heading, Theme
from tablegen.render import write
from tests.render import samples

W = nsdecls("w", "r")
SECRET = "unblinded"
STORE = "{11111111-2222-3333-4444-555555555555}"


def saved(template):
    content = BytesIO()
    template.save(content)
    return content.getvalue()


def built(template):
    document = samples.document(Heading("Our heading"), samples.sizes(), theme=Theme(docx=saved(template)))
    return write(document, "docx")[".docx"]


def members(content):
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def add_part(owner, name, content, kind, content_type="application/xml"):
    part = Part(PackURI(name), content_type, content.encode(), owner.package)
    owner.relate_to(part, kind)
    return part


def add_xml(paragraph, xml):
    paragraph._p.extend(parse_xml(f"<w:p {W}>{xml}</w:p>"))


def field(code, shown):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{s}"/></w:r>' for s in ("begin", "separate", "end"))
    halves = "".join(f'<w:r><w:instrText xml:space="preserve">{c}</w:instrText></w:r>' for c in (code[:2], code[2:]))
    return f"{begin}{halves}{separate}<w:r><w:t>{shown}</w:t></w:r>{end}"


def old_protocol():
    """Everything that only its body uses holds the secret, or is a JPEG."""
    template = docx.Document()
    part, paragraph = template.part, template.add_paragraph(SECRET)
    template.add_comment(paragraph.runs, SECRET, author=SECRET)
    template.add_picture(BytesIO(samples.picture("JPEG")))
    part.relate_to(f"https://example.org/{SECRET}", RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
    add_part(part, "/word/embeddings/sheet.xml", f"<a>{SECRET}</a>", RELATIONSHIP_TYPE.PACKAGE)
    add_part(part, "/word/glossary/document.xml", f"<a>{SECRET}</a>", RELATIONSHIP_TYPE.GLOSSARY_DOCUMENT)
    add_part(part, "/customXml/item8.xml", f"<a>{SECRET}</a>", RELATIONSHIP_TYPE.CUSTOM_XML)
    for note, kind, content_type in (
        ("footnote", RELATIONSHIP_TYPE.FOOTNOTES, CONTENT_TYPE.WML_FOOTNOTES),
        ("endnote", RELATIONSHIP_TYPE.ENDNOTES, CONTENT_TYPE.WML_ENDNOTES),
    ):
        rule = f'<w:{note} w:type="separator" w:id="0"><w:p><w:r><w:separator/></w:r></w:p></w:{note}>'
        text = f'<w:{note} w:id="1"><w:p><w:r><w:t>{SECRET}</w:t></w:r></w:p></w:{note}>'
        notes = add_part(part, f"/word/{note}s.xml", f"<w:{note}s {W}>{rule}{text}</w:{note}s>", kind, content_type)
        notes.relate_to(f"https://example.org/{SECRET}", RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
    numbering = part.numbering_part.element
    level = f'<w:lvl w:ilvl="0"><w:lvlText w:val="{SECRET} %1"/></w:lvl>'
    numbering.insert(0, parse_xml(f'<w:abstractNum {W} w:abstractNumId="77">{level}</w:abstractNum>'))
    numbering.add_num(77)
    about = part.package.part_related_by(RELATIONSHIP_TYPE.EXTENDED_PROPERTIES)
    about._blob = about.blob.replace(b"<vt:lpstr/>", f"<vt:lpstr>{SECRET}</vt:lpstr>".encode())
    assert SECRET.encode() in about.blob

    first = template.sections[0]
    first.different_first_page_header_footer = True
    first.first_page_header.paragraphs[0].text = first.header.paragraphs[0].text = SECRET
    first.footer.paragraphs[0].text = "Inherited footer"
    last = template.add_section()
    last.different_first_page_header_footer = last.header.is_linked_to_previous = False
    last.header.paragraphs[0].add_run().add_picture(BytesIO(samples.picture("PNG")))
    binding = f'<w:dataBinding w:xpath="/a" w:storeItemID="{STORE}"/>'
    add_xml(last.header.paragraphs[0], f"<w:sdt><w:sdtPr>{binding}</w:sdtPr><w:sdtContent/></w:sdt>")
    data = add_part(part, "/customXml/item9.xml", "<a>Bound to the header</a>", RELATIONSHIP_TYPE.CUSTOM_XML)
    description = f'<ds:datastoreItem xmlns:ds="urn:ds" ds:itemID="{STORE}"/>'
    add_part(data, "/customXml/itemProps9.xml", description, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    return template


def awkward_template():
    """Its styles have our names and other types, and its header points into its body."""
    template = docx.Document()
    template.styles.add_style("Table Text", WD_STYLE_TYPE.CHARACTER)
    template.styles.add_style("table number", WD_STYLE_TYPE.TABLE)
    template.styles.add_style("Ruled Table", WD_STYLE_TYPE.PARAGRAPH)
    template.styles.add_style("Study Code", WD_STYLE_TYPE.PARAGRAPH)
    mark = '<w:bookmarkStart w:id="1" w:name="study"/><w:r><w:t>AB-1</w:t></w:r><w:bookmarkEnd w:id="1"/>'
    add_xml(template.add_paragraph(style="Study Code"), mark)
    fields = [
        field("REF study \\h", "AB-1;"),
        '<w:fldSimple w:instr=" ref STUDY "><w:r><w:t>AB-2;</w:t></w:r></w:fldSimple>',
        field("study", "AB-3;"),
        field('STYLEREF "Study Code"', "AB-4;"),
        field("PAGEREF study", "97"),
        field('STYLEREF "Heading 1"', "Their heading"),
    ]
    add_xml(template.sections[0].header.paragraphs[0], "".join(fields))
    add_xml(template.sections[0].footer.paragraphs[0], field("NUMPAGES", "1"))
    return template


def test_nothing_that_only_the_dropped_body_used_is_left():
    parts = members(built(old_protocol()))
    assert [name for name, content in parts.items() if SECRET.encode() in content] == []
    assert [name for name in parts if name.endswith((".jpg", ".jpeg")) or "comments" in name] == []


def test_what_the_margins_and_the_styles_use_is_kept():
    content = built(old_protocol())
    parts, opened = members(content), docx.Document(BytesIO(content))
    assert samples.picture("PNG") in parts.values() and b"<a>Bound to the header</a>" in parts.values()
    assert b"<w:separator/>" in parts["word/footnotes.xml"]
    assert opened.sections[0].footer.paragraphs[0].text == "Inherited footer"
    lists = set(opened.styles.element.xpath(".//w:numId/@w:val"))
    assert lists and lists <= set(opened.part.numbering_part.element.xpath("w:num/@w:numId"))


def test_a_style_of_another_type_is_not_taken_for_ours():
    opened = docx.Document(BytesIO(built(awkward_template())))
    types = {style.style_id: style.type for style in opened.styles}
    assert {types[name] for name in opened.element.xpath(".//w:pStyle/@w:val")} == {WD_STYLE_TYPE.PARAGRAPH}
    assert {types[name] for name in opened.element.xpath(".//w:tblStyle/@w:val")} == {WD_STYLE_TYPE.TABLE}
    assert len({style.name.lower() for style in opened.styles}) == len(opened.styles) == len(types)
    assert opened.tables[0].rows[-1].cells[-1].paragraphs[0].style.base_style.name == "Table Text (tablegen)"


def test_fields_that_point_into_the_dropped_body_become_text():
    section = docx.Document(BytesIO(built(awkward_template()))).sections[0]
    header = section.header._element
    assert "".join(header.xpath(".//w:t/text()")) == "AB-1;AB-2;AB-3;AB-4;Their heading"
    assert "".join(header.xpath(".//w:instrText/text() | .//@w:instr")) == 'STYLEREF "Heading 1"'
    assert len(header.xpath(".//w:fldChar")) == 3
    assert " PAGE " in section.footer._element.xpath(".//w:instrText/text()")


def test_libreoffice_sets_the_header_and_the_table(run, tmp_path):
    for name, template in (("awkward", awkward_template()), ("old", old_protocol())):
        (tmp_path / f"{name}.docx").write_bytes(built(template))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    run("soffice", profile, "--headless", "--convert-to", "pdf", "awkward.docx", "old.docx")
    (awkward,), (old,) = (samples.page_texts((tmp_path / f"{name}.pdf").read_bytes()) for name in ("awkward", "old"))
    assert "AB-1;AB-2;AB-3;AB-4;" in awkward and "Error" not in awkward
    assert "10.25 0.400 28 8 9 40" in awkward and "10.25 0.400 28 8 9 40" in old


def changed(changes):
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, member in (members(saved(docx.Document())) | changes).items():
            archive.writestr(name, member)
    return samples.document(samples.sizes(), theme=Theme(docx=content.getvalue()))


def test_a_template_may_use_other_prefixes():
    main = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    document = changed({"word/document.xml": f'<document xmlns="{main}"><body/></document>'})
    assert len(docx.Document(BytesIO(write(document, "docx")[".docx"])).tables[0].rows) == 14


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (lambda: {"padding": bytes(50 * 2**20)}, "larger than the limit of 50 MB"),
        (lambda: {f"part{number}": b"" for number in range(2000)}, "more than the limit of 2,000 parts"),
        (lambda: {"word/styles.xml": b"<a>" + b"<b/>" * 10**7 + b"</a>"}, "more than the limit of 500 MB of memory"),
        (lambda: {"word/document.xml": b"<a/>"}, "cannot be read"),
    ],
)
def test_a_template_past_a_limit_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        write(changed(changes()), "docx")
