"""Sheets of QR labels, to be cut along the rules (7.1.1)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text
from lockfit.reports.page.blocks import QrCode
from lockfit.reports.page.document import build_pdf
from lockfit.reports.page.fonts import draw_text, text_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import BODY, LARGE
from lockfit.reports.page.tables import Cell, side_by_side, table
from lockfit.reports.page.wording import Content, Wording

_Item = TypeVar("_Item")
_QR_SIDE, _HEIGHT = 20 * mm, 33 * mm
_LABEL_WIDTH, _BAND_HEIGHT = 86 * mm, 12 * mm
_TITLE, _LINE = replace(LARGE, size=10), replace(BODY, space_after=1)


class Label(NamedTuple):
    qr_text: str
    title: Content
    lines: Sequence[Content]
    stop: Text | None = None
    """Set in white on a black band, above all else, so that the label differs from a good one at arm's length."""


def draw_labels(
    labels: Sequence[Label],
    words: Wording,
    paper: str,
    now: datetime,
    organisation: str,
    progress: OnProgress = unwatched,
) -> bytes:
    cells = (_cell(words, label) for label in counted(labels, progress))
    return cut_outs(cells, _HEIGHT, Text("labels.title"), words, paper, now, organisation)


def cut_outs(
    cells: Iterable[Cell], height: float, title: Text, words: Wording, paper: str, now: datetime, organisation: str
) -> bytes:
    """Two to a row, within rules to cut along."""
    each = iter(cells)
    sheet = table(words, None, list(zip_longest(each, each)), [1, 1], grid=True, row_height=height)
    footer = Text("labels.footer")
    return build_pdf([sheet], title, "", paper, words=words, now=now, organisation=organisation, footer=footer)


def counted(items: Sequence[_Item], progress: OnProgress) -> Iterator[_Item]:
    for done, item in enumerate(items, 1):
        yield item
        progress(done, len(items))


def _cell(words: Wording, label: Label) -> Cell:
    code = QrCode(label.qr_text, _QR_SIDE)
    text: list[Flowable] = [
        Paragraph(words, label.title, _TITLE),
        *(Paragraph(words, line, _LINE) for line in label.lines if line),
    ]
    if label.stop:
        text = [
            _Band(words.plain(label.stop)),
            *(Paragraph(words, line, _LINE) for line in (label.title, *label.lines)),
        ]
    return side_by_side(words, [code, text], [code.width + 5, _LABEL_WIDTH - code.width - 5])


class _Band(Flowable):
    def __init__(self, text: str) -> None:
        super().__init__()
        self._text, self.spaceAfter = text, 3

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, _BAND_HEIGHT
        return self.width, self.height

    def draw(self) -> None:
        size = min(0.7 * self.height, 0.92 * self.width / text_width(self._text, 1, bold=True))
        self.canv.rect(0, 0, self.width, self.height, stroke=0, fill=1)
        draw_text(self.canv, self.width / 2, self.height / 2 - 0.36 * size, self._text, size, True, "centre", grey=1)
