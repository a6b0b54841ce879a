"""The ring of screws, seen from the wrench: screw 1 right of the top, the rest clockwise, any slit at the top."""

import cmath
import math
from dataclasses import replace
from itertools import pairwise

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from lockfit.procedures.catalogue.screw_order import cross_order
from lockfit.procedures.job.steps import Tighten
from lockfit.procedures.messages import Text
from lockfit.reports.page.fonts import draw_text
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SHADE_GREY, THICK_RULE, Style
from lockfit.reports.sheet.pieces import BOX_RULE, Columns, RunIn, Stack
from lockfit.reports.sheet.sheet import SMALLEST_TYPE, Layout, Order, Sheet

MOST_BESIDE_THE_STEPS = 36
_MOST_AT_HALF_WIDTH = 82
_COMMON_COUNTS = (6, 8, 10, 12, 16, 20, 24)
_ARROWS, _SLIT_WIDTH, _SLIT_OVERHANG = 3, 3.0, 3.0
_LARGEST_HEAD, _SMALLEST_NUMBERED_HEAD = 9.5, 6.0
_TWO_FIGURES = 10.8
"""The room that a screw's turn needs round the inside of the ring, if it is written level."""


def small_rings(sheet: Sheet, layout: Layout, step: Tighten) -> Flowable:
    """A column to stand beside the steps."""
    if step.pattern == "nut":
        return Stack([_Nut(0.6 * layout.ring), _legend(layout, Text("sheet.ring.nut"))], gap=3)
    if not step.order:
        ring = Ring((), True in sheet.cases, 0.7 * layout.ring)
        legend = Text("sheet.ring.uncounted" if True in sheet.cases else "sheet.ring.uncounted_whole")
        return Stack([ring, _legend(layout, legend)], gap=2)
    return Stack(_rings(sheet, layout, step, layout.ring), gap=2)


def rings_across(sheet: Sheet, layout: Layout, step: Tighten) -> list[Flowable]:
    """Rings on a row of their own, as large as their number of screws needs."""
    if len(step.order) <= MOST_BESIDE_THE_STEPS:
        return [Stack([Columns(_rings(sheet, layout, step, layout.ring))], pad=2)]
    if len(step.order) > _MOST_AT_HALF_WIDTH:
        return [Stack([ring], pad=4) for ring in _rings(sheet, layout, step, layout.width)]
    side = layout.width / 2 - 4 if sheet.cases[1:] else 0.6 * layout.width
    return [Stack([Columns(_rings(sheet, layout, step, side))], pad=4)]


def _rings(sheet: Sheet, layout: Layout, step: Tighten, side: float) -> list[Flowable]:
    style = Style(layout.size + 1, bold=True, align="centre")

    def captioned(slit: bool, order: Order) -> Flowable:
        caption = Text("sheet.slit" if slit else "sheet.no_slit")
        named = [Paragraph(layout.words, caption, style)] if slit or sheet.cases[1:] else []
        return Stack([*named, Ring(order, slit, side)])

    return [captioned(slit, order) for slit, order in sheet.orders(step).items()]


def ring_key(sheet: Sheet, layout: Layout, step: Tighten) -> list[Flowable]:
    """How to read the ring or, where it is blank, what to copy into the grid."""
    if step.pattern == "nut":
        return []
    if not step.order:
        return [_usual_orders(sheet, layout)] if step.pattern == "cross" else []
    key = Text("sheet.ring.key" if step.pattern == "cross" else "sheet.ring.key_circle")
    text = Text("sheet.ring.both", key=key) if sheet.cases[1:] else key
    return [Paragraph(layout.words, text, replace(layout.label, align="right"))]


def _legend(layout: Layout, text: Text) -> Flowable:
    return Paragraph(layout.words, text, Style(SMALLEST_TYPE, align="centre"))


def _usual_orders(sheet: Sheet, layout: Layout) -> Flowable:
    """For a ring whose screws have yet to be counted."""

    def column(slit: bool) -> Flowable:
        caption = Paragraph(layout.words, Text("sheet.slit" if slit else "sheet.no_slit"), layout.strong)
        orders = {count: "-".join(map(str, cross_order(count, slit))) for count in _COMMON_COUNTS}
        lines = [RunIn(layout.words, f"{count}:", [order], layout.label) for count, order in orders.items()]
        return Stack([*([caption] if slit or sheet.cases[1:] else []), *lines])

    advice = Paragraph(layout.words, Text("sheet.ring.usual_orders"), layout.text)
    return Stack([advice, Columns([column(slit) for slit in sheet.cases])], pad=1)


