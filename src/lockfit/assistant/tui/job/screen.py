"""One screen for every procedure: it shows the panel that the job's current step calls for."""

from collections.abc import Awaitable, Callable

from textual import events
from textual.app import ComposeResult

from lockfit.assistant.language import say
from lockfit.assistant.tui.base.form import Form, reason_form
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.job import forms, steps, stops, tightening
from lockfit.assistant.tui.job.ending import EndedPanel, ReviewPanel
from lockfit.assistant.tui.job.panel import CONFIRM_KEYS, Panel, StepPanel
from lockfit.assistant.tui.screens.jobs import job_values
from lockfit.assistant.tui.screens.records.signing import draft_of_job, show_document, sign_and_show
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.records.documents import standing_document
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.job_wording import described_entries, job_heading
from lockfit.procedures.job.step_wording import step_basis, step_title
from lockfit.procedures.messages import Text

_BY_PHASE: dict[str, type[StepPanel]] = {
    "decide": stops.DecidePanel,
    "mismatch": stops.MismatchPanel,
    "set_wrench": tightening.SetWrenchPanel,
    "screws": tightening.ScrewsPanel,
    "ask_again": tightening.AskAgainPanel,
}
_BY_KIND: dict[str, type[StepPanel]] = {
    "acknowledge": steps.AcknowledgePanel,
    "choose": steps.ChoosePanel,
    "measure": steps.MeasurePanel,
    "wait": steps.WaitPanel,
}


