"""Passes round the screws: their wrench settings in large type, and a grid to tick in tightening order."""

import math
from collections.abc import Sequence
from itertools import groupby

from reportlab.platypus import Flowable

from lockfit.procedures.job.steps import Tighten
from lockfit.procedures.job.wording.steps import step_basis, step_title
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.units import TORQUE, quantity
from lockfit.procedures.quantities.values import Value
from lockfit.reports.page.fonts import draw_text, text_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SHADE_GREY, THICK_RULE, Style
from lockfit.reports.page.wording import Content
from lockfit.reports.sheet.checklist import step_row
from lockfit.reports.sheet.pieces import BOX_RULE, Columns, RunIn, Stack, to_tick
from lockfit.reports.sheet.sheet import BLANK, MARK, SMALLEST_TYPE, Layout, Order, Sheet, dial_for

_LONGEST_SINGLE_BAND, _UNCOUNTED_COLUMNS = 36, 28
_NARROWEST_CELL, _CELL_IN_BANDS = 11.2, 15.2
_CARDS_IN_A_ROW = 4
_LABEL_WIDTH, _WIDEST_CELL, _COUNTED_IN = 66.0, 44.0, 4


def pass_blocks(sheet: Sheet, layout: Layout, steps: Sequence[Tighten]) -> list[Flowable]:
    """For passes that follow one another. Those made once, in the same order, share a grid."""
    above: list[Flowable] = []
    if any(step.sets_wrench for step in steps):
        cards = [_setting(sheet, layout, step) for step in steps if step.torque]
        rows = (cards[start : start + _CARDS_IN_A_ROW] for start in range(0, len(cards), _CARDS_IN_A_ROW))
        above += [Stack([Columns(row, frame=1.5 * THICK_RULE)], pad=layout.cell / 4 - 0.5) for row in rows]
    blocks: list[Flowable] = []
    for _, members in groupby(
        steps, lambda step: (step.order, step.pattern, step.repeats and step.id, not step.torque)
    ):
        group = list(members)
        if group[0].repeats or not group[0].torque:
            above += [step_row(sheet, layout, step) for step in group]
        else:
            above.append(_instruction(layout, group))
        first, *more = _bands(sheet, layout, group) or [Stack([])]
        if more:
            above.append(Paragraph(layout.words, Text("sheet.grid.bands", count=len(more) + 1), layout.strong))
        blocks += [Stack([*above, first]), *more]
        above = []
    return blocks


def _setting(sheet: Sheet, layout: Layout, step: Tighten) -> Flowable:
    words, torque = layout.words, step.torque or Value(None)
    marked = sheet.is_marked(torque)
    size = 17.0 if layout.brief else 21.0
    dial = dial_for(sheet, layout, step)
    figure = f"{BLANK[:5]} {dial.unit}" if torque.number is None else str(dial.setting(torque.number))
    figure += MARK * marked
    size = min(size, (layout.width / _CARDS_IN_A_ROW - 13) / text_width(figure, 1, bold=True))
    lines: list[Flowable] = [
        Paragraph(words, step_title(step), Style(layout.size, bold=True, align="centre")),
        Paragraph(words, figure, Style(size, bold=True, align="centre")),
    ]
    if torque.number is not None and dial.setting(torque.number)[:2] != (torque.number, TORQUE):
        purpose = Text(f"dial.for.{dial.drive}", torque=quantity(torque.number, TORQUE), ratio=dial.ratio)
        lines.append(Paragraph(words, purpose, Style(layout.size, align="centre")))
    if marked and torque.number is not None:
        lines.append(
            Stack([Paragraph(words, f"{MARK} {BLANK} {dial.unit}", Style(SMALLEST_TYPE, align="centre"))], pad=1.5)
        )
    if sum(tool.kind == "wrench" for tool in sheet.tools) > 1:
        wrench = Text("job.named", name=Text("sheet.wrench"), value=step.wrench)
        lines.append(Paragraph(words, wrench, Style(layout.size, align="centre")))
    return Stack(lines)


def _instruction(layout: Layout, steps: list[Tighten]) -> Flowable:
    step = steps[0]
    rest = [to_tick(step_title(each)) for each in steps] if step.pattern == "nut" else [step.say("body")]
    basis = Text("sheet.basis", basis=step_basis(step))
    return Stack([RunIn(layout.words, Text(f"sheet.pattern.{step.pattern}"), [basis, *rest], layout.text)], pad=1)


