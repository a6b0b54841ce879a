"""Signing a document and entering it in the logbook: both happen, or neither."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from lockfit import __version__
from lockfit.assistant.use_cases.clock import require_believable_clock
from lockfit.assistant.use_cases.documents.issued import (
    Document,
    clear_of_voids,
    document_language,
    document_status,
    documents_of,
    find_document,
    require_countersignable,
    same_series,
    withdraw,
)
from lockfit.assistant.use_cases.keys.identity import require_trusted, site_trust, write_trust_file
from lockfit.assistant.use_cases.keys.people import acting_as, holder_of
from lockfit.assistant.use_cases.photos.stored import read_photo
from lockfit.assistant.use_cases.site.logo import site_logo
from lockfit.assistant.use_cases.site.settings import site_settings
from lockfit.assistant.workspace import Workspace, new_id
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import canonical_json, sha256, timestamp
from lockfit.procedures.job.wording.job import outcome_label
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import procedure_named, registry
from lockfit.procedures.plans.procedure import JOB_RECORD
from lockfit.procedures.text.typed import clean_note
from lockfit.reports import qr
from lockfit.reports.issue import Issue
from lockfit.reports.job_document.document import draw_job
from lockfit.reports.page.wording import Wording
from lockfit.reports.signing.keys import Key
from lockfit.reports.signing.pdf import countersign_pdf, sign_pdf
from lockfit.reports.signing.record import FORMAT
from lockfit.reports.verify import verify_pdf

_BATCH_PREFIXES = {"inspection_report": "IR", "conformity": "CC"}


@dataclass(frozen=True)
class Draft:
    """A document's content, before it has a number."""

    kind: str
    subject: str
    """The id of its job or batch."""
    head: str
    """A hash that changes whenever the content does."""
    designation: str
    outcome: str
    mode: str
    date: date
    content: dict[str, Any]
    """Goes into the attached record."""
    draw: Callable[[Issue], bytes]
    in_code: str = ""
    """What its QR code says after the outcome. Such a code is kept, so that a card can carry it too."""


def job_draft(workspace: Workspace, job_id: str) -> Draft:
    """Only an accepted installation gets a certificate. Any job can be printed as a record."""
    state, *others = workspace.jobs.branches(job_id)
    if others:
        raise LockfitError("job.in_conflict")
    day = state.paper_date or state.last_worked.date()
    content = {"job": state.id, "joint": state.joint, "entries": [json.loads(entry.body) for entry in state.entries]}
    kind = procedure_named(state.plan.procedure).document_for(state.outcome).name
    designation, draw = state.plan.part.designation, partial(draw_job, state, partial(read_photo, workspace.logbook))
    return Draft(kind, state.id, state.head.hash, designation, state.outcome, state.mode, day, content, draw)


def issue_document(workspace: Workspace, draft: Draft, key: Key, *, lang: str = "", reason: str = "") -> Document:
    """Returns the standing document if it already says this. `reason` supersedes whatever stands for the subject."""
    reason = clean_note(reason, Text("job.reason"), required=False)
    lang = lang or document_language(workspace)
    before = documents_of(workspace, draft.subject)
    standing = [found for found in before if not found.withdrawal and same_series(found.kind, draft.kind)]
    current = [found for found in standing if _is_current(workspace, found, draft)]
    if not reason and (same := [found for found in current if found.issued.value["lang"] == lang]):
        return same[-1]
    replaced = [found for found in standing if reason or found not in current]
    if not reason and (final := [found.number for found in replaced if not found.interim]):
        raise LockfitError("document.needs_reason", numbers=final)
    if draft.mode == "real":
        require_believable_clock(workspace)
    require_trusted(workspace, key)
    write_trust_file(workspace)  # whoever gets the document will be given this file too
    issue, pdf, facts = _sign(workspace, draft, key, lang, tuple(found.number for found in replaced), reason)
    number = issue.number
    with workspace.logbook.transaction():
        summary = workspace.jobs.get(draft.subject)
        if documents_of(workspace, draft.subject) != before or (summary and summary.head != draft.head):
            raise LockfitError("job.changed_elsewhere")
        workspace.put("document", number, {**facts, "sha256": workspace.logbook.add_file(pdf)}, ref=draft.subject)
        if draft.in_code:
            workspace.put("document_code", number, {"text": issue.qr_text, "role": issue.role}, ref=draft.subject)
        clear_of_voids(workspace, find_document(workspace, number).issued)
        for earlier in replaced:
            withdraw(workspace, earlier, reason, successor=number)
    return find_document(workspace, number)


