"""A step's drawing, as large as its room allows."""

from functools import cache
from itertools import groupby
from operator import attrgetter

from rich.segment import Segment
from rich.style import Style
from textual.app import ComposeResult
from textual.color import Color
from textual.geometry import Size
from textual.strip import Strip
from textual.widget import Widget

from lockfit.assistant.laptop.language import say
from lockfit.assistant.tui.job.cells import Ink, cells_of, largest_scale
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.drawings.choice import drawing_for
from lockfit.procedures.drawings.shapes import Drawing
from lockfit.procedures.job.steps import Step

_SHADES: dict[Ink, float] = {"hub": 0.1, "shaft": 0.18, "outer": 0.34, "inner": 0.55, "screw": 0.85, "head": 0.85}
"""From the screen's background towards its text."""


def picture_of(step: Step, part: Part) -> ComposeResult:
    if drawing := drawing_for(step, part):
        yield Picture(drawing)


class Picture(Widget):
    def __init__(self, drawing: Drawing) -> None:
        super().__init__()
        self.drawing = drawing
        self._drawn: tuple[tuple[Size, str], list[Strip]] | None = None

    def render_line(self, y: int) -> Strip:
        circumstances = (self.size, self.app.theme)
        if self._drawn is None or self._drawn[0] != circumstances:
            self._drawn = (circumstances, self._strips())
        strips = self._drawn[1]
        return strips[y] if y < len(strips) else Strip.blank(self.size.width, self.rich_style)

    def _strips(self) -> list[Strip]:
        (width, height), theme = self.size, self.app.current_theme
        styles = _styles_by_ink(theme.background, theme.foreground, theme.primary, theme.error)
        scale = largest_scale(self.drawing, width, height)
        if scale is None:
            return []
        cells = cells_of(self.drawing, scale)
        rows = [
            [Segment("".join(cell.glyph for cell in run), styles[ink]) for ink, run in groupby(row, attrgetter("ink"))]
            for row in cells
        ]
        if self.drawing.caption and len(rows) < height:
            rows.append([Segment(say(self.drawing.caption), styles["air"])])
        margin = Segment(" " * ((width - len(cells[0])) // 2), styles["air"])
        rows[:0] = [[]] * ((height - len(rows)) // 2)
        return [Strip([margin, *row]).adjust_cell_length(width, styles["air"]) for row in rows]


@cache
def _styles_by_ink(*colours: str | None) -> dict[Ink, Style]:
    paper, pen, bright, red = (Color.parse(str(colour)) for colour in colours)

    def style(glyph: Color, ground: Color, bold: bool = False) -> Style:
        return Style(color=glyph.rich_color, bgcolor=ground.rich_color, bold=bold)

    def shaded(share: float) -> Style:
        return style(paper.blend(pen, share + (0.2 if share < 0.7 else -0.5)), paper.blend(pen, share))

    return {
        **{ink: shaded(share) for ink, share in _SHADES.items()},
        "air": style(paper.blend(pen, 0.7), paper),
        "film": style(bright, paper),
        "danger": style(red, paper.blend(red, 0.35), True),
        "picked": style(bright.blend(paper, 0.45), bright),
        "picked-edge": style(bright.blend(paper, 0.6), bright.blend(paper, 0.3)),
        "mark": style(bright, paper, True),
        "name": style(pen, paper),
    }
