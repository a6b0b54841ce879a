"""Jobs and issued documents as tables. They are records of work, so they only go out."""

from collections.abc import Iterator

from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.writing import Record
from lockfit.assistant.use_cases.records.documents import document_status, find_document
from lockfit.assistant.use_cases.spreadsheets.kind import Listed, day, labelled, moment, time_column
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.details import PRINTED
from lockfit.procedures.messages import Text


def job_register(workspace: Workspace) -> Listed:
    columns = (
        Column("id", Text("ui.column.job")),
        _worded("procedure", Text("record.kind"), "job.procedure."),
        _worded("outcome", Text("table.column.outcome"), "job.outcome."),
        *(Column(detail.name, detail.label) for detail in PRINTED),
        Column("designation", Text("part.designation")),
        Column("worked_on", Text("job.paper_date"), "date"),
        time_column(workspace, "started_at", Text("table.column.started")),
        time_column(workspace, "updated_at", Text("table.column.updated")),
        Column("documents", Text("record.documents")),
        _worded("mode", Text("table.column.mark"), "job.mode."),
    )
    return columns, _jobs(workspace)


def document_register(workspace: Workspace) -> Listed:
    columns = (
        Column("number", Text("document.number")),
        _worded("kind", Text("record.kind"), "document.kind."),
        _worded("status", Text("ui.column.status"), "document.status."),
        _worded("outcome", Text("table.column.outcome"), "job.outcome."),
        Column("designation", Text("part.designation")),
        Column("subject", Text("table.column.subject")),
        time_column(workspace, "issued_at", Text("table.column.issued")),
        Column("issued_by", Text("table.column.issued_by")),
        Column("countersigned_by", Text("table.column.countersigned_by")),
        Column("superseded_by", Text("table.column.superseded_by")),
        Column("reason", Text("job.reason")),
        Column("sha256", Text("job.plain", text="SHA-256")),
        _worded("mode", Text("table.column.mark"), "job.mode."),
    )
    return columns, _documents(workspace)


def _worded(key: str, label: Text, messages: str) -> Column:
    return Column(key, label, choices=labelled(messages))


def _jobs(workspace: Workspace) -> Iterator[Record]:
    for job, documents in workspace.jobs.with_document_numbers():
        times = {"started_at": moment(workspace, job.started_at), "updated_at": moment(workspace, job.updated_at)}
        details = {detail.name: job.detail(detail.name) for detail in PRINTED}
        yield (
            job._asdict()
            | details
            | times
            | {"worked_on": day(job.worked_on), "documents": documents, "mode": _mark(job.mode)}
        )


def _documents(workspace: Workspace) -> Iterator[Record]:
    for number in workspace.documents.in_order_of_issue():
        document = find_document(workspace, number)
        facts, withdrawal = document.issued.value, document.withdrawal.value if document.withdrawal else {}
        if facts["mode"] == "practice":
            continue
        yield {
            "number": number,
            "kind": document.kind,
            "status": document_status(workspace, document),
            "outcome": facts["outcome"],
            "designation": facts["designation"],
            "subject": document.subject,
            "issued_at": moment(workspace, document.issued.at),
            "issued_by": document.issued.by,
            "countersigned_by": document.countersignature.by if document.countersignature else "",
            "superseded_by": withdrawal.get("successor"),
            "reason": withdrawal.get("reason"),
            "sha256": document.sha256,
            "mode": _mark(facts["mode"]),
        }


def _mark(mode: str) -> str:
    return mode if mode == "demo" else ""
