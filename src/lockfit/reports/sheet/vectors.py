"""A drawing as vectors, in black and greys that a photocopy keeps."""

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from lockfit.procedures.drawings.shapes import WIDTH, Body, Dot, Drawing, Label, Look, Point, StraightLine
from lockfit.reports.page.fonts import draw_text, text_width
from lockfit.reports.page.styles import THICK_RULE, THIN_RULE
from lockfit.reports.page.wording import Wording
from lockfit.reports.sheet.pieces import BOX_RULE
from lockfit.reports.sheet.ring import arrow
from lockfit.reports.sheet.sheet import SMALLEST_TYPE

_COLUMN, _ROW = 3.95, 8.4
DRAWING_WIDTH = WIDTH * _COLUMN
_GREYS: dict[Look, float] = {"hub": 0.95, "shaft": 0.87, "outer": 0.76, "inner": 0.62}
_PICKED: dict[Look, float] = {"inner": 0.42, "hub": 0.3, "shaft": 0.3, "outer": 0.25}


class Vectors(Flowable):
    def __init__(self, drawing: Drawing, words: Wording) -> None:
        super().__init__()
        self._drawing, self._words = drawing, words
        self.width, self.height = DRAWING_WIDTH, drawing.rows * _ROW

    def draw(self) -> None:
        shapes = self._drawing.shapes
        for body in (shape for shape in shapes if isinstance(shape, Body)):
            self._body(body)
        for shape in shapes:
            if isinstance(shape, Dot):
                self._dot(shape)
            elif isinstance(shape, StraightLine):
                self._line(shape)
        for label in (shape for shape in shapes if isinstance(shape, Label)):
            self._label(label)

    def _at(self, point: Point) -> complex:
        return complex(point[0] * _COLUMN, self.height - point[1] * _ROW)

    def _body(self, body: Body) -> None:
        canvas, outline = self.canv, self.canv.beginPath()
        for number, corner in enumerate(map(self._at, body.corners)):
            (outline.lineTo if number else outline.moveTo)(corner.real, corner.imag)
        outline.close()
        canvas.setLineWidth(BOX_RULE)
        canvas.setFillGray(_PICKED.get(body.look, 0) if body.picked else _GREYS.get(body.look, 1))
        canvas.drawPath(outline, stroke=body.look != "air", fill=1)
        if body.look == "danger":
            canvas.saveState()
            canvas.clipPath(outline, stroke=0)
            _cross_hatch(canvas, self.width, self.height)
            canvas.restoreState()

    def _dot(self, dot: Dot) -> None:
        at = self._at(dot.at)
        self.canv.setFillGray(0 if dot.picked else 1)
        self.canv.circle(at.real, at.imag, 3.4, fill=1)

    def _line(self, line: StraightLine) -> None:
        canvas, start, end = self.canv, self._at(line.start), self._at(line.end)
        canvas.setLineWidth(THICK_RULE)
        canvas.setFillGray(0)
        if not line.heads:
            canvas.line(start.real, start.imag, end.real, end.imag)
        for tail, tip in ((start, end), (end, start))[: line.heads]:
            arrow(canvas, (tail + tip) / 2 if line.heads == 2 else tail, tip, size=4.5)

    def _label(self, label: Label) -> None:
        """Letters are wider than a terminal's cells, so a label at the right edge is moved in."""
        canvas, share = self.canv, {"left": 0, "centre": 0.5, "right": 1}[label.align]
        lines = {
            line: text_width(line, SMALLEST_TYPE, label.picked) for line in self._words.plain(label.text).split("\n")
        }
        for down, (line, width) in enumerate(lines.items()):
            at = self._at((label.at[0], label.at[1] + down))
            left = min(at.real, self.width - (1 - share) * max(lines.values())) - share * width
            canvas.setFillGray(1)
            canvas.rect(left - 0.8, at.imag - 0.43 * _ROW, width + 1.6, 0.86 * _ROW, stroke=0, fill=1)
            draw_text(canvas, left, at.imag - 2.8, line, SMALLEST_TYPE, label.picked)


def _cross_hatch(canvas: Canvas, width: float, height: float) -> None:
    canvas.setLineWidth(THIN_RULE)
    for x in range(-int(height), int(width), 6):
        canvas.lines([(x, 0, x + height, height), (x, height, x + height, 0)])
