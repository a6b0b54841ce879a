"""A drawing as a terminal's cells. Its shapes use ASCII alone, which is one cell wide in every console."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from rich.cells import cell_len

from lockfit.assistant.laptop.language import on_screen
from lockfit.procedures.drawings.shapes import WIDTH, Body, Dot, Drawing, Label, Look, StraightLine

Ink = Look | Literal["picked", "picked-edge", "mark", "name"]

# Each has a pattern as well as a shade, for a screen without colours.
_PATTERNS: dict[Look, str] = {
    "hub": "/",
    "shaft": "\\",
    "outer": ":",
    "inner": ".",
    "screw": "=",
    "head": "H",
    "film": "~",
    "danger": "!",
    "air": " ",
}
_PICKED = "#"
_MOST_STRETCH = 1.7


class Cell(NamedTuple):
    glyph: str
    """Empty for the second half of a Chinese character."""
    ink: Ink


class Scale(NamedTuple):
    across: float
    down: int


def largest_scale(drawing: Drawing, width: int, height: int) -> Scale | None:
    """None if it does not fit: a drawing with a piece cut off could mislead."""
    down = min(height // drawing.rows, width // WIDTH)
    if down < 1:
        return None
    return Scale(min(width / WIDTH, down * (_MOST_STRETCH if drawing.view == "section" else 1.1)), down)


def cells_of(drawing: Drawing, scale: Scale) -> list[list[Cell]]:
    grid = _Grid(round(WIDTH * scale.across), drawing.rows * scale.down, scale)
    for shape in drawing.shapes:
        if isinstance(shape, Body):
            grid.fill(shape)
    for shape in drawing.shapes:
        if isinstance(shape, Dot):
            grid.dot(shape)
        elif isinstance(shape, StraightLine):
            grid.line(shape)
    for shape in drawing.shapes:
        if isinstance(shape, Label):
            grid.label(shape)
    return grid.rows


class _Grid:
    def __init__(self, width: int, height: int, scale: Scale) -> None:
        self.rows = [[Cell(" ", "air")] * width for _ in range(height)]
        self._width, self._scale = width, scale

    def fill(self, body: Body) -> None:
        cell = Cell(_PATTERNS[body.look], body.look)
        if body.picked:
            keeps_pattern = body.look in ("film", "screw")
            cell = Cell(cell.glyph if keeps_pattern else _PICKED, "picked-edge" if body.look == "inner" else "picked")
        heights = [y for _, y in body.corners]
        for row in _between(min(heights), max(heights), self._scale.down):
            edges = sorted(_crossings(body, (row + 0.5) / self._scale.down))
            for left, right in zip(edges[::2], edges[1::2], strict=True):
                columns = _between(left, right, self._scale.across)
                self.rows[row][columns.start : columns.stop] = [cell] * len(columns)

    def dot(self, dot: Dot) -> None:
        glyph = "@" if dot.picked else "O"
        text = glyph if self._scale.down == 1 else f"({glyph})"
        left = int(dot.at[0] * self._scale.across) - len(text) // 2
        self._write(left, self._row(dot.at[1]), text, "picked" if dot.picked else "head")

    def line(self, line: StraightLine) -> None:
        (x0, y0), (x1, y1) = line.start, line.end
        if y0 == y1:
            places = [(x, self._row(y0)) for x in _between(min(x0, x1), max(x0, x1), self._scale.across)]
        else:
            places = [(int(x0 * self._scale.across), y) for y in _between(min(y0, y1), max(y0, y1), self._scale.down)]
        first, stroke, last = "<->" if y0 == y1 else "^|v"
        glyphs, forwards = [stroke] * len(places), line.end > line.start
        if line.heads == 2 or (line.heads and forwards):
            glyphs[-1] = last
        if line.heads == 2 or (line.heads and not forwards):
            glyphs[0] = first
        for (x, y), glyph in zip(places, glyphs, strict=True):
            self._write(x, y, glyph, "mark")

    def label(self, label: Label) -> None:
        for down, text in enumerate(on_screen(label.text).splitlines()):
            share = {"left": 0, "centre": 0.5, "right": 1}[label.align]
            left = math.floor(label.at[0] * self._scale.across - share * cell_len(text) + 0.5)
            self._write(left, self._row(label.at[1]) + down, text, "mark" if label.picked else "name")

    def _row(self, y: float) -> int:
        return int(y * self._scale.down)

    def _write(self, left: int, row: int, text: str, ink: Ink) -> None:
        cells = [Cell(half, ink) for glyph in text for half in (glyph, "")[: cell_len(glyph)]]
        self.rows[row][left : left + len(cells)] = cells


def _between(low: float, high: float, scale: float) -> range:
    """The cells whose middles lie there. Shapes that touch or stand apart in the drawing then do so on the screen."""
    return range(math.ceil(low * scale - 0.5), math.ceil(high * scale - 0.5))


def _crossings(body: Body, y: float) -> Iterator[float]:
    for (x0, y0), (x1, y1) in pairwise((*body.corners, body.corners[0])):
        if (y0 <= y) != (y1 <= y):
            yield x0 + (x1 - x0) * (y - y0) / (y1 - y0)
