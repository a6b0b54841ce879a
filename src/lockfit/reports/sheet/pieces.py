"""The small flowables that a sheet is put together from. None splits: a step stays whole on its page."""

from collections.abc import Sequence
from itertools import accumulate

from reportlab.platypus import Flowable

from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import RULE_GREY, THICK_RULE, THIN_RULE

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
