"""Sheets of QR labels, to be cut along the rules (7.1.1)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from reportlab.lib.units import mm

from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text
from lockfit.reports.page.document import build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.qr_code import QrCode
from lockfit.reports.page.styles import BODY, LARGE
from lockfit.reports.page.tables import Cell, side_by_side, table
from lockfit.reports.page.wording import Content, Wording

_QR_SIDE, _HEIGHT = 20 * mm, 33 * mm
_LABEL_WIDTH = 86 * mm
_TITLE, _LINE = replace(LARGE, size=12), replace(BODY, space_after=1)


class Label(NamedTuple):
    qr_text: str
    title: str
    lines: Sequence[Content]


def draw_labels(
    labels: Sequence[Label],
    words: Wording,
    paper: str,
    now: datetime,
    organisation: str,
    progress: OnProgress = unwatched,
) -> bytes:
    cells: list[Cell] = []
    for done, label in enumerate(labels, 1):
        cells.append(_cell(words, label))
        progress(done, len(labels))
    cells += [None] * (len(cells) % 2)
    rows = [cells[start : start + 2] for start in range(0, len(cells), 2)]
    sheet = table(words, None, rows, [1, 1], grid=True, row_height=_HEIGHT)
    title, footer = Text("labels.title"), Text("labels.footer")
    return build_pdf([sheet], title, "", paper, words=words, now=now, organisation=organisation, footer=footer)


def _cell(words: Wording, label: Label) -> Cell:
    code = QrCode(label.qr_text, _QR_SIDE)
    text = [Paragraph(words, label.title, _TITLE), *(Paragraph(words, line, _LINE) for line in label.lines if line)]
    return side_by_side(words, [code, text], [code.width + 5, _LABEL_WIDTH - code.width - 5])
