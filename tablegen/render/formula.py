"""Displayed formulas as outlines, since neither WeasyPrint nor every word processor sets mathematics."""

import re
from functools import lru_cache
from io import BytesIO
from typing import NamedTuple
from xml.etree import ElementTree

from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib import SVGPath
from ziamath.config import config
from ziamath.zmath import Latex

EM = 20.0
"""The type size in the drawing's own units."""


class Drawing(NamedTuple):
    svg: bytes
    width: float
    """In ems."""


@lru_cache(maxsize=256)
def typeset(latex: str) -> Drawing:
    config.svg2 = False  # plain paths, which every reader of SVG takes
    config.precision = 2
    formula = Latex(_touched_up(latex), size=EM)
    return Drawing(formula.svg().encode(), float(formula.svgxml().attrib["width"]) / EM)


def _touched_up(latex: str) -> str:
    """ziamath leaves one form of phi upright, and sets large operators closer than TeX does."""
    latex = re.sub(r"\\phi(?![a-zA-Z])", "\N{MATHEMATICAL ITALIC PHI SYMBOL}", latex)
    return re.sub(r"(?=\\(?:prod|sum)(?![a-zA-Z]))", r"\\,", latex)


def bitmap(drawing: Drawing, pixels_per_em: int = 80) -> bytes:
    """The drawing as PNG. It holds only filled paths and rules."""
    from matplotlib import style
    from matplotlib.figure import Figure
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path
    from matplotlib.transforms import Affine2D

    codes = {"moveTo": Path.MOVETO, "lineTo": Path.LINETO, "qCurveTo": Path.CURVE3, "curveTo": Path.CURVE4}
    root, content = ElementTree.fromstring(drawing.svg), BytesIO()
    left, top, width, height = map(float, root.attrib["viewBox"].split())
    with style.context("default"):
        sheet = Figure(figsize=(width / EM, height / EM))
        onto_sheet = Affine2D().translate(-left, -top - height).scale(1 / width, -1 / height) + sheet.transFigure
        for shape in root:  # one at a time, or a rule would cancel the glyph that it overlaps
            pen = RecordingPen()
            SVGPath.fromstring(ElementTree.tostring(shape)).draw(pen)
            steps = [(point, codes[step]) for step, points in pen.value for point in points]
            if steps:
                outline = Path([point for point, _ in steps], [code for _, code in steps])
                sheet.add_artist(PathPatch(outline, transform=onto_sheet, facecolor="black", linewidth=0))
        sheet.savefig(content, format="png", dpi=pixels_per_em)
    return content.getvalue()
