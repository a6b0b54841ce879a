"""A paragraph that mixes bold and regular type, and boxes to tick."""

import re
from collections.abc import Sequence
from itertools import groupby

from lockfit.procedures.messages import Text
from lockfit.reports.page.fonts import Glyph, draw_line, glyphs, line_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import Style
from lockfit.reports.page.wording import Content, Wording
from lockfit.reports.sheet.pieces import BOX_RULE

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
        self, words: Wording, lead: Content, rest: Sequence[Content], style: Style, figures: Sequence[Content] = ()
    ) -> None:
        super().__init__(words, "", style)
        pieces = [(lead, True), *((content, False) for content in rest), *((figure, True) for figure in figures)]
        gap = glyphs("  ")
        lines = [
            [glyph for content, bold in pieces for glyph in gap + _glyphs(one, content, bold)][len(gap) :]
            for one in words.one_by_one()
        ]
        self.versions = [[line] for line, _ in groupby(lines)]  # once, where both languages write it alike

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


def _glyphs(words: Wording, content: Content, bold: bool) -> list[Glyph]:
    (spans,) = words.versions(content)
    line: list[Glyph] = []
    for span in spans:
        for piece in re.split(f"([{_TO_TICK}{_TICKED}])", " ".join(span.text.splitlines())):
            if piece in (_TO_TICK, _TICKED):
                line.append(_TickBox(piece, subscript=False))
            else:
                line += [_Bold(*glyph) if bold else glyph for glyph in glyphs(piece, span.subscript)]
    return line


def to_tick(label: Text, ticked: bool = False) -> Text:
    return Text("sheet.ticked" if ticked else "sheet.to_tick", label=label)