class Ring(Flowable):
    """Each screw's number on or outside the ring, its turn inside, and arrows for the first moves."""

    def __init__(self, order: Order, slit: bool, side: float) -> None:
        super().__init__()
        self._order, self._slit, self._side = order, slit, side

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._side
        return self.width, self.height

    def draw(self) -> None:
        canvas, count = self.canv, len(self._order)
        canvas.translate(self.width / 2, self.height / 2)
        outer = self._side / 2 - _SLIT_OVERHANG
        # The largest heads that fit round the ring, with a little room between them.
        spacing = math.sin(math.pi / max(count, 8)) * 0.93
        head = min(_LARGEST_HEAD, outer / 7, (outer - 1.5) * spacing / (1 + spacing))
        size, inside = SMALLEST_TYPE, math.tau * (outer - 2 * head - 10)
        crowded = head < _SMALLEST_NUMBERED_HEAD or inside < count * _TWO_FIGURES or count > MOST_BESIDE_THE_STEPS
        if crowded:
            outer, head = outer - 5 * len(str(count)), min(3.5, 0.8 * head)
        circle, inner = outer - head - 1.5, outer - 2 * head - 3
        self._draw_band(outer, inner)
        for turn, screw in enumerate(self._order, 1):
            towards = direction(screw, count)
            at = circle * towards
            canvas.setFillGray(0 if turn == 1 else 1)
            canvas.circle(at.real, at.imag, head, fill=1)
            if crowded:
                self._radial(str(screw), towards, outer + 1.5, size, outwards=True)
            else:
                _centred(canvas, at, str(screw), max(size, 1.25 * head), bold=True, grey=float(turn == 1))
            if self._is_crosswise and crowded:
                self._radial(str(turn), towards, inner - 1.5, size, outwards=False)
            elif self._is_crosswise:
                _centred(canvas, (inner - 0.85 * size) * towards, str(turn), size)
        if not count:
            _centred(canvas, circle * direction(1, 8), "1", max(size, 1.5 * head), bold=True)
        self._draw_moves(inner - (size * (0.6 * len(str(count)) + 0.7) if self._is_crosswise else 0) - 2)

    @property
    def _is_crosswise(self) -> bool:
        return list(self._order) != sorted(self._order)

    def _draw_band(self, outer: float, inner: float) -> None:
        canvas = self.canv
        canvas.setLineWidth(THICK_RULE)
        for radius, grey in ((outer, SHADE_GREY), (inner, 1)):
            canvas.setFillGray(grey)
            canvas.circle(0, 0, radius, fill=1)
        if self._slit:
            width = min(_SLIT_WIDTH, 60 / max(len(self._order), 1) + 0.6)
            canvas.setFillGray(0)
            canvas.rect(-width / 2, inner - 1, width, outer - inner + 1 + _SLIT_OVERHANG, stroke=0, fill=1)
        canvas.setLineWidth(BOX_RULE)

    def _draw_moves(self, radius: float) -> None:
        canvas, count = self.canv, len(self._order)
        canvas.setFillGray(0)
        if self._is_crosswise:
            for start, end in pairwise(self._order[: _ARROWS + 1]):
                arrow(canvas, radius * direction(start, count), radius * direction(end, count))
        else:
            radius *= 0.8
            canvas.arc(-radius, -radius, radius, radius, 0, 80)
            arrow(canvas, complex(radius, 0), complex(radius, -5))

    def _radial(self, text: str, towards: complex, radius: float, size: float, *, outwards: bool) -> None:
        """Along the radius, and never upside down."""
        canvas, right = self.canv, towards.real >= 0
        canvas.saveState()
        canvas.rotate(math.degrees(cmath.phase(towards)) + (0 if right else 180))
        align = "left" if right == outwards else "right"
        draw_text(canvas, radius if right else -radius, -0.36 * size, text, size, bold=outwards, align=align)
        canvas.restoreState()


class _Nut(Flowable):
    def __init__(self, side: float) -> None:
        super().__init__()
        self._side = side

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._side
        return self.width, self.height

    def draw(self) -> None:
        canvas, radius = self.canv, self._side / 2 - 2
        canvas.translate(self.width / 2, self.height / 2)
        canvas.setLineWidth(THICK_RULE)
        for share, grey in ((1, SHADE_GREY), (0.65, 1)):
            canvas.setFillGray(grey)
            canvas.circle(0, 0, share * radius, fill=1)
        canvas.setFillGray(0)
        for _ in range(4):
            canvas.rect(-0.09 * radius, 0.84 * radius, 0.18 * radius, 0.16 * radius, stroke=0, fill=1)
            canvas.rotate(90)


def direction(screw: int, count: int) -> complex:
    """From the centre towards a screw, with y upwards."""
    return cmath.rect(1, math.pi / 2 - 2 * math.pi * (screw - 0.5) / count)


def arrow(canvas: Canvas, start: complex, end: complex, size: float = 5) -> None:
    along = (end - start) / abs(end - start) * size
    canvas.line(start.real, start.imag, (end - along / 2).real, (end - along / 2).imag)
    tip = canvas.beginPath()
    tip.moveTo(end.real, end.imag)
    for corner in (end - along * (1 + 0.35j), end - along * (1 - 0.35j)):
        tip.lineTo(corner.real, corner.imag)
    canvas.drawPath(tip, stroke=0, fill=1)


def _centred(canvas: Canvas, at: complex, text: str, size: float, bold: bool = False, grey: float = 0) -> None:
    draw_text(canvas, at.real, at.imag - 0.36 * size, text, size, bold, "centre", grey)
