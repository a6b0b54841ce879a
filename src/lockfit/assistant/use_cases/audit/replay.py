"""Making the summaries again from the entries, which replays every job under its rules, and comparing them."""

from collections import defaultdict
from collections.abc import Container

from lockfit.assistant.logbook.auditing import FiledEntries
from lockfit.assistant.logbook.job_rows import refresh_job
from lockfit.assistant.logbook.registers import STREAM_PREFIX
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.logbook.summaries import (
    columns_of,
    first_difference,
    items_without_their_entry,
    jobs_without_their_end,
    summary_tables,
)
from lockfit.assistant.use_cases.audit.findings import AuditFinding, Meter, Report, entry_name, printable
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, sha256
from lockfit.procedures.job.state import JobState
from lockfit.procedures.messages import Text

# Search words hold translated labels, which a new release may reword without anything being wrong.
_WORDING_COLUMN = "search"


def replay(workspace: Workspace, report: Report, meter: Meter, passed: Container[str] = ()) -> None:
    """Fills the summary tables, which the caller has emptied or shadowed. Jobs that have `passed` are in already."""
    for stream, count in FiledEntries(workspace.logbook).streams():
        name = stream.decode(errors="replace")
        if name.startswith(STREAM_PREFIX):
            _index_registers(workspace, report, name, meter)
            continue
        report.jobs += 1
        if name in passed:
            continue
        meter.advance(count)
        if name not in report.damaged_streams:
            _replay_job(workspace, report, name)


def check_summaries(logbook: Logbook, report: Report) -> int:
    """Compares the stored tables with their shadows. Returns how many findings a rebuild would put right."""
    before, reworded = report.count, False
    _check_lost_ends(logbook, report)
    if report.entries_damaged or report.count > before:
        return 0  # the summaries are bound to differ, and may well be the ones that are right
    for table in summary_tables(logbook):
        columns = columns_of(logbook, table)
        facts = [column for column in columns if column != _WORDING_COLUMN]
        if difference := _first_difference(logbook, table, facts):
            report.add(AuditFinding("summary", Text("audit.summary_differs", table=table, row=difference)))
        elif facts != columns:
            reworded = reworded or bool(_first_difference(logbook, table, columns))
    if reworded:
        report.remarks.append(Text("audit.search_differs"))
    return report.count - before


def _index_registers(workspace: Workspace, report: Report, stream: str, meter: Meter) -> None:
    for position, seq, digest, body in FiledEntries(workspace.logbook).of_stream(stream):
        meter.advance(1)
        if sha256(body) == digest:
            try:
                workspace.registers.index(Entry.parse(body.decode(errors="replace")))
            except LockfitError as error:
                _broke_rule(report, stream, seq, position, error)


def _replay_job(workspace: Workspace, report: Report, job_id: str) -> None:
    logbook = workspace.logbook
    try:
        entries = logbook.entries(job_id)
        # The summary replays only the live branches, and does not say which entry a rule refused.
        if len({entry.seq for entry in entries}) == len(entries) or _every_branch_obeys(logbook, report, entries):
            refresh_job(workspace.jobs, job_id)
            return
    except LockfitError as error:
        if error.key.startswith("logbook."):
            raise
        failure = error.text
    except (TypeError, ValueError, KeyError, AttributeError):  # rewritten entries can have any shape
        failure = Text("job.entry_damaged")
    else:
        return
    if _every_branch_obeys(logbook, report, logbook.entries(job_id)):
        text = Text("audit.job_unreadable", job=printable(job_id), cause=failure)
        report.add_damage(AuditFinding("rule", text, job_id))


def _every_branch_obeys(logbook: Logbook, report: Report, entries: list[Entry]) -> bool:
    followers = defaultdict(list)
    for entry in entries:
        followers[entry.prev].append(entry)
    pending: list[tuple[list[Entry], Entry]] = [([], start) for start in followers[""]]
    while pending:
        earlier, entry = pending.pop()
        try:
            state = JobState([*earlier, entry])
            while following := followers[entry.hash]:
                entry, *others = following
                pending += [(list(state.entries), other) for other in others]
                state.apply(entry)
        except LockfitError as error:
            _broke_rule(report, entry.stream, entry.seq, logbook.position_of(entry.hash), error)
            return False
    return True


def _broke_rule(report: Report, stream: str, seq: int, position: int, error: LockfitError) -> None:
    if error.key.startswith("logbook."):
        raise error
    text = Text("audit.broke_rule", entry=entry_name(stream, seq), position=position, cause=error.text)
    report.add_damage(AuditFinding("rule", text, stream, seq, position))


def _check_lost_ends(logbook: Logbook, report: Report) -> None:
    """A chain cannot show that its own end is gone. The stored summaries remember each end."""
    for job, machine in jobs_without_their_end(logbook):
        last = FiledEntries(logbook).end_of(job)
        if not last:
            text = Text("audit.job_removed", job=printable(job), machine=printable(machine))
            report.add(AuditFinding("removed", text, str(job), 0), near=report.gap_after(0) or 0)
        elif gap := report.gap_after(last[0]):
            text = Text("audit.tail_removed", entry=entry_name(job, last[1] + 1))
            report.add(AuditFinding("removed", text, job, last[1] + 1), near=gap)
        elif job not in report.damaged_streams:
            position, seq = last
            text = Text("audit.end_differs", entry=entry_name(job, seq), position=position)
            report.add(AuditFinding("altered", text, job, seq, position))
    for register, key in items_without_their_entry(logbook):
        text = Text("audit.item_lost", register=printable(register), key=printable(key))
        report.add(AuditFinding("removed" if report.gaps else "altered", text))


def _first_difference(logbook: Logbook, table: str, columns: list[str]) -> str:
    row = first_difference(logbook, table, columns)
    return printable(" ".join(map(str, row[:2]))) if row else ""
