"""Cards for the certificates of conformity that stand. A card is a print, and signs nothing anew."""

from collections.abc import Sequence
from pathlib import Path

from lockfit.assistant.laptop.files import write_file
from lockfit.assistant.use_cases.inspection.batches import batch_state, find_batch, find_serial
from lockfit.assistant.use_cases.inspection.certifying import type_warnings
from lockfit.assistant.use_cases.records.documents import document_language, document_status, documents_of
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.batch import BatchState
from lockfit.procedures.inspection.wording import form_warnings, some_of
from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text
from lockfit.reports.conformity import Card, draw_cards
from lockfit.reports.issue import with_role
from lockfit.reports.page.wording import Wording


def write_cards(
    workspace: Workspace,
    batch_id: str,
    typed_serials: Sequence[str] = (),
    path: Path | None = None,
    *,
    lang: str = "",
    progress: OnProgress = unwatched,
) -> tuple[Path, list[str], list[Text]]:
    """For the serials given, or else for every certified unit: the file, its serials, and who was left out."""
    state = batch_state(workspace, batch_id)
    asked = dict.fromkeys(find_serial(state.batch, typed) for typed in typed_serials)
    cautions = type_warnings(workspace, state)
    found = {serial: _card(workspace, state, serial, cautions) for serial in asked or state.units("passed")}
    cards, lacking = list(filter(None, found.values())), [serial for serial, card in found.items() if card is None]
    if not found:
        raise LockfitError("batch.none_passed")
    if lacking and (asked or not cards):
        raise LockfitError("batch.no_card", serials=some_of(lacking))
    words, now = Wording(lang or document_language(workspace)), workspace.clock.now()
    pdf = draw_cards(cards, words, workspace.preferences.paper, now, workspace.organisation, progress)
    path = write_file(path or workspace.folder.documents / f"cards-{state.batch.id}-{now:%y%m%d-%H%M%S}.pdf", pdf)
    return path, [card.serial for card in cards], [Text("batch.no_card", serials=some_of(lacking))] if lacking else []


def _card(workspace: Workspace, state: BatchState, serial: str, cautions: list[Text]) -> Card | None:
    job_id = state.deciding_job(serial)
    for document in reversed(documents_of(workspace, job_id) if job_id else []):
        code = workspace.registers.get("document_code", document.number)
        if code is None or document_status(workspace, document) != "standing":
            continue
        job, second = workspace.jobs.branches(document.subject)[0], document.countersignature
        signers = [with_role(document.issued.by, code.value["role"])]
        signers += [with_role(second.by, "inspector")] if second else []
        reserves = [*form_warnings(job.plan.part, job.plan.settings)[:1], *cautions]
        if code.value["role"] != "inspector" and not second:
            reserves.append(Text("signer.no_inspector_short"))
        mark = Text("batch.report.pass_mark_again" if state.histories[serial].rejections else "batch.report.pass_mark")
        batch = state.batch if job.links["batch"] == state.batch.id else find_batch(workspace, job.links["batch"])
        return Card(batch, serial, document.number, code.value["text"], mark, signers, reserves)
    return None
