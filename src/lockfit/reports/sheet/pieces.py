"""The small flowables that a sheet is put together from. None splits: a step stays whole on its page."""

import re
from collections.abc import Sequence
from itertools import accumulate, groupby

from reportlab.platypus import Flowable

from lockfit.procedures.messages import Text
from lockfit.reports.page.fonts import Glyph, draw_line, glyphs, line_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import RULE_GREY, THICK_RULE, THIN_RULE, Style
from lockfit.reports.page.wording import Content, Wording

BOX_RULE = 0.6
_UNLIMITED = 1e9


def height_of(item: Flowable, width: float) -> float:
    return item.wrap(width, _UNLIMITED)[1]


class Stack(Flowable):
    """Items from top to bottom, with `pad` above and below, over a hairline if `ruled`."""

    def __init__(self, items: Sequence[Flowable], gap: float = 0, pad: float = 0, ruled: bool = False) -> None:
        super().__init__()
        self._items, self._gap, self._pad, self._ruled = items, gap, pad, ruled

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        if aW == self.width:
            return self.width, self.height
        self._heights = [height_of(item, aW) for item in self._items]
        self.width = aW
        self.height = sum(self._heights) + self._gap * max(len(self._items) - 1, 0) + 2 * self._pad
        return self.width, self.height

    def draw(self) -> None:
        top = self.height - self._pad
        for item, height in zip(self._items, self._heights, strict=True):
            item.drawOn(self.canv, 0, top - height)
            top -= height + self._gap
        if self._ruled:
            self.canv.setLineWidth(THIN_RULE)
            self.canv.setStrokeGray(RULE_GREY)
            self.canv.line(0, 0, self.width, 0)


class Columns(Flowable):
    """Items side by side, tops level. Those with a width of 0 share what is left; `frame` draws a box round each."""

    def __init__(
        self, items: Sequence[Flowable], widths: Sequence[float] = (), gap: float = 5, frame: float = 0
    ) -> None:
        super().__init__()
        self._items, self._fixed, self._gap, self._frame = items, widths or [0] * len(items), gap, frame
        self._inset = 2 + frame if frame else 0

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        spare = aW - sum(self._fixed) - self._gap * (len(self._items) - 1)
        self._widths = [width or spare / list(self._fixed).count(0) for width in self._fixed]
        pairs = zip(self._items, self._widths, strict=True)
        self._heights = [height_of(item, width - 2 * self._inset) for item, width in pairs]
        self.width, self.height = aW, max(self._heights) + 2 * self._inset
        return self.width, self.height

    def draw(self) -> None:
        lefts = accumulate((width + self._gap for width in self._widths), initial=0.0)
        for item, left, width, height in zip(self._items, lefts, self._widths, self._heights, strict=False):
            item.drawOn(self.canv, left + self._inset, self.height - self._inset - height)
            if self._frame:
                self.canv.setLineWidth(self._frame)
                self.canv.rect(left, 0, width, self.height)


class Box(Flowable):
    """A box to tick or, with a `label` in its corner, to write in."""

    def __init__(self, height: float, label: Paragraph | None = None) -> None:
        super().__init__()
        self._least, self._label = height, label

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, max(self._least, height_of(self._label, aW - 4) + 9 if self._label else 0)
        return self.width, self.height

    def draw(self) -> None:
        self.canv.setLineWidth(BOX_RULE)
        self.canv.rect(0, 0, self.width, self.height - 1)
        if self._label:
            self._label.drawOn(self.canv, 2, self.height - 1.5 - self._label.height)


def alert(items: Sequence[Flowable]) -> Flowable:
    """In a heavy frame, which a photocopy keeps."""
    return Stack([Columns([Stack(items, gap=1)], frame=3 * THICK_RULE)], pad=4)


# A paragraph that mixes bold and regular type, and boxes to tick.

_TO_TICK, _TICKED = "□", "■"


class _Bold(Glyph):
    """Takes the room of bold type in a line that is otherwise regular."""

    __slots__ = ()

    def advance(self, size: float, bold: bool) -> float:
        return super().advance(size, bold=True)


class _TickBox(Glyph):
    """Drawn, because the fonts' own box is too small to tick."""

    __slots__ = ()

    def advance(self, size: float, bold: bool) -> float:
        return 1.15 * size


class RunIn(Paragraph):
    """A bold lead, with the rest running on after it, and any `figures` in bold again."""

    def __init__(
        self,
        words: Wording,
        lead: Content,
        rest: Sequence[Content],
        style: Style,
        figures: Sequence[Content] = (),
        *,
        keeps_lines: bool = False,
    ) -> None:
        super().__init__(words, "", style)
        pieces = [(lead, True), *((content, False) for content in rest), *((figure, True) for figure in figures)]
        gap = glyphs("  ")
        lines = [
            [glyph for content, bold in pieces for glyph in gap + _glyphs(one, content, bold, keeps_lines)][len(gap) :]
            for one in words.one_by_one()
        ]
        self.versions = [_broken(line) for line, _ in groupby(lines)]  # once, where both languages write it alike

    def draw(self) -> None:
        size = self.style.size
        self.canv.setLineWidth(BOX_RULE)
        for index, line in enumerate(self.lines):
            x, baseline = 0.0, self.height - index * self.style.leading - size
            for kind, members in groupby(line, type):
                run = list(members)
                if kind is _TickBox:
                    self.canv.rect(x + 0.1 * size, baseline - 0.15 * size, size, size, fill=run[0].text == _TICKED)
                else:
                    draw_line(self.canv, x, baseline, run, size, kind is _Bold, "left", 0)
                x += line_width(run, size, kind is _Bold)


def _broken(line: list[Glyph]) -> list[list[Glyph]]:
    return [list(run) for is_break, run in groupby(line, lambda glyph: glyph.text == "\n") if not is_break] or [[]]


def _glyphs(words: Wording, content: Content, bold: bool, keeps_lines: bool) -> list[Glyph]:
    (spans,) = words.versions(content)
    line: list[Glyph] = []
    for span in spans:
        for piece in re.split(
            f"([{_TO_TICK}{_TICKED}\n])", span.text if keeps_lines else " ".join(span.text.splitlines())
        ):
            if piece == "\n":
                line.append(Glyph(piece, subscript=False))
            elif piece in (_TO_TICK, _TICKED):
                line.append(_TickBox(piece, subscript=False))
            else:
                line += [_Bold(*glyph) if bold else glyph for glyph in glyphs(piece, span.subscript)]
    return line


def to_tick(label: Text, ticked: bool = False) -> Text:
    return Text("sheet.ticked" if ticked else "sheet.to_tick", label=label)
