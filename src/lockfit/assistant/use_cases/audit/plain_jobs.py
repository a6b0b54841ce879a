"""Most of a logbook is jobs with one unbroken chain. Each is checked whole from one reading, on any core.

This finds no fault. A job that it does not pass is left to `chains` and `replay`, which say what is wrong and where.
"""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from lockfit.assistant.logbook.auditing import FiledEntries
from lockfit.assistant.logbook.job_index import JobRows
from lockfit.assistant.logbook.job_rows import job_rows
from lockfit.assistant.logbook.store import intact_entry
from lockfit.assistant.use_cases.audit.findings import Meter
from lockfit.assistant.use_cases.audit.workers import Workers
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.branches import live_branches
from lockfit.procedures.job.entry_kinds import MALFORMED
from lockfit.procedures.job.state import JobState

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
