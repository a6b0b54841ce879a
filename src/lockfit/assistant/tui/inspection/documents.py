"""A batch's report, certificates and cards. ReportLab is loaded in the background, on first use."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, cast

from lockfit.assistant.tui.base.form import Answers, Question
from lockfit.assistant.tui.base.lists import Menu, choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.documents.issued import DocumentList
from lockfit.assistant.tui.documents.signing import DOCUMENT_LANGUAGES, with_key
from lockfit.assistant.tui.printing.labels import print_unit_labels
from lockfit.assistant.use_cases.documents.issued import document_language
from lockfit.assistant.use_cases.inspection.certifying import certifying_warnings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.batch import BatchState
from lockfit.procedures.inspection.wording import cited
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from pathlib import Path

    from lockfit.assistant.use_cases.documents.issuing import Draft
    from lockfit.reports.signing.keys import Key


def documents_menu(heading: Text | str, state: BatchState) -> Menu:
    choices = [
        (Text("document.kind.inspection_report"), partial(_reports, batch_id=state.batch.id)),
        (Text("batch.ui.all_certificates"), partial(_certificates, state=state)),
        (Text("batch.ui.all_labels"), partial(print_unit_labels, state=state, serials=state.batch.serials)),
        (Text("batch.ui.all_cards"), partial(print_cards, batch_id=state.batch.id)),
    ]
    intro = cited(state.batch.part, Text("batch.only_inspected"), "6.1.2")
    return Menu(heading, choices, [intro], Text("batch.help.documents"))


async def wants_to_certify(page: Page, state: BatchState) -> bool:
    """Asks only if there is something to warn of."""
    warnings = certifying_warnings(page.workspace, state)
    labels = [Text("batch.ui.certify_not"), Text("batch.ui.certify_anyway")]
    return not warnings or await choose(page, Text("batch.ui.before_certifying"), labels, *warnings) == 1


async def print_cards(page: Page, batch_id: str, serials: Sequence[str] = ()) -> None:
    def write(workspace: Workspace) -> tuple["Path", list[str], list[Text]]:
        from lockfit.assistant.use_cases.documents.batch_documents import write_cards

        return write_cards(workspace, batch_id, serials, progress=page.progress)

    path, printed, left_out = await page.in_background(write)
    await page.open(SavedFile(Text("labels.cards"), path, Text("batch.ui.cards_made", count=len(printed)), *left_out))


async def _reports(page: Page, batch_id: str) -> None:
    def draft(workspace: Workspace) -> "Draft":
        from lockfit.assistant.use_cases.documents.batch_documents import report_draft

        return report_draft(workspace, batch_id)

    await page.open(DocumentList(batch_id, draft))


async def _certificates(page: Page, state: BatchState) -> None:
    def issue(workspace: Workspace, key: "Key", answers: Answers) -> list[tuple[str, str, "Path"]]:
        from lockfit.assistant.use_cases.documents.batch_documents import conformity_drafts, issue_certificates

        drafts, in_front = conformity_drafts(workspace, state.batch.id), cast(Page, page.app.screen)
        return issue_certificates(workspace, drafts, key, lang=answers["lang"], progress=in_front.progress)

    if not state.units("passed"):
        raise LockfitError("batch.none_passed")
    if not await wants_to_certify(page, state):
        return
    heading, language = Text("batch.ui.all_certificates"), document_language(page.workspace)
    question = Question("lang", Text("ui.sign.language"), language, choices=DOCUMENT_LANGUAGES)
    if issued := await with_key(page, heading, issue, [question]):
        from lockfit.assistant.use_cases.documents.batch_documents import awaiting_notice

        lines = [Text("batch.ui.certificates_made", count=len(issued)), *awaiting_notice(page.workspace, issued)]
        await page.open(SavedFile(heading, issued[0][2].parent, *lines))
