"""The author's cover, header, footer, stylesheet and logo, made safe to put on a page."""

import re
import traceback
from collections.abc import Iterable, Mapping
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

import tinycss2
from jinja2 import DictLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from lxml import html
from markupsafe import Markup

from tablegen.errors import InputError, Problem, unknown
from tablegen.model import Document
from tablegen.render.inline import data_uri
from tablegen.render.logo import check_embedded_images, read_logo
from tablegen.render.watchdog import Allowance, watched

_ELEMENTS = (
    "a abbr address article aside b big blockquote br caption center cite code col colgroup dd del div dl dt em "
    "figcaption figure footer h1 h2 h3 h4 h5 h6 header hr i img ins li mark ol p pre q s section small span strong "
    "style sub sup table tbody td tfoot th thead time tr u ul"
)
_ATTRIBUTES = "align alt class colspan datetime dir height href id lang role rowspan span src style title width"
_NOT_FETCHED = "is not fetched: a document uses nothing outside itself. Set the logo in the config, or use a data: URL."
_ALLOWANCE = Allowance(seconds=3, megabytes=300)
_LONGEST = 200_000
"""In characters, without the contents of ``data:`` URLs."""
_LONGEST_WITH_IMAGES = 30_000_000
_ENCODED = re.compile(r"(?<=;base64,)[\w+/=\n]+")


class Dressing(NamedTuple):
    """Each part is empty where the author gave none."""

    cover: Markup
    header: Markup
    footer: Markup
    stylesheet: Markup
    logo: str


def dress(document: Document) -> Dressing:
    theme = document.theme
    logo = read_logo(theme.logo) if theme.logo else None
    names = ("title", "subtitle", "author", "version", "date", "language", "fingerprint", "software")
    values = {name: getattr(document, name) for name in names} | {
        "logo": data_uri(logo.media_type, logo.content) if logo else "",
        "page": Markup('<span class="page-number"></span>'),
        "pages": Markup('<span class="page-count"></span>'),
    }
    parts = {name: _template(name, getattr(theme, name), values) for name in ("cover", "header", "footer")}
    stylesheet = _watched_stylesheet(theme.stylesheet) if theme.stylesheet else ""
    return Dressing(**parts, stylesheet=Markup(stylesheet), logo=values["logo"])


def _template(name: str, source: str | None, values: Mapping[str, str]) -> Markup:
    if source is None:
        return Markup()
    return _watched_part(f"{name} template", source, tuple(values.items()))


@lru_cache(maxsize=3)  # The HTML and the PDF of one build share them.
def _watched_part(place: str, source: str, values: tuple[tuple[str, str], ...]) -> Markup:
    _check_size(source, place)
    return watched(place, _ALLOWANCE, _part, place, source, dict(values))


@lru_cache(maxsize=1)
def _watched_stylesheet(source: str) -> str:
    _check_size(source, "stylesheet")
    return watched("stylesheet", _ALLOWANCE, _css, source, "stylesheet")


def _check_size(text: str, place: str) -> None:
    if len(text) > _LONGEST_WITH_IMAGES:
        raise InputError(Problem(f"it is longer than the limit of {_LONGEST_WITH_IMAGES:,} characters.", place))
    if len(_ENCODED.sub("", text)) > _LONGEST:
        message = f"without its data: URLs, it is longer than the limit of {_LONGEST:,} characters."
        raise InputError(Problem(message, place))
    check_embedded_images(text, place)


def _part(place: str, source: str, values: Mapping[str, str]) -> Markup:
    filled = _filled(source, values, place)
    _check_size(filled, place)
    parser = html.HTMLParser(huge_tree=True)  # Otherwise a large logo's URL is dropped.
    root = html.fragment_fromstring(f"<div>{filled}</div>", create_parent="div", parser=parser)
    html.etree.strip_tags(root, html.etree.Comment, html.etree.ProcessingInstruction)
    for element in root.iterdescendants():
        _check(element, place)
    # Written out from the tree, a tag left open cannot swallow the rest of the document.
    parts = [escape(root.text or ""), *(html.tostring(child, encoding="unicode") for child in root)]
    return Markup("".join(parts))


def _filled(source: str, values: Mapping[str, str], place: str) -> str:
    sandbox = ImmutableSandboxedEnvironment(autoescape=True, undefined=StrictUndefined, loader=DictLoader({}))
    del sandbox.filters["random"], sandbox.globals["lipsum"]  # two builds must agree
    try:
        return sandbox.from_string(source).render(values)
    except MemoryError:
        raise
    except TemplateSyntaxError as error:
        raise InputError(Problem(str(error.message), f"{place}, line {error.lineno}")) from error
    except Exception as error:  # whatever the author's expressions raise is the author's to mend
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == "<template>"]
        message = str(error) or type(error).__name__
        if isinstance(error, TemplateNotFound):
            message = f"a template cannot read another file ('{error.name}')"
        elif message.endswith("' is undefined"):
            message = unknown("variable", message.split("'")[1], values)
        raise InputError(Problem(message, f"{place}, line {lines[-1] if lines else 1}")) from error


def _check(element: Any, template: str) -> None:
    place = f"{template}, line {element.sourceline}"
    if element.tag not in _ELEMENTS.split():
        raise InputError(Problem(unknown("element", element.tag, _ELEMENTS.split()), place))
    if element.tag == "style":
        element.text = _css(element.text or "", template, element.sourceline)
    for name, value in element.items():
        if name not in _ATTRIBUTES.split() and not name.startswith(("data-", "aria-")):
            raise InputError(Problem(unknown("attribute", name, _ATTRIBUTES.split()), place))
        if name == "style":
            _css(value, template, element.sourceline)
        elif name == "src" and value and not value.startswith("data:"):
            raise InputError(Problem(f"'{value}' {_NOT_FETCHED}", place))
        elif name == "href" and not value.startswith(("#", "https://", "http://", "mailto:")):
            raise InputError(Problem(f"the link '{value}' must start with https://, http://, mailto: or #", place))


def _css(source: str, name: str, first_line: int = 1) -> str:
    """The stylesheet without its comments, fit to stand inside a ``style`` element."""
    tokens = tinycss2.parse_component_value_list(source.removeprefix("\ufeff"), skip_comments=True)
    problems = [Problem(message, f"{name}, line {first_line + line - 1}") for line, message in _faults(tokens)]
    if problems:
        raise InputError(*problems)
    return str(tinycss2.serialize(tokens)).replace("</", "<\\/")


def _faults(tokens: Iterable[Any], strings_are_urls: bool = False) -> Iterable[tuple[int, str]]:
    for token in tokens:
        if token.type == "error":
            yield token.source_line, f"this is not valid CSS: {token.message}"
        elif token.type == "at-keyword" and token.lower_value == "import":
            yield token.source_line, f"@import {_NOT_FETCHED}"
        elif token.type == "url" or (token.type == "string" and strings_are_urls):
            if not token.value.startswith(("data:", "#")):
                yield token.source_line, f"'{token.value}' {_NOT_FETCHED}"
        elif token.type == "function":
            yield from _faults(token.arguments, token.lower_name.endswith(("url", "src", "image", "image-set")))
        elif token.type.endswith("block"):
            yield from _faults(token.content)
