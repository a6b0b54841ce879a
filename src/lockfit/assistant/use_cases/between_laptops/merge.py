"""The union of this logbook and some bundles, all or nothing.

Everything slow happens in temporary tables, which lock nobody out and vanish if the process is killed. The logbook is
locked only to copy them in.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from lockfit.assistant.clock import is_ahead
from lockfit.assistant.logbook.declarations import declared
from lockfit.assistant.logbook.failures import explained
from lockfit.assistant.logbook.registers import STREAM_PREFIX
from lockfit.assistant.use_cases.between_laptops.bundle import Bundle
from lockfit.assistant.use_cases.between_laptops.entry_checks import read_entry, replayed, shown
from lockfit.assistant.use_cases.between_laptops.item_checks import check_item, named_file
from lockfit.assistant.use_cases.between_laptops.outgoing import PRACTICE_CHAIN, note_arrival
from lockfit.assistant.use_cases.between_laptops.refusal import Refusal
from lockfit.assistant.use_cases.between_laptops.summaries import StagedSummaries
from lockfit.assistant.use_cases.between_laptops.trust_checks import (
    Signers,
    require_trust_kept,
    trust_with,
)
from lockfit.assistant.use_cases.photos.stored import photo_named_in
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.entry import Entry, sha256
from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text
from lockfit.procedures.times import moment

_TABLES = (
    "PRAGMA temp_store = FILE",
    "PRAGMA main.cache_size = -32000",
    "CREATE TEMP TABLE incoming (stream TEXT, seq INTEGER, hash TEXT, body TEXT, UNIQUE (stream, seq, hash))",
    "CREATE TEMP TABLE incoming_files (sha256 TEXT UNIQUE, content BLOB)",
    "CREATE TEMP TABLE named_files (sha256 TEXT PRIMARY KEY)",
)
_COPY_IN = (
    """INSERT INTO main.entries (hash, stream, seq, body)
       SELECT hash, stream, seq, body FROM incoming ORDER BY stream, seq""",
    """INSERT OR IGNORE INTO main.files (sha256, content)
       SELECT sha256, content FROM incoming_files WHERE +sha256 IN named_files""",
)
_IS_ITEM = f"stream GLOB '{STREAM_PREFIX}*'"
_LARGEST_JOB_MB = 32


@dataclass
class News:
    """What a merge brought that the logbook did not have."""

    entries: int = 0
    new_jobs: int = 0
    continued_jobs: int = 0
    documents: int = 0
    other_items: int = 0

    def lines(self) -> list[tuple[Text, str]]:
        return [(Text(f"exchange.news.{name}"), str(count)) for name, count in vars(self).items()]

    def include(self, more: "News") -> None:
        for name, count in vars(more).items():
            setattr(self, name, getattr(self, name) + count)


def future_dates(latest: Mapping[str, str], now: datetime) -> list[Text]:
    """A warning for each author in `Merge.latest` whose clock was ahead of this one."""
    times = {shown(name): datetime.fromisoformat(at).astimezone(now.tzinfo) for name, at in latest.items()}
    return [
        Text("clock.came_from_the_future", name=name, time=moment(time))
        for name, time in times.items()
        if is_ahead(time, now)
    ]


@contextmanager
def merging(workspace: Workspace, revocations: bytes = b"", vouched: Collection[str] = ()) -> Iterator["Merge"]:
    """`revocations` are lists in PEM that count against signers although the logbook does not hold them yet.

    `vouched` are the fingerprints of revoked keys whose earlier bundles the user knows to be honest.
    """
    with workspace.reopened() as own, explained(own.logbook.path):
        yield Merge(own, revocations, vouched)


class Merge:
    """`stage` each bundle, then `check`, then `commit`. Only the last changes the logbook."""

    def __init__(self, own: Workspace, revocations: bytes, vouched: Collection[str]) -> None:
        self._workspace, self._logbook = own, own.logbook
        self._signers = Signers(own, revocations, vouched)
        self._changes_trust = False
        self.latest: dict[str, str] = {}
        """The time of each author's latest new entry, by name."""
        for statement in _TABLES:
            self._logbook.query(statement)
        self._summaries = StagedSummaries(own)
        self._known_until = self._logbook.last_position()

    def stage(self, bundle: Bundle, progress: OnProgress = unwatched) -> None:
        self._signers.admit(bundle)
        for content in bundle.contents(progress):
            with self._logbook.db.atomic():
                self._stage_file(content) if isinstance(content, bytes) else self._stage_entries(content)

    def check(self, progress: OnProgress = unwatched) -> None:
        with self._logbook.db.atomic():
            self._check_items()
            jobs = f"SELECT DISTINCT stream FROM incoming WHERE NOT {_IS_ITEM}"
            total = self._count(f"({jobs})")
            for done, (job_id,) in enumerate(self._logbook.iterate(jobs), 1):
                self._check_job(job_id)
                progress(done, total)

    def commit(self) -> News:
        if not self._count("incoming"):
            return News()
        with self._logbook.transaction(long=True):
            self._catch_up()
            news, before = self._news(), self._logbook.last_position()
            for statement in _COPY_IN:
                self._logbook.query(statement)
            self._summaries.copy_in()
            self._workspace.registers.index_all(self._items())
            if self._changes_trust:
                require_trust_kept(self._workspace, self._signers.trust)
            note_arrival(self._workspace, before + 1, self._logbook.last_position())
        self._logbook.shrink_journal()
        return news

    def _stage_entries(self, block: list[tuple[str, str]]) -> None:
        connection = self._logbook.connection
        known = "SELECT 1 FROM main.entries WHERE hash = ?"
        new = [read_entry(body) for digest, body in block if not connection.execute(known, (digest,)).fetchone()]
        for entry in new:
            if entry.stream.startswith(STREAM_PREFIX):
                check_item(entry)
                self._signers.note_item(entry)
            self.latest[entry.by] = max(entry.at, self.latest.get(entry.by, ""))
        rows = ((entry.stream, entry.seq, entry.hash, entry.body) for entry in new)
        connection.executemany("INSERT OR IGNORE INTO incoming VALUES (?, ?, ?, ?)", rows)

    def _stage_file(self, content: bytes) -> None:
        if not self._has_file(digest := sha256(content)):
            self._logbook.query("INSERT INTO incoming_files VALUES (?, ?)", (digest, content))

    def _check_items(self) -> None:
        about_trust = []
        for item in self._items():
            if item.stream.endswith(PRACTICE_CHAIN):
                raise Refusal("exchange.job_not_real", job=shown(item.data["ref"]))
            if not self._follows_on(item):
                laptop = shown(item.stream.removeprefix(STREAM_PREFIX))
                raise Refusal("exchange.item_chain", laptop=laptop, seq=item.seq)
            holds = declared(item.data["register"]).holds
            if holds == "file" and not self._has_file(named_file(item)):
                raise Refusal("exchange.file_missing", number=shown(item.data["key"]))
            self._logbook.query("INSERT OR IGNORE INTO named_files VALUES (?)", (named_file(item),))
            if holds == "trust":
                about_trust.append(item)
        if about_trust:
            self._changes_trust = True
            self._signers.check_again(trust_with(self._workspace, about_trust))

    def _check_job(self, job_id: str) -> None:
        size = self._logbook.query("SELECT total(length(body)) FROM incoming WHERE stream = ?", (job_id,))[0][0]
        if size > _LARGEST_JOB_MB * 1_000_000:
            raise Refusal("exchange.job_too_large", job=shown(job_id), limit=_LARGEST_JOB_MB)
        arrived = self._logbook.query("SELECT body FROM incoming WHERE stream = ?", (job_id,))
        both = [*self._logbook.entries(job_id), *(Entry.parse(body) for (body,) in arrived)]
        self._summaries.add(replayed(job_id, list({entry.hash: entry for entry in both}.values())))
        for digest in filter(None, (photo_named_in(body) for (body,) in arrived)):
            self._check_photo(job_id, digest)

    def _check_photo(self, job_id: str, digest: str) -> None:
        from lockfit.assistant.use_cases.photos.picture import is_kept_photo

        staged = self._logbook.query("SELECT content FROM incoming_files WHERE sha256 = ?", (digest,))
        if not (self._has_file(digest) and is_kept_photo(staged[0][0] if staged else self._logbook.file(digest))):
            raise Refusal("photo.not_in_bundle", job=shown(job_id))
        self._logbook.query("INSERT OR IGNORE INTO named_files VALUES (?)", (digest,))

    def _catch_up(self) -> None:
        """With whatever a fitter, or another merge, has written since this one began."""
        since = "FROM main.entries WHERE position > ?"
        sql = f"DELETE FROM incoming WHERE (stream, seq, hash) IN (SELECT stream, seq, hash {since})"
        self._logbook.query(sql, (self._known_until,))
        moved_on = f"SELECT id FROM staged_jobs WHERE id IN (SELECT stream {since})"
        for (job_id,) in self._logbook.query(moved_on, (self._known_until,)):
            self._check_job(job_id)

    def _news(self) -> News:
        jobs = "staged_jobs WHERE EXISTS (SELECT 1 FROM incoming WHERE stream = id)"
        new = self._count(f"{jobs} AND id NOT IN (SELECT id FROM main.jobs)")
        items = f"incoming WHERE {_IS_ITEM}"
        documents = self._count(f"{items} AND json_extract(body, '$.data.register') = 'document'")
        return News(self._count("incoming"), new, self._count(jobs) - new, documents, self._count(items) - documents)

    def _items(self) -> Iterator[Entry]:
        rows = self._logbook.iterate(f"SELECT body FROM incoming WHERE {_IS_ITEM} ORDER BY stream, seq")
        return (Entry.parse(body) for (body,) in rows)

    def _follows_on(self, item: Entry) -> bool:
        """A laptop's chain may fork, when the laptop is restored from a backup, but it has no holes."""
        if not item.prev:
            return item.seq == 0
        where, link = "WHERE stream = ? AND seq = ? AND hash = ?", (item.stream, item.seq - 1, item.prev)
        return any(self._logbook.query(f"SELECT 1 FROM {table} {where}", link) for table in ("incoming", "entries"))

    def _has_file(self, digest: str) -> bool:
        tables = ("incoming_files", "files")
        return any(self._logbook.query(f"SELECT 1 FROM {table} WHERE sha256 = ?", (digest,)) for table in tables)

    def _count(self, rows: str) -> int:
        return int(self._logbook.query(f"SELECT count(*) FROM {rows}")[0][0])
