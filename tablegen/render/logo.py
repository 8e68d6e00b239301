"""The author's logo, in a form that every format takes."""

import re
import warnings
from base64 import b64decode
from contextlib import suppress
from io import BytesIO
from typing import NamedTuple

from lxml import etree
from PIL import Image, ImageOps

from tablegen.errors import InputError, Problem

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
_MOST_PIXELS = 16_000_000
_MOST_SVG_ELEMENTS = 20_000
_EMBEDDED = re.compile(r"data:[\w/+.-]*;base64,([\w+/=\s]+)")


class Logo(NamedTuple):
    media_type: str
    content: bytes
    aspect: float
    """Width over height."""


def read_logo(content: bytes) -> Logo:
    try:
        return _vector(content) if is_vector(content) else _raster(content)
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, ZeroDivisionError) as error:
        raise InputError("logo: this is not a whole PNG, JPEG, GIF, WebP or SVG image") from error


def is_vector(content: bytes) -> bool:
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")


def check_embedded_images(text: str, place: str) -> None:
    """Holds each image in a ``data:`` URL to the logo's limit."""
    for encoded in set(_EMBEDDED.findall(text)):
        try:
            content = b64decode(encoded + "==")
        except ValueError:
            continue
        _check_pixels(content, place)


def _check_pixels(content: bytes, place: str) -> None:
    """Reads only the header, since a small file can unpack to gigabytes. What is no image passes."""
    limit = f"the limit is {_MOST_PIXELS:,} pixels, such as 4,000 × 4,000. Save it at a smaller size."
    size = (0, 0)
    with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
        try:
            with suppress(OSError, ValueError), Image.open(BytesIO(content), formats=_FORMATS) as image:
                size = image.size
        except Image.DecompressionBombError:
            raise InputError(Problem(f"the image is far too large; {limit}", place)) from None
    if size[0] * size[1] > _MOST_PIXELS:
        raise InputError(Problem(f"the image has {size[0]:,} × {size[1]:,} pixels; {limit}", place))


def _raster(content: bytes) -> Logo:
    """Saved again as RGB, since PDF/A allows no second colour space beside the page's."""
    _check_pixels(content, "logo")
    Image.open(BytesIO(content), formats=_FORMATS).verify()
    with Image.open(BytesIO(content), formats=_FORMATS) as original:
        image = ImageOps.exif_transpose(original).convert("RGBA" if original.has_transparency_data else "RGB")
    image.thumbnail((2000, 2000))
    png = BytesIO()
    image.save(png, "PNG", icc_profile=None)
    return Logo("image/png", png.getvalue(), image.width / image.height)


def _vector(content: bytes) -> Logo:
    if content.count(b"<") - content.count(b"</") > _MOST_SVG_ELEMENTS:
        raise InputError(f"logo: the SVG has more than the limit of {_MOST_SVG_ELEMENTS:,} elements. Save it as PNG.")
    check_embedded_images(content.decode(errors="replace"), "logo")
    root = etree.fromstring(content.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    if etree.QName(root).localname != "svg":
        raise ValueError(root.tag)
    extent = root.get("viewBox") or f"{root.get('width', '2')} {root.get('height', '1')}"
    width, height = map(float, re.findall(r"[\d.]+", extent)[-2:])
    return Logo("image/svg+xml", content, width / height)
