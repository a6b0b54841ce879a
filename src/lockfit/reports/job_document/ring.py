"""The ring of screws on a job's document."""

import cmath
import math
from dataclasses import replace
from typing import Literal, NamedTuple

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from lockfit.procedures.job.rework import is_rework
from lockfit.procedures.job.screws import rings, screw_states
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Tighten
from lockfit.procedures.job.wording.entries import screws_text
from lockfit.procedures.job.wording.steps import assembly_name
from lockfit.procedures.messages import Text
from lockfit.reports.page.fonts import draw_text, text_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import DENSE, DENSE_STRONG, SHADE_GREY
from lockfit.reports.page.wording import Wording
from lockfit.reports.sheet.ring import direction

# How each screw of a ring is marked in its picture.


class Screws(NamedTuple):
    size: int
    in_every_pass: frozenset[int]
    """Confirmed or measured in the last round of each, since the screw was last slack."""
    in_any_pass: frozenset[int]
    faulty: frozenset[int]
    """With a finding that was not put right."""
    put_right: frozenset[int]


def screws_by_ring(state: JobState) -> list[tuple[Tighten, Screws]]:
    """Each ring with its first pass. Jacking holes are a ring of their own, shown only if something was found there."""
    found = [(passes[0], _screws(state, passes)) for passes in rings(state.step_tracker).values()]
    return [(step, screws) for step, screws in found if not step.in_jacking_holes or screws.faulty or screws.put_right]


def _screws(state: JobState, passes: list[Tighten]) -> Screws:
    states = screw_states(state.step_tracker, passes)
    every = frozenset(screw for screw, found in states.items() if found.had_every_pass)
    some = frozenset(screw for screw, found in states.items() if found.was_turned)
    faulty = frozenset(screw for screw, found in states.items() if found.faults)
    of_ring = (screws for item in state.findings for step, screws in item.named.items() if step.ring == passes[0].ring)
    return Screws(len(states), every, some, faulty, frozenset[int]().union(*of_ring) - faulty)


# The ring as the job left it, with each screw marked by shape, so that a photocopy keeps the marks.

Mark = Literal["every", "some", "none", "faulty", "put_right"]
_OUTER, _INNER, _NUMBERS = 36.0, 25.0, 44.0
_HEIGHT, _LARGEST_HEAD, _KEY_INDENT, _KEY_MARK = 98, 3.3, 20, 2.7
_MOST_ALL_NUMBERED = 20


def ring_drawings(state: JobState, words: Wording) -> list[list[Flowable]]:
    """Each with its name and its key. Assemblies whose screws fared alike share one picture."""
    alike: dict[tuple[Screws, bool], list[Tighten]] = {}
    for step, screws in screws_by_ring(state):
        alike.setdefault((screws, step.in_jacking_holes), []).append(step)
    return [
        [
            *(Paragraph(words, name, replace(DENSE_STRONG, align="centre")) for name in _names(steps)),
            _Ring(screws, slit=state.step_tracker.has_slit, nut=steps[0].pattern == "nut"),
            *(_Key(words, mark, text) for mark, text in _legend(steps[0], screws)),
        ]
        for (screws, _), steps in alike.items()
    ]


def _names(steps: list[Tighten]) -> list[Text]:
    units = [assembly_name(step) for step in steps if step.unit]
    names = [Text("job.plain", text=units)] if units else []
    return names + [Text("document.ring.jacking")] * steps[0].in_jacking_holes


def _mark_of(screws: Screws, screw: int) -> Mark:
    if screw in screws.faulty:
        return "faulty"
    return "every" if screw in screws.in_every_pass else "some" if screw in screws.in_any_pass else "none"


def _legend(step: Tighten, screws: Screws) -> list[tuple[Mark, Text]]:
    marked: dict[Mark, list[int]] = {
        "faulty": [],
        "put_right": [*screws.put_right],
        "every": [],
        "some": [],
        "none": [],
    }
    for screw in range(1, screws.size + 1):
        marked[_mark_of(screws, screw)].append(screw)
    words = {"every": "every_own"} if is_rework(step.id) else {}  # only the new screws had the stages
    return [
        (mark, Text(f"document.ring.{words.get(mark, mark)}", screws=screws_text(step, numbers)))
        for mark, numbers in marked.items()
        if numbers
    ]


