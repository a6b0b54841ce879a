"""Every entry in the order of writing: its hash, its link to the one before, and that no position is vacant."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from lockfit.assistant.logbook.auditing import FiledEntries
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.use_cases.audit.findings import AuditFinding, Kind, Meter, Report, entry_name
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, sha256
from lockfit.procedures.messages import Text

_BATCH = 500
_LONGEST_UNREADABLE_RUN = 100_000
_FIRST, _LAST = -(2**63), 2**63 - 1


class _Row(NamedTuple):
    position: int
    hash: str
    stream: str
    seq: int
    body: bytes


def check_chains(logbook: Logbook, report: Report, meter: Meter, passed: Container[str]) -> None:
    """The entries of the jobs that have `passed` already are only counted."""
    filed = FiledEntries(logbook)
    written = filed.ever_written()
    expected = 1
    for position, row in _rows(filed, written):
        _check_vacancy(report, expected, position - 1)
        if position < expected or row is None:
            report.add_damage(
                AuditFinding("database", Text("audit.unreadable_entry", position=position), position=position)
            )
        elif row.stream not in passed:
            meter.advance(1)
            try:
                _check_entry(logbook, report, row)
            except LockfitError as error:
                _fault(report, row, "database", "audit.cannot_check", cause=error.text)
        expected = max(expected, position + 1)
        report.entries += 1
    _check_vacancy(report, expected, written)


def _rows(filed: FiledEntries, written: int) -> Iterator[tuple[int, _Row | None]]:
    """Past a damaged page it goes position by position, and gives None for each that it cannot read."""
    start, unreadable = _FIRST, 0
    while unreadable < _LONGEST_UNREADABLE_RUN:
        try:
            batch = filed.between(start, _LAST, _BATCH)
        except LockfitError:
            start = max(start, 1)
            if start > written:
                return
            try:
                batch = filed.between(start, start, 1)
            except LockfitError:
                batch = []
            if not batch:
                yield start, None
                start, unreadable = start + 1, unreadable + 1
                continue
        for position, digest, stream, seq, body in batch:
            yield position, _Row(position, _text(digest), _text(stream), seq or 0, body or b"")
        if not batch or not start <= batch[-1][0] < _LAST:
            return
        start, unreadable = batch[-1][0] + 1, 0


def _check_vacancy(report: Report, first: int, last: int) -> None:
    if first <= last:
        report.gaps.append(first)
        key = "audit.vacant" if first == last else "audit.vacant_run"
        report.add_damage(AuditFinding("removed", Text(key, first=first, last=last), position=first))


def _check_entry(logbook: Logbook, report: Report, row: _Row) -> None:
    if (digest := sha256(row.body)) != row.hash:
        if logbook.has_entry(digest):
            _fault(report, row, "reordered", "audit.swapped")
        else:
            _fault(report, row, "altered", "audit.altered")
        return
    try:
        entry = Entry.parse(_text(row.body))
    except LockfitError as error:
        _fault(report, row, "altered", "audit.cannot_check", cause=error.text)
        return
    if (entry.stream, entry.seq) != (row.stream, row.seq):
        report.damaged_streams.add(row.stream)
        _fault(report, row._replace(stream=entry.stream, seq=entry.seq), "reordered", "audit.misfiled")
    elif entry.prev or entry.seq:
        _check_link(FiledEntries(logbook), report, row, entry)


def _check_link(filed: FiledEntries, report: Report, row: _Row, entry: Entry) -> None:
    """A chain may fork, so the entry before is the one that is named by its hash, not the row above."""
    if place := filed.place_of(entry.prev):
        position, stream, seq = place
        if position > row.position:
            _fault(report, row, "reordered", "audit.too_early")
        elif (stream, seq) != (row.stream, row.seq - 1) and row.stream not in report.damaged_streams:
            _fault(report, row, "reordered", "audit.wrong_link")
        return
    earlier = filed.just_before(row.stream, row.seq)
    followers = b"".join(filed.bodies_at(row.stream, row.seq))
    for position, seq, digest in earlier:
        if seq == row.seq - 1 and str(digest).encode() not in followers:
            _fault(report, row._replace(position=position, seq=seq), "altered", "audit.rehashed")
            return
    survivor, first = (earlier[0][0], min(earlier[0][1] + 1, row.seq - 1)) if earlier else (0, 0)
    key = "audit.removed" if first == row.seq - 1 else "audit.removed_run"
    text = Text(key, entry=entry_name(row.stream, first), last=row.seq - 1)
    report.add_damage(AuditFinding("removed", text, row.stream, first), near=report.gap_after(survivor) or row.position)


def _fault(report: Report, row: _Row, kind: Kind, key: str, **params: object) -> None:
    text = Text(key, entry=entry_name(row.stream, row.seq), position=row.position, **params)
    report.add_damage(AuditFinding(kind, text, row.stream, row.seq, row.position))


def _text(stored: bytes | None) -> str:
    return (stored or b"").decode(errors="replace")
