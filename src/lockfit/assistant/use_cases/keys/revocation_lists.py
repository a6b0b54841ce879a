"""Putting revocation lists into the logbook. Each is an item of its own, so that no later one can undo it."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from lockfit.assistant.clock_check import require_believable_clock
from lockfit.assistant.laptop.clock import ALLOWANCE
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.entry import sha256, timestamp
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import clean_note
from lockfit.reports.signing.authority import revoke
from lockfit.reports.signing.keys import Key
from lockfit.reports.signing.trust import Trust


def issue_list(
    owner: Workspace, trust: Trust, root: Key, revoked: Sequence[tuple[bytes, datetime]], reason: str, person: str = ""
) -> None:
    """Revokes each certificate from its time on. The new list repeats all the earlier ones."""
    record_list(owner, trust, revoke(root, revoked, owner.clock.now(), trust.lists), reason, person)


def record_list(workspace: Workspace, trust: Trust, pem: bytes, reason: str, person: str = "") -> None:
    trust, certificates = trust.adding(pem), workspace.registers.items("certificate")
    times = {item.key: trust.revoked_at(item.value["pem"].encode()) for item in certificates}
    # Spelled out beside the list, so that showing a document's status needs no cryptography.
    keys = {fingerprint: timestamp(since) for fingerprint, since in times.items() if since}
    value = {"pem": pem.decode(), "reason": clean_note(reason, Text("job.reason")), "keys": keys}
    workspace.put("revocation", sha256(pem), value, ref=person)


def from_now(workspace: Workspace) -> datetime:
    """The start of a revocation that is to leave standing whatever has been signed so far.

    That includes what was signed earlier in this second, and on a clock that is some hours ahead of this one.
    """
    require_believable_clock(workspace)
    now = workspace.clock.now()
    ahead = workspace.documents.last_signing_between(timestamp(now), timestamp(now + ALLOWANCE))
    return (datetime.fromisoformat(ahead) if ahead else now).replace(microsecond=0) + timedelta(seconds=1)
