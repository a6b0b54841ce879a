"""SIGKILL at random moments of real jobs, certificate issue and imports: `python -m benchmarks.kills 1000`.

A forked child does the work and reports each action once it has returned, which is when a screen would move on. After
the kill, the parent opens the logbook as a restart would, and holds it against those reports.
"""

import os
import random
import shutil
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.made_up_site import new_site
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.demo import answer_next
from lockfit.assistant.use_cases.documents.issued import get_document, write_document
from lockfit.assistant.use_cases.exchange.exporting import write_bundle
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.keys.identity import site_trust
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.state import JobState
from lockfit.reports.signing.keys import Key
from lockfit.reports.verify import verify_pdf
from tests.crew import second_laptop
from tests.workshop import FakeClock, finished, issue, start

Report = Callable[[str], object]
_BUNDLED_JOBS = 6


def kill_repeatedly(scratch: Path, kills: int, seed: int = 1) -> Counter[str]:
    """Raises at the first loss. Returns counts of what was checked."""
    site, chance = _Site(scratch), random.Random(seed)
    for number in range(kills):
        (site.kill_a_job, site.kill_an_issue, site.kill_an_import)[number % 3](chance.random())
    return site.counts


class _Site:
    def __init__(self, scratch: Path) -> None:
        self.scratch, self.counts = scratch, Counter[str]()
        workspace, self.key = new_site(scratch / "site")
        with workspace:
            self.folder, self.now = workspace.folder, workspace.clock.now()
            other, other_key = second_laptop(workspace, scratch / "other", "Second fitter")
            with other:
                self.bundle = self._bundle_of(other, other_key)
            job = start(workspace)
            self.places = [_place(job.state)]  # where a job stands after each of its entries, undisturbed
            while not job.state.ended:
                answer_next(job)
                self.places.append(_place(job.state))
        shutil.copytree(self.folder.path, scratch / "pristine")
        began = time.perf_counter()
        with self._open(self._pristine_copy()) as copy:
            import_bundles(copy, [self.bundle])
            self.merged = _size(copy)
            self.import_seconds = time.perf_counter() - began
            issue(finished(copy), self.key)
        self.issue_seconds = time.perf_counter() - began - self.import_seconds

    def kill_a_job(self, moment: float) -> None:
        confirmed = _killed(partial(self._work, self.folder, _run_jobs), moment * self.issue_seconds)
        with self._open(self.folder) as workspace:
            assert all(workspace.logbook.has_entry(entry) for entry in confirmed), "a confirmed entry was lost"
            for summary in workspace.jobs.unfinished(self.now):
                state = Job(workspace, summary.id).state
                assert _place(state) == self.places[state.head.seq] and summary.head == state.head.hash
                assert not confirmed or confirmed[-1] in (state.head.hash, state.head.prev) or state.head.seq == 0
                self.counts["jobs resumed at the right step"] += 1
        self.counts.update({"kills during jobs": 1, "confirmed entries found": len(confirmed)})

    def kill_an_issue(self, moment: float) -> None:
        folder = self._pristine_copy()
        confirmed = _killed(
            partial(self._work, folder, partial(_issue_certificates, self.key)), moment * 3 * self.issue_seconds
        )
        with self._open(folder) as workspace:
            assert all(get_document(workspace, number) for number in confirmed), "a confirmed document was lost"
            logged = [workspace.logbook.file(item.value["sha256"]) for item in workspace.registers.items("document")]
            assert all(verify_pdf(pdf, site_trust(workspace)).valid for pdf in logged)
            assert all(path.read_bytes() in logged for path in folder.documents.glob("*.pdf")), "a half-written PDF"
        self.counts.update({"kills during issue": 1, "certificates verified": len(logged)})

    def kill_an_import(self, moment: float) -> None:
        folder = self._pristine_copy()
        with self._open(folder) as workspace:
            before = _size(workspace)
        confirmed = _killed(
            partial(self._work, folder, partial(_import, self.bundle)), moment * 2 * self.import_seconds
        )
        with self._open(folder) as workspace:
            found = _size(workspace)
            assert found == self.merged or (found == before and not confirmed), "half an import"
            import_bundles(workspace, [self.bundle])
            assert _size(workspace) == self.merged
        self.counts.update({"kills during import": 1, "imports undone whole": found == before})

    def _open(self, folder: DataFolder) -> Workspace:
        workspace = Workspace(folder, FakeClock(self.now))
        assert workspace.logbook.query("PRAGMA quick_check") == [("ok",)]
        return workspace

    def _work(self, folder: DataFolder, work: Callable[[Workspace, Report], None], report: Report) -> None:
        work(Workspace(folder, FakeClock(self.now)), report)

    def _pristine_copy(self) -> DataFolder:
        shutil.rmtree(self.scratch / "copy", ignore_errors=True)
        return DataFolder(shutil.copytree(self.scratch / "pristine", self.scratch / "copy"))

    def _bundle_of(self, workspace: Workspace, key: Key) -> Path:
        for number in range(_BUNDLED_JOBS):
            issue(finished(workspace, joint={"position": str(number)}), key)
        write_bundle(workspace, key, self.scratch / "other.lockfit")
        return self.scratch / "other.lockfit"


def _killed(work: Callable[[Report], None], after: float) -> list[str]:
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            work(lambda line: os.write(writing, f"{line}\n".encode()))
            signal.pause()
        except BaseException:  # noqa: BLE001 - a forked child must never return into its parent's code
            traceback.print_exc()
        os._exit(1)
    os.close(writing)
    time.sleep(after)
    os.kill(child, signal.SIGKILL)
    assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "the child failed before it was killed"
    with os.fdopen(reading) as reports:
        return reports.read().split()


def _run_jobs(workspace: Workspace, report: Report) -> None:
    while True:
        open_jobs = workspace.jobs.unfinished(workspace.clock.now())
        job = Job(workspace, open_jobs[0].id) if open_jobs else start(workspace)
        report(job.state.head.hash)
        while not job.state.ended:
            answer_next(job)
            report(job.state.head.hash)


def _issue_certificates(key: Key, workspace: Workspace, report: Report) -> None:
    while True:
        document = issue(finished(workspace), key)
        report(document.number)
        write_document(workspace, document)


def _import(bundle: Path, workspace: Workspace, report: Report) -> None:
    import_bundles(workspace, [bundle])
    report("imported")


def _place(state: JobState) -> tuple[object, ...]:
    return (state.current.step.id, state.current.phase, state.current.next_screw) if state.current else (state.outcome,)


def _size(workspace: Workspace) -> list[int]:
    tables = ("entries", "files", "jobs", "registers")
    return [workspace.logbook.query(f"SELECT count(*) FROM {table}")[0][0] for table in tables]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for what, count in kill_repeatedly(Path(folder), int(sys.argv[1])).items():
            print(f"{count:7} {what}")
