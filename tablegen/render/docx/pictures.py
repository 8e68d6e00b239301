"""Figures, formulas and the logo: SVG, with a bitmap for word processors that take none."""

from dataclasses import dataclass, field
from io import BytesIO
from itertools import count
from typing import Any, NamedTuple

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.shared import Pt
from PIL import Image

from tablegen.model import Figure, Formula
from tablegen.render.fit import MM, Page
from tablegen.render.logo import read_logo

_FORMULA_SIZE = 10.0


class Picture(NamedTuple):
    number: int
    bitmap: str
    vector: str
    """Like ``bitmap``, the id of a relationship. Empty where there is none."""
    width: int
    height: int


@dataclass
class Pictures:
    part: Any
    page: Page
    numbers: "count[int]" = field(default_factory=lambda: count(1001))

    def figure(self, figure: Figure) -> Picture:
        from tablegen.render.figure import WIDTH, draw

        return self._added(draw(figure, "png"), draw(figure, "svg"), WIDTH)

    def formula(self, formula: Formula) -> Picture:
        from tablegen.render.formula import bitmap, typeset

        drawing = typeset(formula.latex)
        return self._added(bitmap(drawing), drawing.svg, _FORMULA_SIZE * drawing.width)

    def logo(self, content: bytes) -> Picture:
        logo = read_logo(content)
        width = min(60 * MM, 15 * MM * logo.aspect)
        if logo.media_type == "image/png":
            return self._added(logo.content, b"", width)
        clear = BytesIO()
        Image.new("RGBA", (max(1, min(round(100 * logo.aspect), 10_000)), 100)).save(clear, "PNG")
        return self._added(clear.getvalue(), logo.content, width)

    def _added(self, png: bytes, svg: bytes, width: float) -> Picture:
        bitmap, image = self.part.get_or_add_image(BytesIO(png))
        vector = ""
        if svg:
            name = self.part.package.next_partname("/word/media/drawing%d.svg")
            vector = self.part.relate_to(Part(name, "image/svg+xml", svg, self.part.package), RELATIONSHIP_TYPE.IMAGE)
        size = Pt(min(width, self.page.measure()))
        return Picture(next(self.numbers), bitmap, vector, int(size), round(size * image.px_height / image.px_width))
