"""Sending records out."""

from dataclasses import dataclass
from datetime import date, datetime, time
from pathlib import Path

from lockfit.assistant.laptop.files import replacing, safe_file_name
from lockfit.assistant.logbook.declarations import declared
from lockfit.assistant.logbook.failures import writing
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.logbook.transfer import Chosen, Row
from lockfit.assistant.use_cases.exchange.bundle import MAGIC, SUFFIX, BundleWriter
from lockfit.assistant.use_cases.exchange.item_checks import named_file
from lockfit.assistant.use_cases.keys.identity import require_trusted
from lockfit.assistant.use_cases.photos.stored import photo_named_in
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, sha256, timestamp
from lockfit.procedures.long_work import OnProgress, stage, unwatched
from lockfit.procedures.messages import Text
from lockfit.reports.signing.keys import Key

# Writing a bundle to a file.


@dataclass
class Exported:
    path: Path
    jobs: int = 0
    entries: int = 0
    files: int = 0
    bytes: int = 0

    def text(self) -> Text:
        megabytes = f"{max(self.bytes / 1e6, 0.1):.1f}"
        return Text("exchange.exported", jobs=self.jobs, entries=self.entries, files=self.files, size=megabytes)


def with_suffix(chosen: Path) -> Path:
    """So that the file is found when its folder is imported."""
    with writing(chosen):
        return chosen if chosen.is_dir() or chosen.suffix.lower() == SUFFIX else Path(f"{chosen}{SUFFIX}")


def _bundle_path(workspace: Workspace, chosen: Path) -> Path:
    """In a folder, the bundle is named after its laptop and time. No file but an earlier bundle is ever replaced."""
    with writing(chosen):
        if chosen.is_dir():
            name = f"{safe_file_name(workspace.author.name)}-{workspace.logbook.device[:6]}"
            return chosen / f"{name}-{workspace.clock.now():%Y%m%d-%H%M%S}{SUFFIX}"
        if chosen.exists() and not (chosen.is_file() and _starts_as_bundle(chosen)):
            raise LockfitError("exchange.would_replace", path=chosen)
    return chosen


def write_bundle(
    workspace: Workspace, key: Key, chosen: Path, since: date | None = None, progress: OnProgress = unwatched
) -> Exported:
    """With `since`: the whole of each job that has news, every register's item, and the files that are new."""
    require_trusted(workspace, key)
    now, done = workspace.clock.now(), Exported(_bundle_path(workspace, chosen))
    if since and since > now.date():
        raise LockfitError("exchange.since_future", date=since)
    with workspace.reopened() as own, own.logbook.snapshot():
        logbook, report = own.logbook, stage(progress, 0, 100)
        outgoing = Chosen(logbook, timestamp(datetime.combine(since, time(), now.tzinfo)) if since else None)
        total = outgoing.count_entries()
        with replacing(done.path) as file:
            writer = BundleWriter(file, key, now)
            for row in outgoing.rows():
                pack_entry(writer, logbook, row)
                if row.is_item and outgoing.is_news(row):
                    done.files += pack_file(writer, logbook, Entry.parse(row.body))
                done.entries += 1
                report(done.entries, total)
            writer.seal()
        done.jobs = outgoing.count_jobs()
    done.bytes = writer.size
    return done


def _starts_as_bundle(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(MAGIC)) in (MAGIC, b"")


# Putting an entry, and the file that it names, into a bundle.


def pack_entry(writer: BundleWriter, logbook: Logbook, row: Row) -> None:
    """With its photo, if it has one. Refuses to put a signature on what was altered here."""
    if not isinstance(row.body, str) or sha256(row.body.encode()) != row.hash:
        raise LockfitError("job.entry_damaged")
    writer.add_entry(row.hash, row.body)
    if digest := photo_named_in(row.body):
        writer.add_file(logbook.file(digest))


def pack_file(writer: BundleWriter, logbook: Logbook, item: Entry) -> bool:
    """Adds the file that belongs to a register's item, if it has one."""
    digest = named_file(item)
    found = declared(item.data["register"]).holds == "file" or logbook.has_file(digest)
    if found:
        writer.add_file(logbook.file(digest))
    return found
