"""Sync, and its ledger of parcels."""

import json
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from io import BytesIO
from itertools import groupby
from typing import NamedTuple

from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.logbook.transfer import Unsent, rows_of
from lockfit.assistant.use_cases.exchange.bundle import Bundle, BundleWriter, FinalRefusal, Refusal, Unvouched
from lockfit.assistant.use_cases.exchange.exporting import pack_entry, pack_file
from lockfit.assistant.use_cases.exchange.merge import News, future_dates, merging
from lockfit.assistant.use_cases.exchange.server import Server, connected
from lockfit.assistant.use_cases.exchange.trust_checks import genuine_lists
from lockfit.assistant.use_cases.keys.identity import require_trusted, site_trust, write_trust_file
from lockfit.assistant.use_cases.work.owed import MergeWatch
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, canonical_json, sha256
from lockfit.procedures.long_work import OnProgress, stage, unwatched
from lockfit.procedures.messages import Text
from lockfit.reports.signing.certificates import show_time, to_pem
from lockfit.reports.signing.keys import Key
from lockfit.reports.signing.trust import Trust

# Which parcels this laptop has dealt with, and which of its entries each one holds.
#
# It says nothing of any one server. What a server lacks is worked out afresh from the parcels that it lists, so a
# restored, replaced or second server needs no special case. It lives in the logbook, so it is restored along with it.

FORMAT = 1
_BEYOND_ANY_POSITION = 2**62

Span = tuple[int, int]
"""The first and last of a run of positions in the logbook."""


class Parcel(NamedTuple):
    signer: str
    """The fingerprint of its signer's certificate; empty for a parcel that was refused for good."""
    spans: list[Span]


class Ledger:
    """Kept by root, since who is a stranger changes when the laptop accepts another."""

    def __init__(self, logbook: Logbook, root_fingerprint: str) -> None:
        self._logbook, self._prefix = logbook, f"parcel:{FORMAT}:{root_fingerprint[:16]}:"

    def get(self, parcel_id: str) -> Parcel | None:
        stored = self._logbook.local(self._prefix + parcel_id)
        return Parcel(**json.loads(stored)) if stored else None

    def note(self, parcel_id: str, signer: str = "", positions: Iterable[int] = ()) -> None:
        spans: list[Span] = []
        for position in sorted(positions):
            first = spans.pop()[0] if spans and position <= spans[-1][1] + 1 else position
            spans.append((first, position))
        self._logbook.set_local(self._prefix + parcel_id, canonical_json(Parcel(signer, spans)._asdict()))


def _uncovered(parcels: Iterable[Parcel]) -> Iterator[Span]:
    """The runs of positions that none of these parcels holds."""
    reached = 0
    for first, last in sorted(span for parcel in parcels for span in parcel.spans):
        if first > reached + 1:
            yield reached + 1, first - 1
        reached = max(reached, last)
    yield reached + 1, _BEYOND_ANY_POSITION


# Exchanging with a central server. A parcel is a small bundle, and comes in by the same merge.

JOBS_PER_PARCEL = 100
ITEMS_PER_PARCEL = 50
_FULL_PARCEL_BYTES = 8_000_000


@dataclass
class Synced:
    news: News = field(default_factory=News)
    received_parcels: int = 0
    sent_parcels: int = 0
    sent_entries: int = 0
    refused: dict[str, Text] = field(default_factory=dict)
    """The cause, by parcel id."""


def sync_with(
    workspace: Workspace,
    key: Key,
    url: str,
    progress: OnProgress = unwatched,
    warn: Callable[[Text], object] = lambda _: None,
    vouched: Collection[str] = (),
) -> Synced:
    """Each parcel is taken in or sent whole, so it can be stopped anywhere and run again."""
    require_trusted(workspace, key)
    with connected(url, warn) as server, workspace.reopened() as own:
        session = _Session(own, key, server, vouched)
        listed, watch = server.parcel_ids(), MergeWatch(own)
        try:
            session.receive(listed, stage(progress, 0, 60))
        finally:
            write_trust_file(own)
        for warning in (*future_dates(session.latest, own.clock.now()), *watch.warnings()):
            warn(warning)
        session.send(listed, stage(progress, 60, 100))
    return session.done


