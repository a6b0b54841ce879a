"""Checking a document or a QR text: its signatures, and what the logbook knows of it since."""

from dataclasses import replace
from pathlib import Path

from lockfit.assistant.files import read_file, typed_path
from lockfit.assistant.folder import DataFolder
from lockfit.assistant.use_cases.documents import document_status, get_document
from lockfit.assistant.use_cases.identity import site_trust
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.wording import moment, outcome_label
from lockfit.procedures.messages import Text, has_message
from lockfit.reports import qr
from lockfit.reports.signing.trust import Trust
from lockfit.reports.verify import Verdict, verify_pdf, verify_qr

_LARGEST_PDF_MB = 64


def verify(folder: DataFolder, file_or_qr_text: str, trust_file: Path | None = None) -> Verdict:
    """Trusts `trust_file`, or else this laptop's organisation. Needs no logbook, and creates none."""
    trust = Trust.from_pem(read_file(trust_file, 16)) if trust_file else None
    if not folder.logbook.is_file():
        if trust is None and folder.trust_file.is_file():
            trust = Trust.from_pem(read_file(folder.trust_file, 16))
        return _with_logbook(None, _signatures(file_or_qr_text, trust))
    with Workspace(folder) as workspace:
        own = site_trust(workspace) if workspace.organisation else None
        if own and trust and own.root.fingerprint == trust.root.fingerprint:
            trust = trust.adding(own.pem)  # the logbook may know of a revocation that the given file predates
        return _with_logbook(workspace, _signatures(file_or_qr_text, trust or own))


def verdict_lines(verdict: Verdict) -> list[tuple[Text, Text | str]]:
    """What the document says of itself, as labels and values."""
    outcome = verdict.outcome or ""
    lines: list[tuple[Text, Text | str | None]] = [
        (Text("document.number"), verdict.number),
        (Text("document.part"), verdict.designation),
        (
            Text("document.verdict.outcome"),
            outcome_label(outcome) if has_message(f"job.outcome.{outcome}") else outcome,
        ),
    ]
    for signer in verdict.signers:
        who = Text(
            "document.verdict.signer", name=signer.name, organisation=signer.organisation, time=moment(signer.time)
        )
        who = who if signer.trusted else Text("document.verdict.claimed", signer=who)
        lines.append((Text(f"document.verdict.role.{signer.role}"), who))
    return [(label, value) for label, value in lines if value]


def _signatures(file_or_qr_text: str, trust: Trust | None) -> Verdict:
    if qr.is_ours(file_or_qr_text):
        return verify_qr(file_or_qr_text, trust)
    if not file_or_qr_text.strip():
        raise LockfitError("verify.qr_not_ours")
    content = read_file(typed_path(file_or_qr_text), _LARGEST_PDF_MB)
    saved_text = content[: qr.LONGEST_TEXT + 10].decode("utf-8-sig", errors="replace")
    return verify_qr(saved_text, trust) if qr.is_ours(saved_text) else verify_pdf(content, trust)


def _with_logbook(workspace: Workspace | None, verdict: Verdict) -> Verdict:
    document = get_document(workspace, verdict.number) if workspace and verdict.number else None
    if workspace is None or document is None:
        return (
            replace(verdict, remarks=[*verdict.remarks, Text("document.not_in_logbook")]) if verdict.valid else verdict
        )
    problems, remarks, status = list(verdict.problems), list(verdict.remarks), document_status(workspace, document)
    if verdict.record_hash != document.issued.value["record_hash"]:
        problems.append(Text("document.differs_from_logbook"))
    elif withdrawal := document.withdrawal:
        reason = withdrawal.value["reason"] or Text("document.interim_replaced")
        key = "document.is_void" if status == "void" else "document.is_superseded"
        problems.append(Text(key, by=withdrawal.by, reason=reason, successor=withdrawal.value["successor"]))
    elif status == "outdated":
        (remarks if document.interim else problems).append(Text("document.is_outdated"))
    elif status == "awaiting" and verdict.record is None:
        problems.append(Text("verify.countersignature_missing"))
    elif document.countersignature and verdict.record and len(verdict.signers) == 1:
        remarks.append(Text("document.countersigned_later"))
    else:
        remarks.append(Text("document.stands_in_logbook"))
    return replace(verdict, problems=problems, remarks=remarks)