def countersign_document(workspace: Workspace, number: str, key: Key) -> Document:
    """Adds the signature of the inspector whose key this is. The file as first issued is kept as well."""
    with workspace.logbook.transaction():
        document, inspector = find_document(workspace, number), holder_of(workspace, key.fingerprint)
        if inspector is None or inspector.role != "inspector":
            raise LockfitError("identity.not_an_inspector", name=key.name)
        require_countersignable(workspace, document)
        if document.issued.value["person"] == inspector.id:
            raise LockfitError("verify.same_person", name=inspector.name)
        require_believable_clock(workspace)
        require_trusted(workspace, key)
        pdf = countersign_pdf(workspace.logbook.file(document.sha256), key, workspace.clock.now())
        if problems := verify_pdf(pdf, site_trust(workspace)).problems:
            raise LockfitError("job.plain", text=problems[0])
        signed = {"sha256": workspace.logbook.add_file(pdf), "signer": key.fingerprint}
        acting_as(workspace, inspector).put("countersignature", document.number, signed, ref=document.subject)
    return find_document(workspace, number)


def _sign(
    workspace: Workspace, draft: Draft, key: Key, lang: str, supersedes: tuple[str, ...], reason: str
) -> tuple[Issue, bytes, dict[str, Any]]:
    now, author, preferences = workspace.clock.now(), workspace.author, workspace.preferences
    # Fifty random bits a day: laptops that never meet, and restored backups, cannot hand out the same number.
    number = f"{_prefix(draft.kind)}-{now:%y%m%d}-{new_id(5)}-{new_id(5)}"
    countersigned = _needs_countersignature(workspace, draft)
    facts = {
        "kind": draft.kind,
        "designation": draft.designation,
        "outcome": draft.outcome,
        "mode": draft.mode,
        "head": draft.head,
        "lang": lang,
        "person": author.person,
        "signer": key.fingerprint,
        "signatures": ["issuer", "inspector"] if countersigned else ["issuer"],
    }
    record = {
        **draft.content,
        **facts,
        "format": FORMAT,
        "number": number,
        "lockfit": __version__,
        "organisation": workspace.organisation,
        "issued_at": timestamp(now),
        "issued_by": author.name,
        "issuer_role": workspace.role,
        "supersedes": supersedes,
        "supersede_reason": reason,
    }
    record_json = canonical_json(record).encode()
    record_hash = sha256(record_json)
    verdict = f"{Text(f'document.kind.{draft.kind}').render('en')}: {outcome_label(draft.outcome).render('en')}"
    verdict += f", {draft.in_code}" if draft.in_code else ""
    issue = Issue(
        kind=draft.kind,
        number=number,
        organisation=workspace.organisation,
        signer=author.name,
        time=now,
        mode=draft.mode,
        record_hash=record_hash,
        qr_text=qr.document_text(number, draft.designation, draft.date, verdict, record_hash, key, now, draft.mode),
        words=Wording(lang),
        paper=preferences.paper,
        second_torque_unit=preferences.second_torque_unit,
        supersedes=supersedes,
        supersede_reason=reason,
        needs_countersignature=countersigned,
        logo=logo.png if (logo := site_logo(workspace)) else None,
        role=workspace.role,
    )
    return issue, sign_pdf(draft.draw(issue), record_json, key, now), {**facts, "record_hash": record_hash}


def _prefix(kind: str) -> str:
    of_jobs = (JOB_RECORD, *(procedure.document for procedure in registry().values()))
    return {**{document.name: document.prefix for document in of_jobs}, **_BATCH_PREFIXES}[kind]


def _is_current(workspace: Workspace, document: Document, draft: Draft) -> bool:
    if document_status(workspace, document) in ("outdated", "revoked"):
        return False
    return bool(workspace.jobs.get(draft.subject) or document.issued.value["head"] == draft.head)


def _needs_countersignature(workspace: Workspace, draft: Draft) -> bool:
    rule = site_settings(workspace).countersign
    if draft.mode != "real" or draft.outcome == "open":
        return False
    return rule == "always" or (rule == "deviations" and draft.outcome == "deviations")
