"""An inspector's countersignature, and the list of what awaits one. The inspector need not be at the laptop."""

from collections.abc import Sequence

from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import ListPage
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.tui.screens.destinations import destination
from lockfit.assistant.tui.screens.records.signing import show_document
from lockfit.assistant.use_cases.documents.issued import (
    Document,
    awaiting_countersignature,
    countersigners,
    subject_label,
)
from lockfit.assistant.use_cases.keys.people import expiry_warning
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.wording.job import outcome_label, short_outcome_label
from lockfit.procedures.messages import Text


async def show_awaiting(page: Page) -> None:
    await page.open(Awaiting())


class Awaiting(ListPage[Document]):
    heading = Text("signing.awaiting")
    help = Text("signing.help.awaiting")
    empty = Text("signing.none_awaiting")
    searchable = False
    pick_label = Text("record.countersign")
    columns = (
        Column(Text("document.number"), 21),
        Column(Text("ui.column.joint")),
        Column(Text("document.verdict.outcome"), 15),
        Column(Text("document.signed_by"), 12),
    )

    def items(self) -> Sequence[Document]:
        return awaiting_countersignature(self.workspace)

    def cells(self, document: Document) -> Cells:
        outcome = document.issued.value["outcome"]
        short = short_outcome_label(outcome)
        return document.number, subject_label(self.workspace, document), short, document.issued.by

    async def pick(self, document: Document) -> None:
        await countersign(self, document)

    def actions(self) -> list[Action]:
        return [
            *super().actions(),
            self.on_item("1", Text("signing.read_pdf"), lambda document: show_document(self, document)),
            self.on_item("2", Text("signing.read_record"), self._open_record),
        ]

    async def _open_record(self, document: Document) -> None:
        is_job = self.workspace.jobs.get(document.subject)
        await destination("records.record:open_job" if is_job else "inspection.batches:open_batch")(
            self, document.subject
        )


async def countersign(page: Page, document: Document) -> None:
    inspectors = {person.id: person for person in countersigners(page.workspace, document)}

    def sign(workspace: Workspace, answers: Answers) -> Document:
        from lockfit.assistant.use_cases.documents.issuing import countersign_document
        from lockfit.assistant.use_cases.keys.identity import signing_key

        key = signing_key(workspace, answers["passphrase"], inspectors[answers["inspector"]])
        return countersign_document(workspace, document.number, key)

    names = {person.id: person.name for person in inspectors.values()}
    summary = Text(
        "signing.summary",
        number=document.number,
        place=subject_label(page.workspace, document),
        outcome=outcome_label(document.issued.value["outcome"]),
        by=document.issued.by,
    )
    form: Form = Form(
        Text("record.countersign"),
        [
            Question("inspector", Text("identity.roles.inspector"), choices=names, hint=Text("ui.arrows")),
            Question("passphrase", Text("identity.passphrase"), required=True, secret=True),
        ],
        lambda answers: form.in_background(lambda workspace: sign(workspace, answers)),
        intro=[summary, *filter(None, (expiry_warning(page.workspace, person) for person in inspectors.values()))],
        button=Text("ui.sign.button"),
        focus="passphrase" if len(inspectors) == 1 else "inspector",
        help=Text("signing.help.awaiting"),
    )
    if signed := await page.open(form):
        await show_document(page, signed)
