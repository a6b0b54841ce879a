"""One job's record, its documents, and what can still be done with it."""

from textual.app import ComposeResult

from lockfit.assistant.tui.base.form import Answers, Form, Question, reason_form
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading import ReadingPage, grid, section
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.job.screen import JobScreen
from lockfit.assistant.tui.screens.destinations import destination
from lockfit.assistant.tui.screens.records.documents import DocumentList, document_rows
from lockfit.assistant.tui.screens.records.signing import draft_of_job
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.revising import correct_details
from lockfit.procedures import times
from lockfit.procedures.job import job_wording, step_wording
from lockfit.procedures.job.state import ACCEPTED, JobState
from lockfit.procedures.messages import Text


async def open_job(page: Page, job_id: str) -> None:
    """An open job is resumed; any other shows its record."""
    job = Job(page.workspace, job_id)
    await page.open(RecordPage(job_id) if job.state.ended or job.other_branches else JobScreen(job))


async def open_job_screen(page: Page, job_id: str) -> None:
    await page.open(JobScreen(Job(page.workspace, job_id)))


class RecordPage(ReadingPage):
    help = Text("help.record")

    def __init__(self, job_id: str, *notices: Text) -> None:
        super().__init__()
        self.job = Job(self.workspace, job_id)
        self._notices = notices

    def compose(self) -> ComposeResult:
        self.heading = job_wording.job_heading(self.job.state)
        self.help = Text("record.conflict_help" if self.job.other_branches else "help.record")
        return super().compose()

    def content(self) -> ComposeResult:
        state, second_unit = self.job.state, self.workspace.preferences.second_torque_unit
        yield from (Words(notice, classes="intro strong") for notice in self._notices)
        if self.job.other_branches:
            yield from self._conflict()
            return
        fine = state.outcome in (*ACCEPTED, "open")
        yield Words(
            job_wording.outcome_label(state.outcome, state.plan.procedure),
            classes="intro strong" if fine else "intro alert",
        )
        if held := job_wording.full_load_notice(state, self.workspace.clock.now()):
            yield Words(held, classes="intro alert")
        if state.paper:
            yield Words(Text("job.on_paper", **state.paper), classes="intro")
        yield grid([*job_wording.joint_facts(state), *job_wording.job_facts(state)])
        if documents := document_rows(self.workspace, state.id):
            yield section(Text("record.documents"))
            yield grid(documents)
        yield section(Text("document.steps"))
        results = ((item.step, step_wording.step_result(item, second_unit)) for item in state.progress.values())
        yield grid(
            [
                (step_wording.step_title(step) if n == 0 else "", line)
                for step, lines in results
                for n, line in enumerate(lines)
            ]
        )
        if remarks := job_wording.remarks(state):
            yield section(Text("document.remarks"))
            for entry, text in remarks:
                yield Words(f"{times.moment(entry.local_time)}  {entry.by}", classes="strong")
                yield Words(text)
                if entry.kind == "note":
                    yield Words(entry.data["text"])

    def actions(self) -> list[Action]:
        if self.job.other_branches:
            return [Action("1", Text("record.settle"), self._settle)]
        state = self.job.state
        actions = [
            Action("1", Text("record.documents"), self._documents),
            Action("2", Text("record.reopen" if state.ended else "ui.home.resume"), self._resume),
            Action("3", Text("record.amend"), self._amend),
            Action("4", Text("record.entries"), lambda: self.open(EntriesPage(state))),
        ]
        if state.plan.procedure in ("installation", "removal"):
            actions.append(
                Action("5", Text("record.sheet"), lambda: destination("printing.sheets:sheet_for_job")(self, state.id))
            )
        return actions

    def _conflict(self) -> ComposeResult:
        yield Words(Text("record.conflict"), classes="intro alert")
        branches = [self.job.state, *self.job.other_branches]
        for number, branch in enumerate(branches, 1):
            yield section(_branch_label(number, branch))
            described = job_wording.described_entries(branch)
            own = [(entry, text) for entry, text in described if not all(entry in b.entries for b in branches)]
            yield grid([(f"{entry.local_time:%m-%d %H:%M}", entry.by, text) for entry, text in own])

    async def _settle(self) -> None:
        branches = [self.job.state, *self.job.other_branches]
        labels = [_branch_label(number, branch) for number, branch in enumerate(branches, 1)]
        picked = await choose(self, Text("record.settle"), labels, Text("record.settle_intro"), help=self.help)
        if picked is not None:
            head = branches[picked].head.hash
            await self._after(reason_form(Text("record.settle"), lambda why: self.job.resolve_conflict(head, why)))

    async def _documents(self) -> None:
        await self._after(DocumentList(self.job.id, draft_of_job(self.job.id)))

    async def _resume(self) -> None:
        await self._after(JobScreen(self.job))

    async def _amend(self) -> None:
        def submit(answers: Answers) -> None:
            reason = answers.pop("reason")
            correct_details(self.job, answers, reason)

        joint = self.job.state.joint
        # An inspected unit's serial was fixed by the draw.
        names = ("machine", "position", "work_order", "serial") if "machine" in joint else ("work_order",)
        questions = [Question(name, Text(f"job.joint.{name}"), joint.get(name, "")) for name in names]
        questions.append(Question("reason", Text("job.reason"), required=True))
        await self._after(Form(Text("record.amend"), questions, submit, intro=[Text("record.amend_intro")]))

    async def _after(self, page: Page) -> None:
        await self.open(page)
        self.job.reload()
        await self.redraw()


class EntriesPage(ReadingPage):
    heading = Text("record.entries")
    help = Text("help.entries")

    def __init__(self, state: JobState) -> None:
        super().__init__()
        self._state = state

    def content(self) -> ComposeResult:
        described = job_wording.described_entries(self._state)
        yield grid(
            [(str(entry.seq), f"{entry.local_time:%m-%d %H:%M:%S}", entry.by, text) for entry, text in described]
        )


def _branch_label(number: int, branch: JobState) -> Text:
    head, outcome = branch.head, job_wording.outcome_label(branch.outcome)
    return Text("record.branch", number=number, by=head.by, time=times.moment(head.local_time), outcome=outcome)