class _Ring(Flowable):
    def __init__(self, screws: Screws, *, slit: bool, nut: bool) -> None:
        super().__init__()
        self._screws, self._slit, self._nut = screws, slit, nut

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, _HEIGHT
        return self.width, self.height

    def draw(self) -> None:
        canvas, screws = self.canv, self._screws
        canvas.translate(self.width / 2, self.height / 2)
        self._draw_band()
        circle = (_OUTER + _INNER) / 2
        head = min(_LARGEST_HEAD, 0.8 * math.pi * circle / screws.size)
        for screw in range(1, screws.size + 1):
            at = 0 if self._nut else circle * direction(screw, screws.size)
            _draw_mark(canvas, _mark_of(screws, screw), at, head)
        for screw in sorted(screws.put_right) + sorted(screws.faulty):
            towards = direction(screw, screws.size)
            _draw_pointer(canvas, (_INNER - 1) * towards, 7 * towards, solid=screw in screws.faulty)
        if not self._nut:
            self._draw_numbers()

    def _draw_band(self) -> None:
        canvas = self.canv
        canvas.setLineWidth(0.7)
        for radius, grey in ((_OUTER, SHADE_GREY), (_INNER, 1)):
            canvas.setFillGray(grey)
            canvas.circle(0, 0, radius, fill=1)
        if self._slit:
            canvas.line(0, _INNER, 0, _OUTER)
        for turn in range(4 * self._nut):
            notch = cmath.rect(1, math.pi / 2 * turn)
            canvas.setLineWidth(6)
            canvas.line(*_xy((_OUTER - 5) * notch), *_xy(_OUTER * notch))

    def _draw_numbers(self) -> None:
        """Those with a finding first, then as many others as stand clear of them."""
        screws, size = self._screws, DENSE.size
        found = [*sorted(screws.faulty), *sorted(screws.put_right)]
        every = 1 if screws.size <= _MOST_ALL_NUMBERED else 5 * math.ceil(screws.size / 60)
        taken: list[tuple[complex, float]] = []
        for screw in dict.fromkeys([*found, 1, *range(every, screws.size + 1, every)]):
            towards, width = direction(screw, screws.size), text_width(str(screw), size, bold=True)
            at = _NUMBERS * towards + (width / 2 - 4.5) * towards.real - 1.5j * towards.imag
            if all(abs((at - by).real) > (width + w) / 2 + 2 or abs((at - by).imag) > size for by, w in taken):
                taken.append((at, width))
                bold = screw in found
                draw_text(
                    self.canv, at.real, at.imag - 0.36 * size, str(screw), size, bold, "centre", 0.25 * (not bold)
                )


class _Key(Flowable):
    """A mark, and what it means."""

    def __init__(self, words: Wording, mark: Mark, text: Text) -> None:
        super().__init__()
        self._mark, self._text = mark, Paragraph(words, text, DENSE_STRONG if mark == "faulty" else DENSE)

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._text.wrap(aW - _KEY_INDENT, aH)[1]
        return self.width, self.height

    def draw(self) -> None:
        at = complex(_KEY_INDENT - 6, self.height - DENSE.size + _KEY_MARK)
        self._text.drawOn(self.canv, _KEY_INDENT, 0)
        if self._mark != "put_right":
            _draw_mark(self.canv, self._mark, at, _KEY_MARK)
        if self._mark in ("faulty", "put_right"):
            solid = self._mark == "faulty"
            _draw_pointer(self.canv, at + (-4 if solid else 3), 6, solid=solid)


def _draw_mark(canvas: Canvas, mark: Mark, at: complex, radius: float) -> None:
    canvas.setLineWidth(min(0.6, radius / 3))
    canvas.setFillGray(0 if mark == "every" else 1)
    canvas.circle(at.real, at.imag, radius, stroke=mark != "faulty", fill=1)
    canvas.setFillGray(0)
    if mark == "some":
        canvas.wedge(*_xy(at - radius * (1 + 1j)), *_xy(at + radius * (1 + 1j)), 90, 180, stroke=0, fill=1)
    elif mark == "faulty":
        canvas.setLineWidth(radius / 2.5)
        canvas.lines([(*_xy(at - radius * arm), *_xy(at + radius * arm)) for arm in (0.85 + 0.85j, 0.85 - 0.85j)])


def _draw_pointer(canvas: Canvas, tip: complex, along: complex, *, solid: bool) -> None:
    path = canvas.beginPath()
    path.moveTo(*_xy(tip))
    for corner in (tip - along * (1 + 0.4j), tip - along * (1 - 0.4j)):
        path.lineTo(*_xy(corner))
    path.close()
    canvas.setLineWidth(0.6)
    canvas.setFillGray(0 if solid else 1)
    canvas.drawPath(path, fill=1)


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag
