"""The handover pack: a work order's standing documents, an index of all its jobs, and the means to check them."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from lockfit.assistant.laptop.files import replacing, safe_file_name
from lockfit.assistant.logbook.job_index import JobSummary
from lockfit.assistant.spreadsheet_files.formula_guard import guarded
from lockfit.assistant.use_cases.documents.issued import Document, document_language, document_status, documents_of
from lockfit.assistant.use_cases.documents.verifier import FILE_NAME, page_of, site_verifier
from lockfit.assistant.use_cases.jobs.work_orders import jobs_of_work_order
from lockfit.assistant.use_cases.keys.identity import site_trust
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.wording.job import outcome_label
from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text
from lockfit.reports.handover_index import Index, IndexRow, draw_index
from lockfit.reports.page.wording import Wording
from lockfit.reports.signing.trust import Trust
from lockfit.reports.verify import verify_pdf

FORMAT = 1


def write_handover_pack(
    workspace: Workspace,
    work_order: str,
    out: Path | None = None,
    lang: str = "",
    progress: OnProgress = unwatched,
) -> tuple[Path, Index]:
    """`out` is the file if it ends in .zip, and otherwise the folder to put it in."""
    now, words = workspace.clock.now(), Wording(lang or document_language(workspace))
    with workspace.logbook.snapshot():
        jobs = jobs_of_work_order(workspace, work_order)
        name, trust = jobs[0].work_order, site_trust(workspace)
        path = out or workspace.folder.documents
        if path.suffix.lower() != ".zip":
            path /= f"handover-{safe_file_name(name)}-{now:%Y%m%d-%H%M%S}.zip"
        with replacing(path) as file, ZipFile(file, "w", ZIP_DEFLATED) as pack:
            lines: list[IndexRow] = []
            for done, job in enumerate(jobs, 1):
                lines += _pack_job(workspace, job, trust, pack)
                progress(done, len(jobs))
            sample = any(job.mode == "demo" for job in jobs)
            index = Index(name, workspace.organisation, trust.root.fingerprint, now, lines, sample)
            pack.writestr("index.pdf", draw_index(index, words, workspace.preferences.paper))
            pack.writestr("index.csv", _index_csv(index))
            pack.writestr("root.pem", trust.pem)
            pack.writestr(FILE_NAME, page_of(site_verifier(workspace)))
    return path, index


def attention_lines(index: Index) -> list[Text]:
    return [
        Text("handover.attention", place=line.place, outcome=outcome_label(line.outcome), status=line.standing)
        for line in index.attention
    ]


def _pack_job(workspace: Workspace, job: JobSummary, trust: Trust, pack: ZipFile) -> Iterator[IndexRow]:
    facts = (job.id, job.machine, job.position, job.designation, job.serial, job.procedure, job.worked_on)
    unsigned = IndexRow(*facts, job.outcome, "unsigned")
    lines = [_pack_document(workspace, found, unsigned, trust, pack) for found in documents_of(workspace, job.id)]
    if all(line.is_history for line in lines):
        yield unsigned
    yield from lines


def _pack_document(workspace: Workspace, document: Document, job: IndexRow, trust: Trust, pack: ZipFile) -> IndexRow:
    withdrawal = document.withdrawal.value if document.withdrawal else {}
    line = job._replace(
        outcome=document.issued.value["outcome"],
        document=document.number,
        kind=document.kind,
        signed_by=document.issued.by,
        countersigned_by=document.countersignature.by if document.countersignature else "",
        superseded_by=withdrawal.get("successor", ""),
        reason=withdrawal.get("reason", ""),
    )
    try:
        if (status := document_status(workspace, document)) != "standing":
            return line._replace(status=status)
        content = workspace.logbook.file(document.sha256)
    except LockfitError:
        return line._replace(status="invalid")
    verdict = verify_pdf(content, trust)
    if not verdict.valid or verdict.number != document.number:
        return line._replace(status="invalid")
    name = f"documents/{safe_file_name(document.number)}.pdf"
    pack.writestr(name, content)
    return line._replace(status="standing", file=name, sha256=document.sha256)


def _index_csv(index: Index) -> bytes:
    """With a byte-order mark, without which Excel garbles Chinese."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(["format", "work_order", *IndexRow._fields])
    for line in index.lines:
        cells = {"work_order": index.work_order, **line._asdict()}
        writer.writerow([FORMAT, *(cell if name == "date" else guarded(cell) for name, cell in cells.items())])
    return output.getvalue().encode("utf-8-sig")