def _bands(sheet: Sheet, layout: Layout, steps: list[Tighten]) -> list[Flowable]:
    """The grid, cut into bands that each fit across the page."""
    step = steps[0]
    if step.pattern == "nut":
        return []
    orders = sheet.orders(step)
    headers: list[tuple[Content, Order]] = [(Text("sheet.grid.order"), next(iter(orders.values())))]
    if not step.order:
        headers = [(Text("sheet.grid.write_order"), ())]
    elif len(set(orders.values())) > 1:
        headers = [(Text("sheet.slit" if slit else "sheet.no_slit"), order) for slit, order in orders.items()]
    rows: list[Content] = [_row_label(sheet, layout, number, member) for number, member in enumerate(steps, 1)]
    if step.repeats:
        rows = [Text("sheet.grid.round", number=number + 1) for number in range(layout.rounds)]
    count = len(step.order) or _UNCOUNTED_COLUMNS
    room = layout.width - _label_width(layout, headers, rows)
    most = int(room / _NARROWEST_CELL) if count <= _LONGEST_SINGLE_BAND else int(room / _CELL_IN_BANDS)
    across = math.ceil(count / math.ceil(count / most))
    return [
        Stack(
            [_Band(layout, headers, rows, range(start, min(start + across, count)), across)], pad=layout.cell / 6 - 0.5
        )
        for start in range(0, count, across)
    ]


def _row_label(sheet: Sheet, layout: Layout, number: int, step: Tighten) -> Content:
    if step.torque is None:
        return Text("sheet.grid.done")
    if step.torque.number is None:
        return Text("sheet.grid.pass", number=number)
    return str(dial_for(sheet, layout, step).setting(step.torque.number)) + MARK * sheet.is_marked(step.torque)


def _label_width(layout: Layout, headers: list[tuple[Content, Order]], rows: list[Content]) -> float:
    labels = map(layout.words.plain, [*(label for label, _ in headers), *rows])
    return max(_LABEL_WIDTH, *(text_width(label, SMALLEST_TYPE, bold=True) + 4 for label in labels))


class _Band(Flowable):
    """Rows of screw numbers in tightening order, over rows of boxes."""

    def __init__(
        self, layout: Layout, headers: list[tuple[Content, Order]], rows: list[Content], turns: range, across: int
    ) -> None:
        super().__init__()
        self._layout, self._headers, self._rows, self._write_lock = layout, headers, rows, turns
        self._left = _label_width(layout, headers, rows)
        self._cell = min((layout.width - self._left) / across, _WIDEST_CELL)
        self.width, self.height = self._left + self._cell * len(turns), layout.cell * (len(headers) + len(rows))

    def draw(self) -> None:
        canvas, tall = self.canv, self._layout.cell
        labels = [*(label for label, _ in self._headers), *self._rows]
        if self._headers[0][1]:
            canvas.setFillGray(SHADE_GREY)
            canvas.rect(0, tall * len(self._rows), self.width, tall * len(self._headers), stroke=0, fill=1)
        for row, label in enumerate(labels):
            self._write(self._left / 2, row, self._layout.words.plain(label), SMALLEST_TYPE)
            if row < len(self._headers):
                self._write_order(row, self._headers[row][1])
        canvas.setLineWidth(BOX_RULE)
        canvas.lines([(0, row * tall, self.width, row * tall) for row in range(len(labels) + 1)])
        canvas.line(0, 0, 0, self.height)
        for column in range(len(self._write_lock) + 1):
            # A heavier line every few screws helps the eye to keep its place.
            canvas.setLineWidth(
                BOX_RULE / 2 if column % _COUNTED_IN > 0 and column < len(self._write_lock) else THICK_RULE
            )
            x = self._left + column * self._cell
            canvas.line(x, 0, x, self.height)

    def _write_order(self, row: int, order: Order) -> None:
        widest = text_width(str(max(order, default=0)), 1, bold=True)
        size = max(SMALLEST_TYPE, min(self._layout.cell - 2.5, 0.76 * self._cell / widest, 10.5))
        for column, screw in enumerate(order[self._write_lock.start : self._write_lock.stop]):
            self._write(self._left + (column + 0.5) * self._cell, row, str(screw), size)

    def _write(self, x: float, row: int, text: str, size: float) -> None:
        middle = self.height - (row + 0.5) * self._layout.cell
        draw_text(self.canv, x, middle - 0.36 * size, text, size, bold=True, align="centre")
