"""What a linked wrench or gauge does on the job screen."""

from collections import deque
from collections.abc import Awaitable, Callable
from functools import partial

from textual.message_pump import MessagePump

from lockfit.assistant.laptop.language import say
from lockfit.assistant.links.connection import Status
from lockfit.assistant.logbook.inbox import Received
from lockfit.assistant.tui.base.form import TextInput
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.job.assigning import AssignPanel
from lockfit.assistant.tui.job.linked_tools import LinkedTools
from lockfit.assistant.tui.job.page import JobPage
from lockfit.assistant.use_cases.jobs.linked_tools import Intake, News, Outcome, measurement_of, store, typed_by
from lockfit.assistant.use_cases.jobs.simulated_wrench import simulated_pull
from lockfit.assistant.use_cases.tools.links import status_line
from lockfit.procedures.job.steps import fields_of
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import exact

_RETRY_SECONDS = 0.02
_ALARM_SECONDS = (0.25, 0.5)
"""A good screw rings once, and anything else three times, for a fitter who is not looking."""


class Instruments:
    def __init__(self, page: JobPage, follow: Callable[[], Awaitable[None] | None]) -> None:
        """`follow` brings the screen into line with the job."""
        self._page, self._job, self._follow = page, page.job, follow
        self._intake, self.links = Intake(page.job), LinkedTools(page, self._hear)
        self._batches: deque[list[Received]] = deque()
        self._is_simulating = False

    @property
    def questions(self) -> int:
        """How many results a person is to assign now. They wait behind whatever is more urgent."""
        job, waiting = self._job, len(self._intake.waiting)
        if waiting and job.phase == "set_wrench":
            return waiting if not job.progress.begun and self._intake.keyed_spot() else 0
        is_calm = job.phase in ("answer", "review") and not job.state.hazard
        return waiting if job.phase in ("screws", "ask_again") or is_calm else 0

    def assign_panel(self) -> AssignPanel:
        return AssignPanel(self._page, self._intake)

    def actions(self) -> list[Action]:
        if self.links.can_be_asked and self._job.phase != "warn":
            return [Action("f6", Text("instrument.ask"), self.links.ask)]
        if self._job.state.mode == "practice" and self._job.phase == "screws" and self.links.band:
            return [Action("s", Text("instrument.simulate"), self._simulate, guarded=True)]
        return []

    def status_line(self) -> Words:
        return self._filled(Words(id="link"))

    def show_status(self) -> None:
        if line := self._page.query_one_optional("#link", Words):
            self._filled(line)

    def take_typed(self, line: str) -> bool:
        """A gauge's line goes to the step that asks for it. At any other time the line is the wrench's."""
        links = self.links.gauges or [link for link in (self.links.wrench,) if link]
        if found := typed_by(self._job, links, line):
            stored = store(self._job.workspace, self._job.id, found[0], [found[1]])
            self._page.call_later(self._hear_after, [*self._page.text_fields(), self._page.app], stored)
        return found is not None

    def _filled(self, line: Words) -> Words:
        statuses = [(link.tool, self.links.status(link)) for link in self.links.in_use]
        is_down = any(status and status.cause for _, status in statuses)
        parts = [status_line(tool, status) for tool, status in statuses]
        if is_down:
            parts.append(Text("instrument.go_on_by_key"))
        elif (parts or self._is_simulating) and (band := self.links.band):
            parts.append(Text("instrument.accepts", band=str(band)))
        line.show(" ".join(map(say, parts)))
        line.set_class(is_down, "alert")
        line.display = bool(parts)
        return line

    def _hear_after(self, queues: list[MessagePump], stored: list[Received]) -> None:
        """The keyboard takes a typed line out of the fields again, and puts the cursor back. That must come first."""
        if not queues:
            self._page.call_later(self._hear, stored)
        elif not queues[0].call_later(self._hear_after, queues[1:], stored):
            self._hear_after(queues[1:], stored)

    def _hear(self, news: News) -> None:
        if isinstance(news, Status):
            was_down = any(line.has_class("alert") for line in self._page.query("#link"))
            self.show_status()
            if news.cause and self.links.in_use and not was_down:
                self._sound(good=False)
        elif isinstance(news, Text):
            self._report(Outcome(news))
        elif news:
            self._batches.append(news)
            self._take_batches()

    def _take_batches(self) -> None:
        page = self._page
        while self._batches:
            if page.is_active and page.is_busy:
                page.set_timer(_RETRY_SECONDS, self._take_batches)
                return
            batch = self._batches.popleft()
            if not any(tool.id == batch[0].tool and tool.kind == "wrench" for tool in self._job.state.tools):
                self._take_gauge_readings(batch)
            elif page.is_active:
                page.perform(partial(self._take_pulls, batch))
            else:
                self._report(self._intake.receive(batch, watched=False))

    def _simulate(self) -> Awaitable[None] | None:
        self._is_simulating = True
        self.show_status()
        return self._take_pulls([simulated_pull(self._job)])

    def _take_pulls(self, batch: list[Received]) -> Awaitable[None] | None:
        outcome = self._intake.receive(batch)
        swap = self._follow()
        # The dials show a good screw, and a panel of its own shows a finding or a question.
        is_shown = (outcome.is_good and not swap) or (swap and (self.questions or self._job.phase == "decide"))
        self._sound(good=outcome.is_good) if is_shown else self._report(outcome)
        return swap

    def _take_gauge_readings(self, batch: list[Received]) -> None:
        for item in batch:
            self._report(self._fill_in(item))
        self._intake.dismiss(batch)

    def _fill_in(self, item: Received) -> Outcome:
        """Into the box with the cursor, which then moves on. The technician still records the step."""
        reading, state = item.reading, self._job.state
        if reading.fault:
            return Outcome(reading.why_not())
        names = (
            {field.name for field in fields_of(state.current.step) if field.unit == reading.unit}
            if state.current
            else ()
        )
        boxes = [box for box in self._page.query(TextInput) if box.name in names]
        figure = f"{exact(reading.value).normalize():f}"
        if not (boxes and self._page.is_active):
            return Outcome(Text("instrument.not_asked_for", reading=f"{figure} {reading.unit}"))
        place = next((index for index, box in enumerate(boxes) if box.has_focus), 0)
        boxes[place].value = figure
        if item.tool:
            self._job.sources[self._job.step_id, str(boxes[place].name)] = measurement_of(item)
        self._page.set_focus(boxes[min(place + 1, len(boxes) - 1)])
        return Outcome(Text("instrument.filled_in", reading=f"{figure} {reading.unit}"), is_good=True)

    def _report(self, outcome: Outcome) -> None:
        self._page.lockfit.pages[-1].tell(outcome.text, error=not outcome.is_good)
        self._sound(good=outcome.is_good)

    def _sound(self, *, good: bool) -> None:
        self._page.app.bell()
        for delay in () if good else _ALARM_SECONDS:
            self._page.set_timer(delay, self._page.app.bell)
