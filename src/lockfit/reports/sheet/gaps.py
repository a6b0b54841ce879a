"""Schematic sections that show which gap is meant. They follow the drawings on the screen."""

from collections.abc import Sequence
from typing import NamedTuple

from reportlab.platypus import Flowable

from lockfit.procedures.job.steps import Step
from lockfit.procedures.messages import Text
from lockfit.reports.page.fonts import draw_line, draw_text, glyphs
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.sheet.pieces import BOX_RULE, Columns, Stack
from lockfit.reports.sheet.ring import arrow
from lockfit.reports.sheet.sheet import Layout

_WIDTH, _HEIGHT = 100.0, 42.0
_LIGHT, _MEDIUM, _DARK, _SCREW = 0.93, 0.7, 0.3, 1.0

Rectangle = tuple[float, float, float, float, float]
"""Left, bottom, right, top and its grey."""


class _Section(NamedTuple):
    shapes: tuple[Rectangle, ...]
    gap: tuple[float, float]
    symbol: str
    subscript: str = ""
    screws: tuple[tuple[str, float], ...] = ()
    """A letter, and the height at which it stands."""


def _screw(tip: float, head: float, y: float) -> tuple[Rectangle, ...]:
    return (tip, y - 1.7, head, y + 1.7, _SCREW), (head, y - 3.6, head + 7, y + 3.6, _SCREW)


def _rings(face: float) -> tuple[Rectangle, ...]:
    """The inner ring, and the outer sleeve with its flange at `face`."""
    return (2, 0, 38, 22, _DARK), (2, 22, face, 27, _MEDIUM), (face, 0, face + 12, 27, _MEDIUM)


_FLANGE_AND_SPACER = ((34, 0, 80, 8, _DARK), (68, 0, 80, 29, _DARK))
_BOTH_SCREWS = (("A", 16.5), ("P", 6.0))
_SECTIONS = {
    "gap_s1": _Section((*_rings(64), *_screw(38, 80, 16.5), *_screw(20, 76, 6)), (38, 64), "S", "1", _BOTH_SCREWS),
    "gap_se": _Section((*_rings(64), *_screw(56, 82, 16.5), *_screw(20, 76, 6)), (38, 56), "S", "e", _BOTH_SCREWS),
    "gap_s": _Section((*_rings(44), *_screw(20, 78, 15)), (56, 78), "S", screws=(("P", 15),)),
    "dimension_a": _Section(
        ((8, 0, 62, 10, _DARK), (8, 10, 70, 17, _MEDIUM), (70, 0, 82, 17, _MEDIUM), (2, 17, 56, 27, _LIGHT)),
        (56, 82),
        "a",
    ),
    "flange": _Section(
        ((2, 8, 48, 29, _LIGHT), (12, 0, 34, 8, _MEDIUM), *_FLANGE_AND_SPACER, *_screw(26, 80, 19)),
        (48, 68),
        "X",
    ),
}
_LEGENDS = {"flange": "sheet.legend.flange", "gap_s": "sheet.legend.removal"}


def gap_drawings(layout: Layout, steps: Sequence[Step]) -> list[Flowable]:
    """One row with every drawing that the steps name, and their legend."""
    names = [name for name in dict.fromkeys(step.drawing for step in steps) if name in _SECTIONS]
    if not names:
        return []
    scale = 1.6 if len(names) == 1 and layout.size > 8 else 1
    legend = Paragraph(layout.words, Text(_LEGENDS.get(names[0], "sheet.legend.hydraulic")), layout.label)
    drawings: list[Flowable] = [_Drawing(_SECTIONS[name], scale) for name in names]
    row = Stack([Columns(drawings), legend]) if names[1:] else Columns([*drawings, legend], [_WIDTH * scale, 0])
    return [Stack([row], pad=2, ruled=True)]


class _Drawing(Flowable):
    def __init__(self, section: _Section, scale: float) -> None:
        super().__init__()
        self._section, self._scale = section, scale
        self.width, self.height = _WIDTH * scale, _HEIGHT * scale

    def draw(self) -> None:
        canvas, section = self.canv, self._section
        canvas.scale(self._scale, self._scale)
        canvas.setLineWidth(BOX_RULE)
        for left, bottom, right, top, grey in section.shapes:
            canvas.setFillGray(grey)
            canvas.rect(left, bottom, right - left, top - bottom, stroke=grey in (_LIGHT, _SCREW), fill=1)
        canvas.setFillGray(0)
        middle = sum(section.gap) / 2
        for x in section.gap:
            canvas.line(x, 16, x, 35)
            arrow(canvas, complex(middle, 32.5), complex(x, 32.5), size=3.5)
        draw_line(canvas, middle, 35.5, glyphs(section.symbol) + glyphs(section.subscript, True), 8, True, "centre", 0)
        for letter, y in section.screws:
            draw_text(canvas, 91, y - 2.5, letter, 7, bold=True)
