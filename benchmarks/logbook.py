"""What a job adds to the logbook, and what an audit costs beside merely reading it."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from statistics import median

from benchmarks.in_process import milliseconds
from benchmarks.made_up_site import add_jobs, new_site
from benchmarks.processes import Figure, run
from benchmarks.release import NO_LARGER, OURS, last_release

_AUDITED_JOBS, _AUDITS = 2_000, 3
_BYTES_PER_JOB = """
import sys
from pathlib import Path
from benchmarks.made_up_site import new_site
from tests.workshop import issue, run_to, start

JOBS = 100
workspace, key = new_site(Path(sys.argv[1]))
with workspace, workspace.logbook.transaction():
    size = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    before = workspace.logbook.query(size)[0][0]
    for number in range(JOBS):
        job = start(workspace, "ZJ2-100x145", joint={"machine": f"Conveyor {number}"})
        run_to(job, screw_by_screw=sys.argv[2] == "screw by screw")
        issue(job, key)
    print((workspace.logbook.query(size)[0][0] - before) / JOBS)
"""


def size(folder: Path) -> Iterator[Figure]:
    builds = {"ours": OURS, "theirs": last_release()}
    for way in ("screw by screw", "by whole passes"):
        ours, theirs = (float(build.run(_BYTES_PER_JOB, folder / way / name, way)) for name, build in builds.items())
        measured, baseline = f"{ours / 1000:.1f} kB, {ours / theirs:.2f} ×", f"last release, {theirs / 1000:.1f} kB"
        yield Figure(
            f"Logbook for a signed job, {way}", measured, baseline, f"≤ {NO_LARGER} ×", ours <= NO_LARGER * theirs
        )


def audit(folder: Path) -> Iterator[Figure]:
    workspace, key = new_site(folder, days_ago=30)
    with workspace:
        add_jobs(workspace, key, range(_AUDITED_JOBS))
    path = workspace.folder.logbook
    runs = [(run(folder, "audit")[0], milliseconds(lambda: _read_once(path)) / 1000) for _ in range(_AUDITS)]
    took, base = map(median, zip(*runs, strict=True))
    measured, baseline = f"{took:.1f} s, {took / base:.1f} ×", f"read, hash and parse each entry, {base:.2f} s"
    yield Figure(f"Audit, {_AUDITED_JOBS:,} jobs", measured, baseline, "≤ 12 ×", took <= 12 * base)


def _read_once(logbook: Path) -> None:
    with closing(sqlite3.connect(logbook)) as connection:
        for digest, body in connection.execute("SELECT hash, body FROM entries"):
            assert hashlib.sha256(body.encode()).hexdigest() == digest and json.loads(body)
