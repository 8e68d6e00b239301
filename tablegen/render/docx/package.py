"""The Word file around the body: the sponsor's template or a blank one, its styles and its lists."""

import zlib
from collections.abc import Callable, Mapping
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.numbering import NumberingPart
from docx.shared import Pt

from tablegen.errors import InputError
from tablegen.render.docx.runs import xml
from tablegen.render.fit import Page

_LARGEST_TEMPLATE = 200 * 2**20


def opened(template: bytes | None, page: Page) -> Any:
    """A document with an empty body."""
    word = _blank(page) if template is None else _sponsors(template)
    last = word.sections[-1]
    for section in reversed(word.sections):  # the last section may inherit its header and footer
        for reference in section._sectPr.xpath("w:headerReference | w:footerReference"):
            held = {(each.tag, each.get(qn("w:type"))) for each in last._sectPr}
            if (reference.tag, reference.get(qn("w:type"))) not in held:
                last._sectPr.insert(0, reference)
    word.element.body.clear_content()
    return word


def _sponsors(template: bytes) -> Any:
    try:
        with ZipFile(BytesIO(template)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_TEMPLATE:
                raise ValueError("it unpacks to more than 200 MB")
        word = docx.Document(BytesIO(_repacked(template)))
    except (BadZipFile, zlib.error, KeyError, ValueError, SyntaxError, RuntimeError) as error:
        raise InputError(f"the Word template cannot be read ({error}). Save it from Word as .docx or .dotx.") from error
    word.element.body.get_or_add_sectPr()
    return word


def _blank(page: Page) -> Any:
    """The library's own template, without its styles, its lists and its thumbnail."""
    word: Any = docx.Document()
    del word.styles.element[:], word.part.numbering_part.element[:]
    for relations in (word.part.rels, word.part.package.rels):
        for key in [key for key, each in relations.items() if each.reltype.endswith(("thumbnail", "WithEffects"))]:
            del relations[key]
    word.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']")[0].set(qn("w:val"), "15")
    section = word.sections[0]
    section.page_width, section.page_height = Pt(page.width), Pt(page.height)
    section.left_margin = section.right_margin = Pt(page.side)
    section.top_margin, section.bottom_margin = Pt(page.top), Pt(page.bottom)
    return word


def add_styles(word: Any, ours: Any) -> dict[str, str]:
    """Adds the styles that the document lacks, and gives the id in use for each of our ids.

    A style is known by its name: Word in another language gives "heading 1" another id.
    """
    styles = word.styles.element
    known = {(style.name_val or "").lower(): style.styleId for style in styles.style_lst}
    defaults, *wanted = ours
    if len(styles) == 0:
        styles.append(defaults)
    ids = {}
    for style in wanted:
        free = style.styleId + "Tablegen" * (style.styleId in known.values())
        ids[style.styleId] = known.get(style.name_val.lower(), free)
    for style in (style for style in wanted if style.name_val.lower() not in known):
        style.styleId = ids[style.styleId]
        for link in style.xpath("w:basedOn | w:next"):
            link.set(qn("w:val"), ids[link.get(qn("w:val"))])
        styles.append(style)
    return ids


def numbered_styles(word: Any) -> set[str]:
    """The ids of the styles that number their paragraphs themselves."""
    return set(word.styles.element.xpath("w:style[w:pPr/w:numPr/w:numId/@w:val != 0]/@w:styleId"))


def add_lists(word: Any, context: Mapping[str, Any]) -> Callable[[str], int]:
    """Defines bullets and numbers. The function starts a list of either kind, and gives its id."""
    try:
        numbering = word.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING).element
    except KeyError:
        numbering = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        part = NumberingPart(PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, numbering, word.part.package)
        word.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    first = 1 + max(map(int, numbering.xpath("w:abstractNum/@w:abstractNumId")), default=0)
    ids = {"bullets": first, "numbers": first + 1}
    for definition in list(xml("lists", {**context, "ids": ids})):
        numbering.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")

    def start(kind: str) -> int:
        instance = numbering.add_num(ids[kind])
        instance.add_lvlOverride(0).add_startOverride(1)
        return int(instance.numId)

    return start


def update_fields_on_opening(word: Any) -> None:
    """Only the word processor knows the page numbers for the contents."""
    settings = word.settings.element
    if not settings.xpath("w:updateFields"):
        following = ("w:hdrShapeDefaults", "w:footnotePr", "w:endnotePr", "w:compat", "w:docVars", "w:rsids")
        settings.insert_element_before(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'), *following)


def saved(word: Any) -> bytes:
    content = BytesIO()
    word.save(content)
    return _repacked(content.getvalue())


def _repacked(content: bytes) -> bytes:
    """The archive without its dates, and as a document if it was a .dotx template."""
    repacked = BytesIO()
    with ZipFile(BytesIO(content)) as old, ZipFile(repacked, "w") as new:
        for name in old.namelist():
            member = old.read(name)
            if name == "[Content_Types].xml":
                member = member.replace(b"template.main+xml", b"document.main+xml")
            new.writestr(ZipInfo(name), member, ZIP_DEFLATED)
    return repacked.getvalue()
