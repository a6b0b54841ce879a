"""Opens the record that a scanned QR code names."""

from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import Notice
from lockfit.assistant.tui.destinations import destination
from lockfit.assistant.tui.jobs.record import RecordPage, open_job
from lockfit.assistant.use_cases.documents.issued import get_document
from lockfit.assistant.use_cases.jobs.specified import joints_tagged
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.reports import qr

_LINKS = {
    "joint": "joints.register:open_joint",
    "unit": "inspection.batches:open_unit",
    "part": "parts.catalogue:open_part",
}


async def open_scanned(page: Page, text: str) -> None:
    """Through another keyboard layout a code may have several meanings. The first that names a record is opened."""
    refusals = []
    for code in qr.meanings(text):
        try:
            return await _open(page, text, code)
        except LockfitError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def take_tag(page: Page, line: str) -> bool:
    """Opens the joint, or the list of joints, that bears a scanned tag of the plant's. False if none does."""
    tagged = joints_tagged(page.workspace, line.strip())
    if tagged[1:]:
        page.perform(lambda: destination("joints.register:show_joints")(page, line.strip()))
    elif tagged:
        page.perform(lambda: destination(_LINKS["joint"])(page, tagged[0].id))
    return bool(tagged)


async def _open(page: Page, text: str, code: qr.DocumentCode | qr.Link) -> None:
    if isinstance(code, qr.DocumentCode):
        await _open_document(page, text, code.number)
    elif code.kind == "job":
        await open_job(page, code.identifier)
    else:
        await destination(_LINKS[code.kind])(page, code.identifier)


async def _open_document(page: Page, text: str, number: str) -> None:
    from lockfit.assistant.use_cases.documents.verifying import verdict_claims, verdict_word, verify

    verdict = await page.in_background(lambda workspace: verify(workspace.folder, text))
    word = verdict_word(verdict)
    notices = [Text("job.named", name=number, value=word), *verdict.problems]
    document = get_document(page.workspace, number)
    if document is None:
        claims = verdict_claims(verdict)
        await page.open(Notice(Text("record.scanned"), [*notices, *claims, *verdict.remarks]))
    elif page.workspace.jobs.get(document.subject):
        await page.open(RecordPage(document.subject, *notices))
    else:
        await destination("inspection.batches:open_batch")(page, document.subject, *notices)