class _Session:
    def __init__(self, workspace: Workspace, key: Key, server: Server, vouched: Collection[str]) -> None:
        self._vouched = vouched
        self.latest: dict[str, str] = {}
        self._workspace, self._logbook, self._key, self._server = workspace, workspace.logbook, key, server
        self._ledger = Ledger(self._logbook, site_trust(workspace).root.fingerprint)
        self.done = Synced()
        self._revocations = self._swap_revocations()

    def receive(self, listed: list[str], progress: OnProgress) -> None:
        """A parcel that is refused holds up no other. It gets another turn if what it builds on may have come."""
        waiting = [parcel_id for parcel_id in listed if not self._ledger.get(parcel_id)]
        while waiting:
            received_before = self.done.received_parcels
            for count, parcel_id in enumerate(waiting, 1):
                try:
                    self._take_in(parcel_id)
                except Refusal as refusal:
                    self.done.refused[parcel_id] = refusal.text
                    if isinstance(refusal, FinalRefusal):
                        self._ledger.note(parcel_id)
                progress(count, len(waiting))
            if self.done.received_parcels == received_before:
                return
            waiting = [parcel_id for parcel_id in waiting if not self._ledger.get(parcel_id)]

    def send(self, listed: list[str], progress: OnProgress) -> None:
        """Jobs go whole, and apart from each laptop's items, so that a parcel depends on as few others as can be."""
        trust = site_trust(self._workspace).adding(self._revocations)
        if since := trust.revoked_at(to_pem([self._key.certificate, *self._key.chain])):
            raise LockfitError("identity.revoked", name=self._key.name, since=show_time(since))
        batches = list(self._batches(Unsent(self._logbook, _uncovered(self._still_good(listed, trust)))))
        for count, batch in enumerate(batches, 1):
            while batch:
                batch = self._send_parcel(batch)
            progress(count, len(batches))
        progress(1, 1)

    def _take_in(self, parcel_id: str) -> None:
        bundle = Bundle(BytesIO(self._server.parcel(parcel_id)))
        hashes = (digest for block in bundle.contents() if isinstance(block, list) for digest, _ in block)
        try:
            with merging(self._workspace, self._revocations, self._vouched) as merge:
                merge.stage(bundle)
                merge.check()
                self.done.news.include(merge.commit())
        except Unvouched:
            if not all(map(self._logbook.has_entry, hashes)):
                raise
            self._ledger.note(parcel_id)  # others have passed on all that it holds, so nothing is missing
            self.done.refused.pop(parcel_id, None)
            return
        self.latest |= {name: at for name, at in merge.latest.items() if at > self.latest.get(name, "")}
        positions = [self._logbook.position_of(digest) for digest in hashes]
        self._ledger.note(parcel_id, bundle.signer.fingerprint, positions)
        self.done.received_parcels += 1
        self.done.refused.pop(parcel_id, None)

    def _still_good(self, listed: list[str], trust: Trust) -> Iterator[Parcel]:
        """Other laptops may refuse what a revoked key signed, so those entries are sent again under this one."""
        revoked = {signer.fingerprint for signer in trust.signers if trust.revoked_at(signer.certificate_pem)}
        parcels = (self._ledger.get(parcel_id) for parcel_id in listed)
        return (parcel for parcel in parcels if parcel and parcel.signer not in revoked)

    def _batches(self, unsent: Unsent) -> Iterator[list[str | int]]:
        """Lists of job ids, then lists of the positions of one laptop's items."""
        jobs: list[str | int] = [*unsent.jobs()]
        yield from (jobs[at : at + JOBS_PER_PARCEL] for at in range(0, len(jobs), JOBS_PER_PARCEL))
        for _, chain in groupby(unsent.items(), key=lambda row: row[0]):
            positions: list[str | int] = [position for _, position in chain]
            yield from (positions[at : at + ITEMS_PER_PARCEL] for at in range(0, len(positions), ITEMS_PER_PARCEL))

    def _send_parcel(self, batch: list[str | int]) -> list[str | int]:
        """Returns what did not fit."""
        content, left, positions = BytesIO(), list(batch), []
        writer = BundleWriter(content, self._key, self._workspace.clock.now())
        while left and writer.size < _FULL_PARCEL_BYTES:
            for row in rows_of(self._logbook, left.pop(0)):
                pack_entry(writer, self._logbook, row)
                if row.is_item:
                    pack_file(writer, self._logbook, Entry.parse(row.body))
                positions.append(row.position)
        writer.seal()
        self._server.add_parcel(content.getvalue())
        self._ledger.note(sha256(content.getvalue()), self._key.fingerprint, positions)
        self.done.sent_parcels += 1
        self.done.sent_entries += len(positions)
        return left

    def _swap_revocations(self) -> bytes:
        """Before any parcel: a stolen key's may lie ahead of the one that holds its revocation."""
        trust, on_server = site_trust(self._workspace), self._server.revocations()
        ours = {item.value["pem"].encode() for item in self._workspace.registers.items("revocation")}
        for pem in ours.difference(on_server):
            self._server.add_revocation(pem)
        return genuine_lists(trust, on_server)
