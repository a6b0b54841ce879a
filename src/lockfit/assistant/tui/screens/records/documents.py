"""The signed documents of one job or batch: open, issue, countersign, void."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from lockfit.assistant.tui.base.form import Answers, Question
from lockfit.assistant.tui.base.lists import ListPage
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.tui.screens.records.countersigning import countersign
from lockfit.assistant.tui.screens.records.signing import show_document, sign_and_show, with_key
from lockfit.assistant.use_cases.documents.issued import Document, documents_of, status_label, twins_of, void_document
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.documents.issuing import Draft
    from lockfit.reports.signing.keys import Key


def document_rows(workspace: Workspace, subject: str) -> list[Cells]:
    return [_cells(workspace, document) for document in documents_of(workspace, subject)]


class DocumentList(ListPage[Document]):
    heading = Text("record.documents")
    help = Text("help.documents")
    empty = Text("record.no_documents")
    searchable = False
    columns = (Column(Text("document.number"), 21), Column(Text("record.kind")), Column(Text("ui.column.status"), 24))

    def __init__(
        self,
        subject: str,
        draft: Callable[[Workspace], "Draft"],
        go_on: Callable[[Page], Awaitable[bool]] | None = None,
    ) -> None:
        """`go_on` is asked before anything is signed."""
        super().__init__()
        self._subject, self._draft, self._go_on = subject, draft, go_on

    def items(self) -> Sequence[Document]:
        return documents_of(self.workspace, self._subject)[::-1]

    def cells(self, document: Document) -> Cells:
        return _cells(self.workspace, document)

    async def pick(self, document: Document) -> None:
        await show_document(self, document)

    def actions(self) -> list[Action]:
        return [
            *super().actions(),
            Action("1", Text("record.issue"), self._issue),
            self.on_item("2", Text("record.countersign"), partial(countersign, self)),
            self.on_item("3", Text("record.void"), self._void),
        ]

    async def _issue(self) -> None:
        if self._go_on is None or await self._go_on(self):
            await sign_and_show(self, self._subject, self._draft)

    async def _void(self, document: Document) -> None:
        def void(workspace: Workspace, _: "Key", answers: Answers) -> None:
            void_document(workspace, document.number, answers["reason"])

        reason = Question("reason", Text("job.reason"), required=True)
        intro = [Text("record.void_intro", number=document.number)]
        if twins := twins_of(self.workspace, document):
            intro.append(Text("conflict.twins_too", numbers=[twin.number for twin in twins]))
        await with_key(self, Text("record.void"), void, [reason], intro)


def _cells(workspace: Workspace, document: Document) -> Cells:
    return document.number, Text(f"document.kind.{document.kind}"), status_label(workspace, document)
