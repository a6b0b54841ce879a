"""Embedded fonts, chosen for each character, and single lines of text drawn with them."""

from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Final, NamedTuple
from unicodedata import category, normalize

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

LATIN, CHINESE = "LockfitLatin", "LockfitChinese"
# Latin comes first: the Chinese font draws ½, ¾ and ℃ wrongly. It is also slow to load, so is read only when needed.
_FILES = {
    LATIN: ("fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf"),
    CHINESE: ("paperang_p2_fonts_cjk", "fonts/wqy-microhei.ttc"),
}
_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.72, 0.16
# ReportLab can embed only the regular weight of a variable font, so bold is that outline, stroked as well as filled.
_BOLD_STROKE = {LATIN: 0.042, CHINESE: 0.024}
_BOLD_SPACING = 0.02
_FILL_AND_STROKE: Final = 2
_SHARE_LEFT_OF_X = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Glyph(NamedTuple):
    """One character as drawn, or its code point if no font has it. `width` is for type of size 1."""

    text: str
    font: str
    width: float
    subscript: bool

    def advance(self, size: float, bold: bool) -> float:
        return size * (self.width + (_BOLD_SPACING * len(self.text) if bold else 0))


@cache
def load_font(name: str) -> TTFont:
    package, path = _FILES[name]
    font = TTFont(name, str(files(package) / path), asciiReadable=name == LATIN)
    pdfmetrics.registerFont(font)
    return font


def glyphs(text: str, subscript: bool = False) -> list[Glyph]:
    return [_glyph(character, subscript) for character in normalize("NFC", text)]


def line_width(line: Iterable[Glyph], size: float, bold: bool) -> float:
    return sum(glyph.advance(size, bold) for glyph in line)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return line_width(glyphs(text), size, bold)


def draw_text(
    canvas: Canvas, x: float, y: float, text: str, size: float, bold: bool = False, align: str = "left", grey: float = 0
) -> None:
    """One line on the baseline `y`, for drawings. `align` is left, centre or right; `grey` runs from 0, black, to 1."""
    draw_line(canvas, x, y, glyphs(text), size, bold, align, grey)


def draw_line(
    canvas: Canvas, x: float, y: float, line: Sequence[Glyph], size: float, bold: bool, align: str, grey: float
) -> None:
    canvas.saveState()
    canvas.setFillGray(grey)
    text = canvas.beginText(x - _SHARE_LEFT_OF_X[align] * line_width(line, size, bold), y)
    if bold:
        canvas.setStrokeGray(grey)
        canvas.setLineJoin(1)
        canvas.setDash([])
        canvas.setLineWidth(size * min((_BOLD_STROKE[glyph.font] for glyph in line), default=0))
        text.setTextRenderMode(_FILL_AND_STROKE)
        text.setCharSpace(size * _BOLD_SPACING)
    lowered = False
    for (font, subscript), run in groupby(line, lambda glyph: (glyph.font, glyph.subscript)):
        text.setFont(font, size * (_SUBSCRIPT_SIZE if subscript else 1))
        if subscript != lowered:
            text.setRise(-size * _SUBSCRIPT_DROP if subscript else 0)
            lowered = subscript
        text.textOut("".join(glyph.text for glyph in run))
    canvas.drawText(text)
    canvas.restoreState()


@cache
def _glyph(character: str, subscript: bool) -> Glyph:
    scale = _SUBSCRIPT_SIZE if subscript else 1
    if character == "\t" or (category(character) == "Zs" and character not in "\u00a0\u3000"):
        character = " "
    # Control and format characters would be invisible, and ReportLab maps only 16-bit code points back to text.
    if not category(character).startswith("C") and ord(character) <= 0xFFFF:
        for name in _FILES:
            if load_font(name).face.charToGlyph.get(ord(character)):
                return Glyph(character, name, scale * load_font(name).stringWidth(character, 1), subscript)
    code_point = f"[U+{ord(character):04X}]"
    return Glyph(code_point, LATIN, scale * load_font(LATIN).stringWidth(code_point, 1), subscript)
