"""The author's logo, in a form that every format takes."""

import re
from io import BytesIO
from typing import NamedTuple

from lxml import etree
from PIL import Image, ImageOps

from tablegen.errors import InputError

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")


class Logo(NamedTuple):
    media_type: str
    content: bytes
    aspect: float
    """Width over height."""


def read_logo(content: bytes) -> Logo:
    try:
        return _vector(content) if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") else _raster(content)
    except (OSError, ValueError, SyntaxError, ZeroDivisionError, Image.DecompressionBombError) as error:
        raise InputError("logo: this is not a whole PNG, JPEG, GIF, WebP or SVG image") from error


def _raster(content: bytes) -> Logo:
    """Saved again as RGB, since PDF/A allows no second colour space beside the page's."""
    Image.open(BytesIO(content), formats=_FORMATS).verify()
    with Image.open(BytesIO(content), formats=_FORMATS) as original:
        image = ImageOps.exif_transpose(original).convert("RGBA" if original.has_transparency_data else "RGB")
    image.thumbnail((2000, 2000))
    png = BytesIO()
    image.save(png, "PNG", icc_profile=None)
    return Logo("image/png", png.getvalue(), image.width / image.height)


def _vector(content: bytes) -> Logo:
    root = etree.fromstring(content.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    if etree.QName(root).localname != "svg":
        raise ValueError(root.tag)
    extent = root.get("viewBox") or f"{root.get('width', '2')} {root.get('height', '1')}"
    width, height = map(float, re.findall(r"[\d.]+", extent)[-2:])
    return Logo("image/svg+xml", content, width / height)
