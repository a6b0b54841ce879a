"""The summary of each job, which lists and searches read in place of the entries."""

import json
from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from lockfit.assistant.logbook.joint_history import BY_DATE, in_order_of_work
from lockfit.assistant.logbook.joint_index import JointIndex
from lockfit.assistant.logbook.searching import matching
from lockfit.assistant.logbook.store import Logbook
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.branches import live_branches
from lockfit.procedures.job.entry import sha256, timestamp
from lockfit.procedures.typed_text import folded

if TYPE_CHECKING:
    from lockfit.procedures.job.state import JobState
    from lockfit.procedures.plans.procedure import Work


class JobSummary(NamedTuple):
    id: str
    procedure: str
    mode: str
    designation: str
    joint: str
    machine: str
    position: str
    work_order: str
    serial: str
    outcome: str
    """A job's outcome, or `conflict`."""
    started_at: str
    updated_at: str
    head: str
    step: int
    steps: int
    waiting_until: str
    batch: str
    environment: str
    worked_at: str
    """When its last step was done. For work on paper, no later than the end of the sheet's day."""
    worked_on: str
    """The same as a date, at the place of work."""
    leaves: str
    """The status that it gave its joint, if any."""
    disturbed: bool
    """Whether it got as far as changing the joint."""
    hazard: str
    """The name of the danger that it stands in, if any."""
    follows: str
    """The ids of the jobs that came before it on its joint, as far as its links say."""
    worked_local: str
    """`worked_at` to the minute, by the clock at the place of work."""
    retorque_hours: float
    """After which its method asks for a re-torque, or 0."""
    inspects: bool
    """As its procedure says. Such a job need not be signed."""
    other_details: str
    """Those that have no column of their own, as JSON. Empty if there are none."""

    def detail(self, name: str) -> str:
        return str(
            getattr(self, name) if name in self._fields else json.loads(self.other_details or "{}").get(name, "")
        )

    @property
    def place(self) -> str:
        return " / ".join(name for name in (self.machine, self.position) if name) or self.serial

    @property
    def deadline(self) -> datetime | None:
        return datetime.fromisoformat(self.waiting_until) if self.waiting_until else None


class JobRows(NamedTuple):
    """All that the summary tables hold of one job. `job_rows.py` works it out."""

    summary: JobSummary
    search: str
    tools: dict[str, str]
    """The last day on which each was used, if any."""


def joint_id(machine: str, position: str) -> str:
    """A joint is its machine and position. Deriving the id from them gives the same one on every laptop."""
    return sha256(f"{folded(machine)}\n{folded(position)}".encode())[:16].upper() if machine else ""


def doing(*work: "Work") -> str:
    """An SQL condition: the job's procedure does this kind of work."""
    from lockfit.procedures.plans import names_for

    return f"+procedure IN ({', '.join(map(repr, names_for(*work)))})"


class JobIndex:
    def __init__(self, logbook: Logbook) -> None:
        self._logbook = logbook

    def branches(self, job_id: str) -> "list[JobState]":
        """The job replayed from its entries: one state, or several if it is in conflict."""
        from lockfit.procedures.job.state import JobState

        branches = live_branches(self._logbook.entries(job_id))
        if not branches:
            raise LockfitError("job.not_found", job=job_id[:40])
        return [JobState(branch) for branch in branches]

    def write(self, rows: JobRows) -> None:
        """Brings up to date the job's summary, the use of its tools, and its joint."""
        query, summary = self._logbook.query, rows.summary
        joint_before = query("SELECT joint FROM jobs WHERE id = ?", (summary.id,))
        row = (*summary, folded(summary.serial), rows.search)
        columns = ", ".join((*JobSummary._fields, "serial_key", "search"))
        query(f"INSERT OR REPLACE INTO jobs ({columns}) VALUES ({', '.join('?' * len(row))})", row)
        query("DELETE FROM job_tools WHERE job = ?", (summary.id,))
        for tool, day in rows.tools.items():
            query("INSERT INTO job_tools VALUES (?, ?, ?)", (tool, summary.id, day))
        for joint in {summary.joint, *(joint for (joint,) in joint_before)} - {""}:
            JointIndex(self._logbook).refresh(joint)

    def get(self, job_id: str) -> JobSummary | None:
        return next(iter(self.where("id = ?", (job_id,))), None)

    def on_joint(self, joint: str) -> list[JobSummary]:
        """In the order of the work, without practice jobs."""
        return in_order_of_work(self.where("joint = ? AND mode != 'practice'", (joint,), order=BY_DATE))

    def where(
        self, condition: str, params: Sequence[object] = (), *, order: str = "updated_at DESC", limit: int = -1
    ) -> list[JobSummary]:
        """`condition` and `order` are our own SQL; a user's text goes in `params`."""
        sql = f"SELECT {', '.join(JobSummary._fields)} FROM jobs WHERE {condition} ORDER BY {order} LIMIT ?"
        return [JobSummary(*row) for row in self._logbook.query(sql, (*params, limit))]

    def unfinished(self, now: datetime) -> list[JobSummary]:
        """Open jobs, conflicts, and finished joints that may not take full load yet."""
        in_place = "mode = 'practice' OR id = (SELECT installation FROM joints WHERE joints.id = jobs.joint)"
        condition = f"waiting_until != '' AND waiting_until > ? AND ({in_place})"
        held = self.where(condition, (timestamp(now),), order="waiting_until")
        open_jobs = self.where("outcome IN ('open', 'conflict')", order="hazard = '', updated_at DESC")
        return open_jobs + [job for job in held if job not in open_jobs]

    def unsigned(self, among_latest: int) -> list[JobSummary]:
        """Jobs that changed a joint and have no document yet, but for one printed while they were open."""
        return self.where(
            """rowid IN (SELECT rowid FROM jobs ORDER BY updated_at DESC LIMIT ?) AND +mode = 'real'
               AND NOT inspects AND +outcome NOT IN ('open', 'conflict') AND (+outcome != 'abandoned' OR leaves != '')
               AND NOT EXISTS (SELECT 1 FROM registers INDEXED BY registers_by_ref WHERE register = 'document'
                               AND ref = jobs.id AND json_extract(value, '$.outcome') != 'open')""",
            (among_latest,),
        )

    def search(self, typed: str, *, practice: bool = False, limit: int = 200) -> list[JobSummary]:
        """Jobs that hold every typed word in some field, latest first. Practice jobs are a list of their own."""
        among = "mode = 'practice'" if practice else "mode != 'practice'"
        searched, words = matching(self._logbook, "jobs", typed, among=among)
        return self.where(f"{among} AND {searched}", words, limit=limit)
