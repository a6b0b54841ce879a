"""Every issued document: its bytes, its signatures, and its attached record against the logbook."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple

from lockfit.assistant.logbook.auditing import FiledEntries, files_of_no_document
from lockfit.assistant.use_cases.audit.findings import AuditFinding, Meter, Report, entry_name, printable
from lockfit.assistant.use_cases.audit.workers import Workers
from lockfit.assistant.use_cases.documents.issued import Document, get_document
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import canonical_json, sha256
from lockfit.procedures.messages import Text
from lockfit.reports.signing.trust import Trust
from lockfit.reports.verify import Verdict, verify_pdf

WORK_PER_FILE = 300
"""Checking a signature takes about as long as checking this many entries."""

_trust_in = lru_cache(maxsize=1)(Trust.from_pem)


class _Issued(NamedTuple):
    number: str
    document: Document | None
    files: dict[str, bytes]
    """By their hashes: as it was issued, and as it was countersigned."""


def check_documents(workspace: Workspace, trust: Trust | None, report: Report, meter: Meter, workers: Workers) -> None:
    verify = partial(_verdicts, b"".join([*trust.revocation_lists, trust.pem]) if trust else None)
    for (number, document, _), verdicts in workers.map(verify, _issued(workspace)):
        report.documents += 1
        try:
            if document is None:
                raise LockfitError("audit.register_differs")
            _check_document(workspace, document, verdicts, report)
        except LockfitError as error:
            _fault(report, number, error.text)
        except (KeyError, TypeError, AttributeError):  # a rewritten register item can have any shape
            _fault(report, number, Text("audit.register_differs"))
        meter.advance(WORK_PER_FILE * (2 if document and document.countersignature else 1))
    for digest in files_of_no_document(workspace.logbook):
        if digest in report.photos:
            meter.advance(WORK_PER_FILE)
        else:
            _check_unclaimed(workspace, digest, trust, report)


def _issued(workspace: Workspace) -> Iterator[_Issued]:
    for number in workspace.registers.keys("document"):
        document, files = get_document(workspace, number), {}
        # The check of the document reports a file that is not here.
        with suppress(LockfitError, KeyError, TypeError, AttributeError):
            if document:
                files[document.issued.value["sha256"]] = workspace.logbook.file(document.issued.value["sha256"])
            if document and document.countersignature:
                files[document.sha256] = workspace.logbook.file(document.sha256)
        yield _Issued(number, document, files)


def _verdicts(trust_pem: bytes | None, issued: _Issued) -> dict[str, Verdict]:
    trust = _trust_in(trust_pem) if trust_pem else None
    return {digest: verify_pdf(content, trust) for digest, content in issued.files.items()}


def _check_document(workspace: Workspace, document: Document, verdicts: dict[str, Verdict], report: Report) -> None:
    facts = document.issued.value
    verdict = _verified(document, verdicts.get(facts["sha256"]), report)
    record = verdict.record or {}
    _check_entries(workspace, document, record.get("entries", ()), report)
    # An inspection report signs each unit's job by the hash of its last entry.
    for unit in record.get("jobs", ()):
        if not workspace.logbook.has_entry(unit["head"]):
            text = Text("audit.job_differs_from_signed", job=printable(unit["job"]), number=document.number)
            report.add_damage(AuditFinding("altered", text, unit["job"], document=document.number))
    agrees = (
        document.issued.revision == 1
        and (record["number"], record.get("job", document.subject)) == (document.number, document.subject)
        and (verdict.record_hash, verdict.signers[0].fingerprint) == (facts["record_hash"], facts["signer"])
        and all(record[name] == facts[name] for name in facts.keys() - {"sha256", "record_hash"})
    )
    if not agrees:
        raise LockfitError("audit.register_differs")
    for earlier in record["supersedes"]:
        if not workspace.registers.get("withdrawal", earlier):
            raise LockfitError("audit.withdrawal_lost", number=printable(earlier))
    if countersignature := document.countersignature:
        second = _verified(document, verdicts.get(document.sha256), report)
        signers = [signer.fingerprint for signer in second.signers]
        if second.record_hash != verdict.record_hash or signers != [facts["signer"], countersignature.value["signer"]]:
            raise LockfitError("audit.register_differs")


def _verified(document: Document, verdict: Verdict | None, report: Report) -> Verdict:
    if verdict is None:
        raise LockfitError("audit.file_damaged")
    if verdict.record is None:
        raise LockfitError("job.plain", text=verdict.problems[0])
    # Withdrawing it is the remedy for a document whose signer is no longer trusted.
    if not (verdict.valid or verdict.awaits_countersignature or document.withdrawal):
        _fault(report, document.number, verdict.problems[0])
    return verdict


def _check_entries(workspace: Workspace, document: Document, signed: list[dict[str, Any]], report: Report) -> None:
    """Whoever rewrites a chain can hash it again, but cannot sign it again."""
    logbook = workspace.logbook
    for fields in signed:
        if logbook.has_entry(sha256(canonical_json(fields).encode())):
            continue
        stream, seq = fields["stream"], fields["seq"]
        name, number = entry_name(stream, seq), document.number
        if found := logbook.positions_at(stream, seq):
            text = Text("audit.differs_from_signed", entry=name, position=found[0], number=number)
            report.add_damage(AuditFinding("altered", text, stream, seq, found[0], number))
        else:
            text = Text("audit.signed_but_gone", entry=name, number=number)
            before = FiledEntries(logbook).last_position_before(stream, seq)
            near = report.gap_after(before) or before
            report.add_damage(AuditFinding("removed", text, stream, seq, document=number), near=near)
        return


def _check_unclaimed(workspace: Workspace, digest: str, trust: Trust | None, report: Report) -> None:
    """Rightly unclaimed is only the copy that lost when two laptops countersigned the same document."""
    try:
        number = verify_pdf(workspace.logbook.file(digest), trust).number
    except LockfitError:
        number = None
    if number is None:
        report.add(AuditFinding("document", Text("audit.stray_file", digest=printable(digest)[:16])))
    elif get_document(workspace, number) is None:
        _fault(report, number, Text("audit.unregistered"))


def _fault(report: Report, number: str, problem: Text) -> None:
    text = Text("audit.document", number=printable(number), problem=problem)
    report.add(AuditFinding("document", text, document=number))
