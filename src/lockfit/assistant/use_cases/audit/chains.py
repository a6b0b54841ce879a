"""Every entry in the order of writing: its hash, its link to the one before, and that no position is vacant."""

from collections.abc import Container, Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from lockfit.assistant.logbook.auditing import FiledEntries
from lockfit.assistant.logbook.job_index import JobRows
from lockfit.assistant.logbook.job_rows import job_rows
from lockfit.assistant.logbook.store import Logbook, intact_entry
from lockfit.assistant.use_cases.audit.findings import AuditFinding, Kind, Meter, Report, entry_name
from lockfit.assistant.use_cases.audit.workers import Workers
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.branches import live_branches
from lockfit.procedures.job.entry import Entry, sha256
from lockfit.procedures.job.entry_kinds import MALFORMED
from lockfit.procedures.job.state import JobState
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


# Most of a logbook is jobs with one unbroken chain. Each is checked whole from one reading, on any core.
#
# This finds no fault. A job that it does not pass is left to `chains` and `replay`, which say what is wrong and where.

_Chain = list[tuple[str, int, int, str, str]]
_ENTRIES_AT_ONCE = 400


def pass_plain_jobs(workspace: Workspace, workers: Workers, meter: Meter) -> set[str]:
    """Fills in their summaries, and returns their ids. It relies on the indexes, which SQLite must have found whole."""
    passed: set[str] = set()
    filed = FiledEntries(workspace.logbook)
    try:
        if filed.has_stream_that_is_no_text():
            return passed
        for chains, found in workers.map(_summaries, _batches(filed)):
            for chain, rows in zip(chains, found, strict=True):
                if rows and _is_written(workspace, rows):
                    passed.add(rows.summary.id)
                    meter.advance(2 * len(chain))
    except LockfitError:
        pass  # the checks that follow meet the same row, and report it
    return passed


def _batches(filed: FiledEntries) -> Iterator[list[_Chain]]:
    batch: list[_Chain] = []
    for _, rows in groupby(filed.of_jobs(), itemgetter(0)):
        batch.append(list(rows))
        if sum(map(len, batch)) >= _ENTRIES_AT_ONCE:
            yield batch
            batch = []
    yield batch


def _summaries(chains: list[_Chain]) -> list[JobRows | None]:
    return [_summary(chain) for chain in chains]


def _summary(chain: _Chain) -> JobRows | None:
    """The replay itself refuses an entry that does not name the one before it."""
    try:
        entries = [intact_entry(digest, body) for *_, digest, body in chain]
        is_filed_rightly = [row[:2] for row in chain] == [(entry.stream, entry.seq) for entry in entries]
        is_in_order = chain == sorted(chain, key=itemgetter(2))
        is_plain = is_filed_rightly and is_in_order and live_branches(entries) == [entries]
        return job_rows(JobState(entries)) if is_plain else None
    except (LockfitError, *MALFORMED):
        return None


def _is_written(workspace: Workspace, rows: JobRows) -> bool:
    try:
        workspace.jobs.write(rows)
    except MALFORMED:
        return False
    return True
