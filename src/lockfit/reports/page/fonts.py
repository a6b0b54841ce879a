"""Drawing text, and embedding the fonts that it takes."""

from collections.abc import Iterable, Sequence
from functools import cache
from hashlib import sha256
from itertools import groupby
from types import SimpleNamespace
from typing import Any, NamedTuple, Self
from unicodedata import bidirectional, category, normalize

import uharfbuzz as hb
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString, PDFZCompress
from reportlab.pdfgen.canvas import Canvas

from lockfit.reports.page.typefaces import Font, Outline, is_right_to_left, outlines, pieces
from lockfit.reports.undrawable import code_point

# The fonts of one PDF, each cut down to the outlines that it uses.
#
# ReportLab's own embedding takes neither a weight of a variable font, nor a joined letter, nor a character beyond
# U+FFFF.

NO_FONT = "LockfitNone"
"""A canvas's `initialFontName`. Any real one would be listed in the PDF without being embedded."""
_NOTHING: Any = SimpleNamespace(fontName=NO_FONT, face=SimpleNamespace(name=NO_FONT), _dynamicFont=1, _multiByte=1)
pdfmetrics.registerFont(_NOTHING)

_UNUSED_TABLES = (b"BASE", b"GDEF", b"GPOS", b"GSUB", b"STAT", b"MATH", b"COLR", b"CPAL", b"kern", b"vhea", b"vmtx")
_SYMBOLIC = 4
_CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""
_CMAP_BLOCK = 100


