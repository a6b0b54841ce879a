"""`lockfit batch report`, `conformity` and `cards`."""

from pathlib import Path

import click

from lockfit.assistant.cli.base import Command, document_language_option, echo, echo_json, json_option, out_option
from lockfit.assistant.cli.session import open_workspace, unlock_key
from lockfit.procedures.messages import Text

_reason_option = click.option("--reason", default="", metavar="TEXT", help="batch.cli.supersede")


@click.command("report", cls=Command, help="batch.cli.report")
@click.argument("batch_id", metavar="BATCH")
@out_option("labels.cli.out")
@_reason_option
@document_language_option
@json_option
def report(batch_id: str, out: Path | None, reason: str, doc_lang: str | None, as_json: bool) -> None:
    from lockfit.assistant.use_cases.documents.batch_documents import report_draft
    from lockfit.assistant.use_cases.documents.issued import write_document
    from lockfit.assistant.use_cases.documents.issuing import issue_document

    workspace = open_workspace()
    draft = report_draft(workspace, batch_id)
    document = issue_document(workspace, draft, unlock_key(workspace), lang=doc_lang or "", reason=reason)
    path = write_document(workspace, document, out.absolute() if out else None)
    if as_json:
        echo_json({"number": document.number, "file": str(path), "batch": draft.subject, "outcome": draft.outcome})
    else:
        echo(Text("job.named", name=document.number, value=path))


@click.command("conformity", cls=Command, help="batch.cli.conformity")
@click.argument("batch_id", metavar="BATCH")
@click.argument("serials", nargs=-1)
@out_option("batch.cli.out_folder", "DIR")
@_reason_option
@document_language_option
@json_option
def conformity(
    batch_id: str, serials: tuple[str, ...], out: Path | None, reason: str, doc_lang: str | None, as_json: bool
) -> None:
    from lockfit.assistant.cli.batch_output import warn
    from lockfit.assistant.use_cases.documents.batch_documents import (
        awaiting_notice,
        conformity_drafts,
        issue_certificates,
    )
    from lockfit.assistant.use_cases.inspection.batches import batch_state
    from lockfit.assistant.use_cases.inspection.certifying import certifying_warnings

    workspace = open_workspace()
    drafts = conformity_drafts(workspace, batch_id, serials)
    warn(certifying_warnings(workspace, batch_state(workspace, batch_id)))
    folder = out.absolute() if out else None
    issued = issue_certificates(workspace, drafts, unlock_key(workspace), folder, lang=doc_lang or "", reason=reason)
    if as_json:
        echo_json([{"serial": serial, "number": number, "file": str(path)} for serial, number, path in issued])
    else:
        for serial, _, path in issued:
            echo(Text("job.named", name=serial, value=path))
        for line in awaiting_notice(workspace, issued):
            echo(line)


@click.command("cards", cls=Command, help="batch.cli.cards")
@click.argument("batch_id", metavar="BATCH")
@click.argument("serials", nargs=-1)
@out_option("labels.cli.out")
@document_language_option
@json_option
def cards(batch_id: str, serials: tuple[str, ...], out: Path | None, doc_lang: str | None, as_json: bool) -> None:
    from lockfit.assistant.cli.batch_output import warn
    from lockfit.assistant.use_cases.documents.batch_documents import write_cards

    path, printed, left_out = write_cards(
        open_workspace(), batch_id, serials, out.absolute() if out else None, lang=doc_lang or ""
    )
    warn(left_out)
    if as_json:
        echo_json({"file": str(path), "serials": printed})
    else:
        echo(Text("batch.ui.cards_written", count=len(printed), path=path))
