"""The larger pieces of a page: its title, section headings and banners."""

from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from itertools import groupby

import qrcode
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable

from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import BODY, HEADING, LARGE, THICK_RULE, TITLE
from lockfit.reports.page.tables import Cell, Table, side_by_side, stack
from lockfit.reports.page.wording import Content, Wording

_ROOM_UNDER_A_HEADING = 76
_RULE_GAP = 2
_GUTTER = 10
_BANNER_PAD = 6
_BANNER_BAR = 6
_ABOVE_A_FRAME = 4
_LOGO_WIDTH, _LOGO_HEIGHT = 40 * mm, 11 * mm


class TitleBlock(Flowable):
    """The title, any logo and what goes under them, with a QR code at the right if there is text for one."""

    def __init__(
        self,
        words: Wording,
        title: Content,
        below: Cell = None,
        qr_text: str | None = None,
        logo: bytes | None = None,
        below_code: Sequence[Flowable] = (),
    ) -> None:
        super().__init__()
        self.spaceAfter = 4
        self._words = words
        heading = Paragraph(words, title, replace(TITLE, size=LARGE.size) if logo and words.languages[1:] else TITLE)
        self._left = [_WithLogo(heading, logo) if logo else heading, *stack(words, below, BODY)]
        self._below_code = below_code
        self._code = QrCode(qr_text) if qr_text else None

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        return self._table(aW).wrap(aW, aH)

    def split(self, aW: float, aH: float) -> list[Flowable]:
        return self._table(aW).split(aW, aH)

    def draw(self) -> None:
        self._laid_out.drawOn(self.canv, 0, 0)

    def _table(self, width: float) -> Table:
        if self._code is None:
            self._laid_out = side_by_side(self._words, [self._left], [1])
        else:
            right = self._code.width + _GUTTER
            self._laid_out = side_by_side(
                self._words, [self._left, [self._code, *self._below_code]], [width - right, right]
            )
        return self._laid_out


class _WithLogo(Flowable):
    """The logo at the left, in its own proportions, and the title beside it."""

    def __init__(self, title: Paragraph, png: bytes) -> None:
        super().__init__()
        self.spaceAfter = title.spaceAfter
        self._title, self._image = title, ImageReader(BytesIO(png))
        across, down = self._image.getSize()
        scale = min(_LOGO_WIDTH / across, _LOGO_HEIGHT / down)
        self._across, self._down = across * scale, down * scale

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, max(self._title.wrap(aW - self._across - _GUTTER, aH)[1], self._down)
        return self.width, self.height

    def draw(self) -> None:
        self.canv.drawImage(self._image, 0, (self.height - self._down) / 2, self._across, self._down)
        self._title.drawOn(self.canv, self._across + _GUTTER, (self.height - self._title.height) / 2)


class Heading(Flowable):
    """A section's name over a rule. It moves to the next page rather than end one."""

    def __init__(self, words: Wording, content: Content, room: float = _ROOM_UNDER_A_HEADING) -> None:
        super().__init__()
        self.spaceBefore, self.spaceAfter = 9, THICK_RULE / 2
        self._text, self._room = Paragraph(words, content, HEADING), room

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._text.wrap(aW, aH)[1] + _RULE_GAP
        return aW, self.height if self.height + self._room <= aH else aH + 1

    def draw(self) -> None:
        self._text.drawOn(self.canv, 0, _RULE_GAP)
        self.canv.setLineWidth(THICK_RULE)
        self.canv.line(0, 0, self.width, 0)


class Banner(Flowable):
    """A boxed statement, such as an outcome. An `alert` has a heavy frame, which a photocopy keeps."""

    def __init__(self, words: Wording, content: Content | None, detail: Cell = None, alert: bool = False) -> None:
        super().__init__()
        self.spaceBefore = self.spaceAfter = 5
        self._words, self._alert = words, alert
        lines = [*stack(words, content, replace(LARGE, space_after=1)), *stack(words, detail, BODY)]
        self._inside: Flowable = side_by_side(words, [lines], [1])

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._inside.wrap(*self._inner(aW, aH))[1] + 2 * _BANNER_PAD
        return self.width, self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        return [self._around(part) for part in self._inside.split(*self._inner(aW, aH))]

    def draw(self) -> None:
        canvas, line = self.canv, THICK_RULE * (3 if self._alert else 1)
        canvas.setLineWidth(line)
        canvas.rect(line / 2, line / 2, self.width - line, self.height - line)
        canvas.rect(0, 0, _BANNER_BAR, self.height, stroke=0, fill=1)
        self._inside.drawOn(canvas, _BANNER_BAR + _GUTTER, _BANNER_PAD)

    @staticmethod
    def _inner(width: float, height: float) -> tuple[float, float]:
        return width - _BANNER_BAR - 2 * _GUTTER, height - 2 * _BANNER_PAD

    def _around(self, inside: Flowable) -> "Banner":
        banner = Banner(self._words, None, alert=self._alert)
        banner._inside = inside
        return banner


class Framed(Flowable):
    """In a box, with a little room above it. It does not split."""

    def __init__(self, inside: Flowable) -> None:
        super().__init__()
        self._inside = inside

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._inside.wrap(aW, aH)[1] + _ABOVE_A_FRAME
        return self.width, self.height

    def draw(self) -> None:
        self._inside.drawOn(self.canv, 0, 0)
        self.canv.setLineWidth(THICK_RULE)
        self.canv.rect(0, 0, self.width, self.height - _ABOVE_A_FRAME)


# A QR code drawn as vectors, so that it prints sharp at any resolution.

SMALLEST_SIDE = 35 * mm
_SMALLEST_MODULE = 0.5 * mm
_QUIET_MODULES = 4
# Any mask is valid, and scoring all eight takes most of the time of making a code.
_MASK = 2


class QrCode(Flowable):
    """`side` is the symbol's, in points; a long text enlarges it. `width` and `height` include the white margin."""

    def __init__(self, text: str, side: float = SMALLEST_SIDE) -> None:
        super().__init__()
        code = qrcode.QRCode(error_correction=qrcode.ERROR_CORRECT_M, border=_QUIET_MODULES, mask_pattern=_MASK)
        code.add_data(text)
        self._matrix = code.get_matrix()
        self._module = max(side / (len(self._matrix) - 2 * _QUIET_MODULES), _SMALLEST_MODULE)
        self.width = self.height = self._module * len(self._matrix)
        self.hAlign = "RIGHT"

    def draw(self) -> None:
        canvas, count = self.canv, len(self._matrix)
        canvas.scale(self._module, self._module)
        canvas.setFillGray(1)
        canvas.rect(0, 0, count, count, stroke=0, fill=1)
        canvas.setFillGray(0)
        bars = []
        for y, row in enumerate(reversed(self._matrix)):
            x = 0
            for dark, run in groupby(row):
                length = len(list(run))
                if dark:
                    bars.append(f"{x} {y} {length} 1 re")
                x += length
        # One fill for all the bars leaves no hairlines between them.
        canvas.addLiteral("\n".join([*bars, "f"]))
