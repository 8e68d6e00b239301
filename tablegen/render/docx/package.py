"""The Word file around the body: a blank one, the styles and lists that any needs, and the archive."""

import re
from collections.abc import Callable, Mapping
from io import BytesIO
from itertools import count
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.oxml.numbering import CT_Num
from docx.parts.numbering import NumberingPart
from docx.shared import Pt

from tablegen.render.docx.runs import NAMESPACES, xml
from tablegen.render.fit import Page

_BODY = re.compile(rb"<(?:[\w.-]+:)?body\b[^>]*>")


def blank(page: Page) -> Any:
    """The library's own template, without its styles, its lists and its thumbnail."""
    word: Any = docx.Document()
    del word.styles.element[:], word.part.numbering_part.element[:]
    for relations in (word.part.rels, word.part.package.rels):
        for key in [key for key, each in relations.items() if each.reltype.endswith(("thumbnail", "WithEffects"))]:
            del relations[key]
    word.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']")[0].set(qn("w:val"), "15")
    word.element.body.clear_content()
    section = word.sections[0]
    section.page_width, section.page_height = Pt(page.width), Pt(page.height)
    section.left_margin = section.right_margin = Pt(page.side)
    section.top_margin, section.bottom_margin = Pt(page.top), Pt(page.bottom)
    return word


def add_styles(word: Any, ours: Any) -> dict[str, str]:
    """Adds the styles that the document lacks, and gives the id in use for each of our ids.

    A style is known by its name: Word in another language gives "heading 1" another id. Where the name belongs to
    a style of another type, such as a character style, ours is added under a name of its own.
    """
    styles = word.styles.element
    known = {(style.name_val or "").lower(): style for style in styles.style_lst}
    taken_ids = {(style.styleId or "").lower() for style in styles.style_lst}
    defaults, *wanted = ours
    if len(styles) == 0:
        styles.append(defaults)
    ids, missing = {}, []
    for style in wanted:
        while (namesake := known.get(style.name_val.lower())) is not None and not _serves_as(namesake, style):
            style.name_val += " (tablegen)"
            style.set(qn("w:customStyle"), "1")
        if namesake is None:
            free_id = style.styleId
            while free_id.lower() in taken_ids:
                free_id += "Tablegen"
            ids[style.styleId] = free_id
            missing.append(style)
        else:
            ids[style.styleId] = namesake.styleId
    for style in missing:
        style.styleId = ids[style.styleId]
        for link in style.xpath("w:basedOn | w:next"):
            link.set(qn("w:val"), ids[link.get(qn("w:val"))])
        styles.append(style)
    return ids


def _serves_as(theirs: Any, ours: Any) -> bool:
    return bool(theirs.styleId) and theirs.get(qn("w:type"), "paragraph") == ours.get(qn("w:type"))


def style_names(word: Any, body: str) -> set[str]:
    """The names of the paragraph styles that the body uses."""
    ids = set(re.findall(r'<w:pStyle w:val="([^"]*)"', body))
    return {style.name_val for style in word.styles.element.style_lst if style.styleId in ids}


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
    free_ids = count(1 + max(map(int, numbering.xpath("w:num/@w:numId")), default=0))

    def start(kind: str) -> int:
        instance = numbering._insert_num(CT_Num.new(next(free_ids), ids[kind]))  # type: ignore[no-untyped-call]
        instance.add_lvlOverride(0).add_startOverride(1)
        return int(instance.numId)

    return start


def complete_zoom(word: Any) -> None:
    """The schema requires a percentage, which python-docx's own template lacks, and so any that was made from it."""
    for zoom in word.settings.element.xpath("w:zoom[not(@w:percent)]"):
        zoom.set(qn("w:percent"), "100")


def update_fields_on_opening(word: Any) -> None:
    """Only the word processor knows the page numbers for the contents."""
    settings = word.settings.element
    if not settings.xpath("w:updateFields"):
        following = ("w:hdrShapeDefaults", "w:footnotePr", "w:endnotePr", "w:compat", "w:docVars", "w:rsids")
        settings.insert_element_before(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'), *following)


def saved(word: Any, body: str = "") -> bytes:
    """The file, with this XML at the start of its body.

    The body goes in as text, since lxml takes quadratic time to move a large table from one tree to another.
    """
    content = BytesIO()
    word.save(content)
    if not body:
        return repacked(content.getvalue())
    return repacked(content.getvalue(), {word.part.partname.membername: _with_body(word.part.blob, body)})


def _with_body(document: bytes, body: str) -> bytes:
    """The body's start tag declares our prefixes, since a template may use others."""
    tag = next(_BODY.finditer(document))
    undeclared = [each for each in NAMESPACES.encode().split() if each.partition(b'"')[0] not in tag[0]]
    opening = b" ".join([tag[0][:-1], *undeclared]) + b">"
    return b"".join([document[: tag.start()], opening, body.encode(), document[tag.end() :]])


def repacked(content: bytes, replacements: Mapping[str, bytes] | None = None) -> bytes:
    """The archive without its dates, and as a document if it was a .dotx template."""
    result = BytesIO()
    with ZipFile(BytesIO(content)) as old, ZipFile(result, "w") as new:
        for name in old.namelist():
            member = (replacements or {}).get(name) or old.read(name)
            if name == "[Content_Types].xml":
                member = member.replace(b"template.main+xml", b"document.main+xml")
            new.writestr(ZipInfo(name), member, ZIP_DEFLATED)
    return result.getvalue()