class Subset:
    def __init__(self, font: Font, name: str) -> None:
        self.font, self.name = font, name
        self._codes: dict[tuple[int, str], tuple[str, float]] = {}

    def use(self, outline: Outline) -> tuple[str, float]:
        """The outline's code in a PDF string, in hexadecimal, and how far a viewer moves on after it."""
        key = (outline.shape, outline.text)
        if key not in self._codes:
            width = self.font.shaper.get_glyph_h_advance(outline.shape) / self.font.shaper.face.upem
            self._codes[key] = (f"{len(self._codes) + 1:04X}", width)
        return self._codes[key]

    def write(self, document: Any) -> None:
        program, new_index = self._cut_down()
        tag = "".join(chr(ord("A") + byte % 26) for byte in sha256(program).digest()[:6])
        family = "".join(filter(str.isalnum, self.font.path.stem.partition("[")[0].encode("ascii", "ignore").decode()))
        name = PDFName(f"{tag}+{family}-{self.font.weight}")
        indices = b"".join(new_index[index].to_bytes(2) for index, _ in [(0, ""), *self._codes])
        described = {**self._metrics(), "FontFile2": _stream(document, program, Length1=len(program))}
        outlines = _object(
            Type=PDFName("Font"),
            Subtype=PDFName("CIDFontType2"),
            BaseFont=name,
            CIDSystemInfo=_object(Registry=PDFString("Adobe"), Ordering=PDFString("Identity"), Supplement=0),
            FontDescriptor=document.Reference(_object(Type=PDFName("FontDescriptor"), FontName=name, **described)),
            W=PDFArray([1, PDFArray([1000 * width for _, width in self._codes.values()])]),
            CIDToGIDMap=_stream(document, indices),
        )
        font = _object(
            Type=PDFName("Font"),
            Subtype=PDFName("Type0"),
            BaseFont=name,
            Encoding=PDFName("Identity-H"),
            DescendantFonts=PDFArray([document.Reference(outlines)]),
            ToUnicode=_stream(document, self._to_unicode().encode()),
        )
        document.idToObject["BasicFonts"].dict[self.name] = document.Reference(font)

    def _cut_down(self) -> tuple[bytes, dict[int, int]]:
        face, wanted = self.font.shaper.face, hb.SubsetInput()
        wanted.glyph_set.update([index for index, _ in self._codes])
        wanted.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NO_LAYOUT_CLOSURE | hb.SubsetFlags.SET_OVERLAPS_FLAG
        wanted.drop_table_tag_set.update([int.from_bytes(tag) for tag in _UNUSED_TABLES])
        wanted.pin_all_axes_to_default(face)
        wanted.pin_axis_location(face, "wght", self.font.weight)
        plan = hb.SubsetPlan(face, wanted)
        return plan.execute().blob.data, dict(plan.old_to_new_glyph_mapping.items())

    def _metrics(self) -> dict[str, object]:
        extents, scale = self.font.shaper.get_font_extents("ltr"), 1000 / self.font.shaper.face.upem
        top, bottom = round(scale * extents.ascender), round(scale * extents.descender)
        box = PDFArray([-1000, bottom, 3000, top])
        # Viewers use these to mark selected text, so they span the letters and not the font's generous line.
        heights = {"Ascent": 800, "Descent": -200, "CapHeight": 714}
        return {"Flags": _SYMBOLIC, "FontBBox": box, "ItalicAngle": 0, "StemV": self.font.weight // 5, **heights}

    def _to_unicode(self) -> str:
        """What a search or a copy finds."""
        pairs = [f"<{code}> <{_utf16(text or ' ')}>" for (_, text), (code, _) in self._codes.items()]
        blocks = (pairs[start : start + _CMAP_BLOCK] for start in range(0, len(pairs), _CMAP_BLOCK))
        return _CMAP.format("\n".join(f"{len(block)} beginbfchar {' '.join(block)} endbfchar" for block in blocks))


class DocumentFonts:
    def __init__(self) -> None:
        self._subsets: dict[Font, Subset] = {}
        self.missing: dict[str, None] = {}
        """The characters that were printed as their code points, in order."""

    @classmethod
    def of(cls, canvas: Canvas) -> Self:
        # ReportLab has no public way to a canvas's document. Its own fonts wait in this list until the PDF is saved.
        waiting: list[object] = canvas._doc.delayedFonts  # type: ignore[attr-defined]
        found = next((fonts for fonts in waiting if isinstance(fonts, cls)), None)
        if found is None:
            waiting.append(found := cls())
        return found

    def subset(self, font: Font) -> Subset:
        if font not in self._subsets:
            self._subsets[font] = Subset(font, f"L{len(self._subsets)}")
        return self._subsets[font]

    def addObjects(self, document: Any) -> None:
        """Called by ReportLab as it saves."""
        for subset in self._subsets.values():
            subset.write(document)


def _utf16(text: str) -> str:
    return text.encode("utf-16-be").hex().upper()


def _object(**entries: object) -> PDFDictionary:
    return PDFDictionary(entries)


def _stream(document: Any, content: bytes, **entries: object) -> object:
    return document.Reference(PDFStream(PDFDictionary(entries), content, [PDFZCompress]))


# Single lines of text, measured and drawn in embedded fonts that are chosen for each character.

_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.72, 0.16
_SHARE_LEFT_OF_X = {"left": 0.0, "centre": 0.5, "right": 1.0}
_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")


class Glyph(NamedTuple):
    """A character with its marks, or a word of joined letters. One that no font has is drawn as its code point."""

    text: str
    subscript: bool

    def advance(self, size: float, bold: bool) -> float:
        return size * _width(self.text, bold) * (_SUBSCRIPT_SIZE if self.subscript else 1)


def glyphs(text: str, subscript: bool = False) -> list[Glyph]:
    return [glyph for piece in pieces(text) for glyph in _glyphs(piece, subscript)]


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
    pen = _Pen(DocumentFonts.of(canvas))
    for glyph in _as_seen(line):
        scale, drop = (_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP) if glyph.subscript else (1, 0)
        pen.write(glyph.text, bold, size * scale, -size * drop)
    left = x - _SHARE_LEFT_OF_X[align] * line_width(line, size, bold)
    canvas.addLiteral(f"q {grey:.2f} g BT {left:.2f} {y:.2f} Td {pen.finish()} ET Q")


class _Pen:
    """Turns outlines into PDF's text operators."""

    def __init__(self, fonts: DocumentFonts) -> None:
        self._fonts = fonts
        self._operators: list[str] = []
        self._shown = ""
        self._setting: tuple[str, float, float] | None = None

    def write(self, piece: str, bold: bool, size: float, rise: float) -> None:
        if not (drawn := outlines(piece, bold)):
            self._fonts.missing[piece] = None
            for character in code_point(piece):
                self.write(character, bold, size, rise)
        for outline in drawn:
            if outline.text:
                self._place(outline, size, rise)
            else:  # a dot or a mark, which a search must not take for a letter
                self._operator("/Span <</ActualText ()>> BDC")
                self._place(outline, size, rise)
                self._operator("EMC")

    def finish(self) -> str:
        self._operator("")
        return " ".join(self._operators)

    def _place(self, outline: Outline, size: float, rise: float) -> None:
        subset = self._fonts.subset(outline.font)
        if (setting := (subset.name, size, rise + size * outline.up)) != self._setting:
            self._operator("/{} {:.2f} Tf {:.2f} Ts".format(*setting))
            self._setting = setting
        code, width = subset.use(outline)
        if outline.right or width != outline.advance:
            code = f">{-1000 * outline.right:.1f}<{code}>{1000 * (width + outline.right - outline.advance):.1f}<"
        self._shown += code

    def _operator(self, operator: str) -> None:
        if self._shown:
            self._operators.append(f"[<{self._shown}>]TJ".replace("<>", ""))
        self._shown = ""
        self._operators.append(operator)


@cache
def _glyphs(piece: str, subscript: bool) -> tuple[Glyph, ...]:
    if piece == "\t" or (len(piece) == 1 and category(piece) == "Zs" and piece not in "\u00a0\u3000"):
        return (Glyph(" ", subscript),)
    if len(piece) == 1 or outlines(piece, False):
        return (Glyph(normalize("NFC", piece) if len(piece) > 1 else piece, subscript),)
    return tuple(glyph for character in piece for glyph in _glyphs(character, subscript))


@cache
def _width(piece: str, bold: bool) -> float:
    drawn = outlines(piece, bold)
    return sum(outline.advance for outline in drawn) if drawn else text_width(code_point(piece), 1, bold)


@cache
def _direction(piece: str) -> str:
    if is_right_to_left(piece) and outlines(piece, False):
        return "R"
    return "L" if bidirectional(piece[0]) == "L" or not outlines(piece, False) else ""


def _as_seen(line: Sequence[Glyph]) -> Sequence[Glyph]:
    """Turns round each stretch from one right-to-left letter to the last that follows with no other script between."""
    directions = [_direction(glyph.text) for glyph in line]
    if "R" not in directions:
        return line
    seen = list(line)
    letters = [(place, direction) for place, direction in enumerate(directions) if direction]
    for direction, stretch in groupby(letters, lambda letter: letter[1]):
        if direction == "R":
            places = [place for place, _ in stretch]
            start, end = places[0], places[-1] + 1
            texts = [glyph.text for glyph in line[start : end + 1]]
            if texts[-1] == ")" and "(" in texts:
                end += 1
            seen[start:end] = _turned(line[start:end])
    return seen


def _turned(stretch: Sequence[Glyph]) -> list[Glyph]:
    """A number keeps its order, with its sign and whatever else is written on to it."""
    turned: list[Glyph] = []
    for _, run in groupby(stretch, lambda glyph: glyph.text in " ()" or is_right_to_left(glyph.text)):
        part = list(run)
        if not any(glyph.text.isdigit() for glyph in part):
            part = [glyph._replace(text=glyph.text.translate(_MIRRORED)) for glyph in reversed(part)]
        turned[:0] = part
    return turned