class JobScreen(Page):
    def __init__(self, job: Job) -> None:
        super().__init__()
        self.job, self.job_in_hand = job, job.id
        self.typed: dict[str, str] = {}
        """Readings not yet recorded, kept through a change of language or a failed write."""
        self._retrying = False
        self._recheck_wrench = job.wrench_may_have_changed
        self._shown: tuple[object, ...] = ()

    def compose(self) -> ComposeResult:
        self.heading = job_heading(self.job.state)
        self._choose_panel()
        return super().compose()

    def body(self) -> ComposeResult:
        yield Words(self._title(), id="step-title")
        yield self.panel

    def tick(self) -> None:
        if self.panel.is_mounted and self.panel.children:
            self.panel.update()

    def buttons(self) -> list[Action]:
        return self.panel.answers()

    def actions(self) -> list[Action]:
        take_back = Action(
            "f5" if self.panel.takes_typing else "backspace f5", Text("guide.take_back"), self._take_back, True
        )
        note, stop = Action("f4", Text("job.note"), self._note), Action("f8", Text("guide.stop"), self._stop)
        if self.job.state.ended:
            return [note] if self.job.state.plan.inspects else [take_back, note]
        has_sheet = not (self.job.state.paper or self.job.state.plan.inspects)
        paper = [Action("f9", Text("guide.from_paper"), self._from_paper)] if has_sheet else []
        return [*self.panel.extra_actions(), take_back, note, stop, *paper]

    def back(self) -> Action:
        return Action("escape", Text("guide.pause"), self.close)

    def on_key(self, event: events.Key) -> None:
        if isinstance(self.panel, tightening.SetWrenchPanel) and event.key in CONFIRM_KEYS.split():
            self.refuse(LockfitError("guide.set_wrench_first"))
        elif event.key in CONFIRM_KEYS.split() and not self.panel.takes_typing and self._wants_a_number():
            self.tell(Text("guide.press_a_number"))
        elif event.key in ("up", "down"):
            for text in self.query(".text"):
                text.scroll_relative(y=-1 if event.key == "up" else 1, animate=False)

    def advance(self, act: Callable[[], object]) -> Awaitable[None] | None:
        """Records first. The screen moves on only if that worked."""
        try:
            act()
        except LockfitError as error:
            return self._follow_after(error)
        self._retrying, self._recheck_wrench, self.typed = False, False, {}
        return self._follow()

    async def try_again(self) -> None:
        self._retrying = True
        await self.redraw()

    async def deviate(self) -> None:
        await self._ask(forms.deviation_form(self.job))

    async def change_wrench(self) -> None:
        await self._ask(forms.wrench_form(self.job))

    async def reject(self) -> None:
        await self._ask(reason_form(self._reject_label(), self.job.reject))

    async def abandon(self) -> None:
        await self._ask(reason_form(Text("guide.abandon"), self.job.abandon))

    async def change_part(self) -> None:
        await job_values.change_part(self, self.job)
        await self.redraw()

    async def enter_values(self) -> None:
        await job_values.enter_makers_values(self, self.job)
        await self.redraw()

    async def finish(self) -> None:
        self.job.finish()
        await self.redraw()
        if self.job.state.plan.procedure != "inspection":
            await self.document()

    async def document(self) -> None:
        if document := standing_document(self.workspace, self.job.id):
            await show_document(self, document)
        else:
            await sign_and_show(self, self.job.id, draft_of_job(self.job.id))

    async def _take_back(self) -> None:
        last = self.job.state.last_action
        if last is None:
            raise LockfitError("job.nothing_to_take_back")
        what = described_entries(self.job.state)[last.seq][1]
        if self.job.taking_back_needs_reason:
            await self._ask(reason_form(Text("guide.take_back"), self.job.take_back, what))
            return
        torque = self._torque()
        self.job.take_back()
        self._retrying = False
        self._recheck_wrench |= None not in (torque, self._torque()) and torque != self._torque()
        await self.redraw()
        self.tell(Text("guide.taken_back", what=what))

    async def _note(self) -> None:
        if await self.open(forms.note_form(self.job)):
            self.tell(Text("guide.noted"))

    async def _from_paper(self) -> None:
        await self._ask(forms.paper_form(self.job))

    async def _stop(self) -> None:
        ways = [(Text("guide.abandon"), self.abandon)]
        if self.job.state.current:
            ways.append((self._reject_label(), self.reject))
        picked = await choose(self, Text("guide.stop"), [label for label, _ in ways], Text("guide.stop_intro"))
        if picked is not None:
            await ways[picked][1]()

    def _torque(self) -> float | None:
        progress = self.job.state.current
        return progress.step.torque.number if progress and progress.step.torque else None

    def _wants_a_number(self) -> bool:
        return all(action.keys.isdigit() for action in self.buttons())

    def _reject_label(self) -> Text:
        return Text("guide.record_failed" if self.job.state.plan.inspects else "guide.end_not_conforming")

    async def _ask(self, form: Form) -> None:
        if await self.open(form):
            self._retrying, self.typed = False, {}
        await self.redraw()

    def _follow(self) -> Awaitable[None] | None:
        """From screw to screw only the dials change, which keeps a key press quick."""
        if self._position() != self._shown:
            return self._swap_panel()
        self.panel.update()
        return None

    async def _swap_panel(self) -> None:
        async with self.batch():
            old = self.panel
            self._choose_panel()
            await old.remove()
            await self.query_one("#body").mount(self.panel)
            self.query_one("#step-title", Words).show(self._title())
            self.refresh_keys()

    def _choose_panel(self) -> None:
        self.panel, self._shown = self._new_panel(), self._position()
        self.help = Text("help.job_step", step=self.panel.help, job=Text("help.job"))

    async def _follow_after(self, error: LockfitError) -> None:
        if pending := self._follow():
            await pending
        raise error

    def _position(self) -> tuple[object, ...]:
        state, progress = self.job.state, self.job.state.current
        if progress is None:
            return (state.outcome,)
        return progress.step.id, progress.phase, len(progress.answers), self._retrying, self._recheck_wrench

    def _new_panel(self) -> Panel:
        progress = self.job.state.current
        if progress is None:
            return EndedPanel(self) if self.job.state.ended else ReviewPanel(self)
        if self._recheck_wrench and progress.phase == "screws":
            return tightening.SetWrenchPanel(self, progress)
        if progress.phase in _BY_PHASE and not (self._retrying and progress.phase == "decide"):
            return _BY_PHASE[progress.phase](self, progress)
        return (stops.DangerPanel if progress.step.danger else _BY_KIND[progress.step.kind])(self, progress)

    def _title(self) -> str:
        state = self.job.state
        if state.current is None:
            return say(Text("guide.ended" if state.ended else "guide.all_done"))
        step = state.current.step
        parts = (f"{len(state.progress)}/{state.step_count}", step_title(step), step_basis(step))
        return "  ·  ".join(say(part) for part in parts if part)
