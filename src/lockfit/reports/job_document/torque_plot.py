"""What a digital wrench measured: a small plot for each pass, with its lowest, highest and mean."""

from collections.abc import Iterator

from reportlab.platypus import Flowable

from lockfit.procedures.job.entry_kinds import Pull
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.measured_rounds import MeasuredRound, measured_rounds
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import show_number
from lockfit.reports.issue import Issue
from lockfit.reports.job_document.sections import section
from lockfit.reports.page.fonts import draw_text, text_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import DENSE, DENSE_STRONG, RULE_GREY, SHADE_GREY, THIN_RULE
from lockfit.reports.page.tables import Cell

_MOST_IN_A_ROW = 4
_HEIGHT, _BOTTOM, _TOP = 42, 11, 1
_LARGEST_MARK = 1.4
_REACH = 1.6
"""The scale runs to this many tolerances either side of the target, so that one wild pull cannot flatten the rest."""


def torque_plots(state: JobState, issue: Issue) -> Iterator[Flowable]:
    """Of a pass with several rounds, the last that was measured. The log has the figures of all."""
    words, rounds = issue.words, measured_rounds(state)
    if not (last := list({item.step.id: item for item in rounds}.values())):
        return
    cells: list[Cell] = [
        [Paragraph(words, item.title, DENSE_STRONG), TorquePlot(item), *filter(None, [item.spread()])] for item in last
    ]
    across = max(2, min(len(cells), _MOST_IN_A_ROW))
    cells += [None] * (-len(cells) % across)
    tools = list(dict.fromkeys(tool for item in rounds for tool in item.tools))
    settings = state.plan.settings
    whose = "site" if "torque_tolerance_percent" in settings.site_has_set else "default"
    heading = Text(f"measured.heading.{whose}", tools=tools, percent=settings.torque_tolerance_percent)
    rows = [cells[at : at + across] for at in range(0, len(cells), across)]
    plots = section(words, [heading], rows, [1] * across)
    legend = Paragraph(words, Text("measured.legend"), DENSE)
    plots.spaceAfter, legend.spaceAfter = 1, plots.spaceAfter
    yield from (plots, legend)


class TorquePlot(Flowable):
    """Each screw's torque against the limits, in black and grey, which a photocopy keeps."""

    def __init__(self, measured: MeasuredRound) -> None:
        super().__init__()
        self._measured = measured
        self._low, self._high = map(float, measured.band)
        self._target = (self._low + self._high) / 2
        self._reach = _REACH * max(self._high - self._target, 1e-6)
        self._limits = {torque: show_number(torque) for torque in measured.band.shown}
        self._left = 3 + max(text_width(limit, DENSE.size) for limit in self._limits.values())

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, _HEIGHT
        return aW, _HEIGHT

    def draw(self) -> None:
        self._draw_scales()
        self.canv.setStrokeGray(0)
        self.canv.setLineWidth(0.4)
        for pull in self._measured.superseded:
            self._draw_mark(pull, solid=False)
        for pull in self._measured.final:
            self._draw_mark(pull, solid=True)

    def _draw_scales(self) -> None:
        canvas, screws = self.canv, self._measured.screws
        canvas.setFillGray(SHADE_GREY)
        bottom, top = self._y(self._low), self._y(self._high)
        canvas.rect(self._left, bottom, self.width - self._left, top - bottom, stroke=0, fill=1)
        canvas.setStrokeGray(RULE_GREY)
        canvas.setLineWidth(THIN_RULE)
        canvas.lines([(self._left, y, self.width, y) for y in (bottom, self._y(self._target), top)])
        for torque, limit in self._limits.items():
            draw_text(canvas, self._left - 3, self._y(torque) - 0.36 * DENSE.size, limit, DENSE.size, align="right")
        for screw in dict.fromkeys((screws[0], screws[(len(screws) - 1) // 2], screws[-1])):
            draw_text(canvas, self._x(screw), 2, str(screw), DENSE.size, align="centre", grey=0.25)

    def _draw_mark(self, pull: Pull, *, solid: bool) -> None:
        canvas, torque = self.canv, pull.measurement.value
        x, y = self._x(pull.screw), self._y(torque)
        canvas.setFillGray(0 if solid else 1)
        if abs(torque - self._target) <= self._reach:
            crowded = solid and self._low <= torque <= self._high and len(self._measured.screws) > 30
            canvas.circle(x, y, _LARGEST_MARK / 2 if crowded else _LARGEST_MARK, fill=1)
            return
        point = 1.4 * _LARGEST_MARK * (1 if torque > self._target else -1)
        triangle = canvas.beginPath()
        triangle.moveTo(x, y + point)
        triangle.lineTo(x - point, y - point)
        triangle.lineTo(x + point, y - point)
        triangle.close()
        canvas.drawPath(triangle, fill=1)

    def _x(self, screw: int) -> float:
        screws = self._measured.screws
        return self._left + (self.width - self._left) * (screws.index(screw) + 0.5) / len(screws)

    def _y(self, torque: float) -> float:
        share = max(-1, min(1, (torque - self._target) / self._reach))
        return _BOTTOM + (_HEIGHT - _BOTTOM - _TOP) * (share + 1) / 2
