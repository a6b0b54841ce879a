"""The jobs that outlive a restore, because without them a joint would look better than it is."""

from collections import defaultdict
from contextlib import suppress

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook import bare
from lockfit.assistant.logbook.job_index import JobRows
from lockfit.assistant.logbook.job_rows import job_rows, summarise
from lockfit.assistant.logbook.joint_index import EARLIER_JOBS
from lockfit.assistant.logbook.registers import STREAM_PREFIX, Item
from lockfit.assistant.logbook.store import intact_entry
from lockfit.assistant.use_cases.exchange.entry_checks import replayed
from lockfit.assistant.use_cases.photos.stored import photo_named_in
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, sha256
from lockfit.procedures.job.outcomes import FAILURES
from lockfit.procedures.job.state import JobState
from lockfit.procedures.text.lookalikes import likeness


def keep_bad_news(present: DataFolder, restored: Workspace) -> list[str]:
    """Copies each such job whole, with its photos and the jobs that it follows. Returns their ids."""
    logbook, newer, recalls = restored.logbook, _newer_entries(present, restored), restored.registers.items("recall")
    rows: dict[str, JobRows] = {}
    follows: dict[str, list[str]] = {}
    wanted = []
    for job_id, entries in newer.items():
        try:
            branches = replayed(job_id, [*logbook.entries(job_id), *entries])
        except LockfitError:  # a practice job, or one that damage has left with a hole
            continue
        rows[job_id] = job_rows(*branches)
        follows[job_id] = " ".join(state.links.get(name, "") for state in branches for name in EARLIER_JOBS).split()
        if rows[job_id].summary.joint and (any(map(_is_bad, branches)) or _is_recalled(rows[job_id], recalls)):
            wanted.append(job_id)
    kept = set()
    while wanted:
        if (job_id := wanted.pop()) in rows and job_id not in kept:
            kept.add(job_id)
            wanted += follows[job_id]
    in_order = [job_id for job_id in newer if job_id in kept]
    with logbook.transaction():
        for job_id in in_order:
            for entry in newer[job_id]:
                logbook.add(entry)
                if (photo := photo_named_in(entry.body)) and sha256(content := bare.file(present, photo)) == photo:
                    logbook.add_file(content)
            restored.jobs.write(rows[job_id])
    return in_order


def _newer_entries(present: DataFolder, restored: Workspace) -> dict[str, list[Entry]]:
    newer = defaultdict(list)
    for digest, body in bare.readable_entries(present, "*"):
        if not restored.logbook.has_entry(digest):
            with suppress(LockfitError):
                if not (entry := intact_entry(digest, body)).stream.startswith(STREAM_PREFIX):
                    newer[entry.stream].append(entry)
    return newer


def _is_bad(state: JobState) -> bool:
    """A fault counts from when it is reported, also if its job is still open."""
    return summarise(state).leaves in FAILURES or (not state.ended and bool(state.step_tracker.open_findings))


def _is_recalled(job: JobRows, recalls: list[Item]) -> bool:
    return any(
        day >= recall.value["since"] and likeness(tool) == likeness(name)
        for recall in recalls
        for name in (recall.value["tool"], *recall.value["spellings"])
        for tool, day in job.tools.items()
    )
