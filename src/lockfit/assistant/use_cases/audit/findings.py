"""What an audit finds, in the order in which the entries were written."""

from bisect import bisect_right, insort
from dataclasses import dataclass, field
from math import inf
from typing import Literal

from lockfit.assistant.logbook.registers import STREAM_PREFIX
from lockfit.procedures.long_work import OnProgress
from lockfit.procedures.messages import Text

Kind = Literal["altered", "removed", "reordered", "rule", "document", "photo", "summary", "database"]
MOST_LISTED = 100


@dataclass(frozen=True)
class AuditFinding:
    kind: Kind
    text: Text
    stream: str | None = None
    seq: int | None = None
    position: int | None = None
    document: str | None = None


@dataclass
class Report:
    entries: int = 0
    jobs: int = 0
    documents: int = 0
    root: str = ""
    """The fingerprint of the root that signatures were checked against."""
    count: int = 0
    """Of all findings, listed or not."""
    remarks: list[Text] = field(default_factory=list)
    rebuilt: bool = False
    damaged_streams: set[str] = field(default_factory=set)
    photos: set[str] = field(default_factory=set)
    """The hashes of the files that entries name as photos."""
    entries_damaged: bool = False
    gaps: list[int] = field(default_factory=list)
    """Where each run of vacant positions begins."""
    _listed: list[tuple[float, AuditFinding]] = field(default_factory=list)

    @property
    def valid(self) -> bool:
        return not self.count

    @property
    def findings(self) -> list[AuditFinding]:
        """The earliest `MOST_LISTED`."""
        return [finding for _, finding in self._listed]

    def add(self, finding: AuditFinding, *, near: float = inf) -> None:
        """`near` places a finding that has no position of its own."""
        self.count += 1
        insort(self._listed, (near if finding.position is None else finding.position, finding), key=lambda x: x[0])
        del self._listed[MOST_LISTED:]

    def add_damage(self, finding: AuditFinding, *, near: float = inf) -> None:
        """A fault that the entries show by themselves, so that summaries cannot be made from them."""
        self.add(finding, near=near)
        self.entries_damaged = True
        if finding.stream:
            self.damaged_streams.add(finding.stream)

    def gap_after(self, position: int) -> float | None:
        """Just ahead of the first vacant position after this one: where to list an entry that was taken from there."""
        index = bisect_right(self.gaps, position)
        return self.gaps[index] - 0.5 if index < len(self.gaps) else None

    def forget(self, kind: Kind, count: int) -> None:
        self._listed = [item for item in self._listed if item[1].kind != kind]
        self.count -= count


class Meter:
    """Turns work done into whole percent, and reports each change."""

    def __init__(self, total: int, report: OnProgress) -> None:
        self._total, self._report = max(total, 1), report
        self._done = self._percent = 0
        report(0, 100)

    def advance(self, work: int) -> None:
        self._done += work
        if (percent := min(99, 100 * self._done // self._total)) != self._percent:
            self._percent = percent
            self._report(percent, 100)


def entry_name(stream: str, seq: int) -> Text:
    if stream.startswith(STREAM_PREFIX):
        return Text("audit.register_entry", seq=seq, laptop=printable(stream.removeprefix(STREAM_PREFIX)))
    return Text("audit.job_entry", seq=seq, job=printable(stream))


def printable(stored: object) -> str:
    """A value from a damaged row could be anything, a terminal's control codes included."""
    return "".join(character if character.isprintable() else "?" for character in str(stored)[:60])


def summary_lines(report: Report) -> list[Text]:
    """The verdict, then what was checked."""
    verdict = Text("audit.passed") if report.valid else Text("audit.failed", count=report.count)
    return [verdict, Text("audit.checked", entries=report.entries, jobs=report.jobs, documents=report.documents)]


def finding_lines(report: Report) -> list[Text]:
    lines = [finding.text for finding in report.findings]
    return lines + ([Text("audit.more", count=more)] if (more := report.count - len(lines)) else [])
