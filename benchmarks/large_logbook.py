"""A logbook of 20,000 jobs against the same logbook when it had 2,000."""

import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.in_process import milliseconds
from benchmarks.interactive import HOME_IS_UP, ROUNDS
from benchmarks.made_up_site import add_jobs, new_site
from benchmarks.processes import LOCKFIT, MINIMAL, Figure, Terminal, run
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.planned import PlannedTask
from lockfit.assistant.use_cases.documents.issued import search_jobs
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.joints.register import search_joints
from lockfit.assistant.use_cases.work.owed import board
from lockfit.assistant.use_cases.work.plan import save_task
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from tests.crew import second_laptop
from tests.workshop import PASSPHRASE, FakeClock, run_to, start

SMALL, LARGE = 2_000, 20_000
OPEN_TASKS = 1_000
_SEARCHES = ("输送机 77", "wo-1999 pulley", "nothing like it", "")


def large_logbook(scratch: Path) -> Iterator[Figure]:
    sites = _build(scratch)
    yield from _launch_and_resume(sites)
    yield from _look_ups(sites)
    yield from _board(sites[1], scratch)
    yield from _whole_logbook(sites, scratch)
    yield from (key_presses_during_merge(scratch, site, jobs) for site, jobs in zip(sites, (SMALL, LARGE), strict=True))


def _build(scratch: Path) -> list[Path]:
    workspace, key = new_site(scratch / "large", days_ago=30)
    with workspace:
        second_laptop(workspace, scratch / "empty", "Second fitter")[0].close()
        add_jobs(workspace, key, range(SMALL))
    shutil.copytree(scratch / "large", scratch / "small")
    later = workspace.clock.now() + timedelta(days=1)
    with Workspace(workspace.folder, FakeClock(later)) as workspace:
        add_jobs(workspace, key, range(SMALL, LARGE))
    sites = [scratch / "small", scratch / "large"]
    for site in sites:
        with Workspace(DataFolder(site), FakeClock(later + timedelta(days=20))) as workspace:
            run_to(start(workspace), "pass_half")
    return sites


def _launch_and_resume(sites: list[Path]) -> Iterator[Figure]:
    launches, resumes = ([], []), ([], [])
    for _ in range(ROUNDS):
        for index, site in enumerate(sites):
            with Terminal(LOCKFIT, site) as terminal:
                launches[index].append(terminal.until(HOME_IS_UP) * 1000)
                terminal.rest(0.2)
                resumes[index].append(terminal.press("\r", "SET WRENCH") * 1000)
    yield _growth("Launch", *map(median, launches))
    yield _growth("Resume", *map(median, resumes))


def _look_ups(sites: list[Path]) -> Iterator[Figure]:
    with Workspace(DataFolder(sites[0])) as small, Workspace(DataFolder(sites[1])) as large:
        ids = [job.id for job in small.jobs.search("", limit=200) if job.outcome != "open"]
        times = [[milliseconds(partial(Job, site, job)) for site in (small, large)] for job in ids]
        yield _growth("Look-up of a job", *map(median, zip(*times, strict=True)))
        searches = [partial(search, large, words) for search in (search_jobs, search_joints) for words in _SEARCHES]
        slowest = max(median(milliseconds(search) for _ in range(5)) for search in searches)
    yield Figure("Slowest search of jobs or joints, 20,000", f"{slowest:.0f} ms", "", "≤ 100 ms", slowest <= 100)


def _board(site: Path, scratch: Path) -> Iterator[Figure]:
    planned = shutil.copytree(site, scratch / "planned")
    with Workspace(DataFolder(planned)) as workspace:
        with workspace.logbook.transaction():
            for number in range(OPEN_TASKS):
                place = f"输送机 {number // 4}", f"pulley {number % 4}"
                save_task(workspace, PlannedTask(f"SD-{number % 20}", *place, "check", f"Fitter {number % 7}"))
        searches = [partial(board, workspace, words, 200) for words in (*_SEARCHES, "sd-7 check")]
        slowest = max(median(milliseconds(search) for _ in range(5)) for search in searches)
    yield Figure("Slowest search of the board, 1,000 tasks", f"{slowest:.0f} ms", "", "≤ 100 ms", slowest <= 100)
    ours, minimal = [], []
    for _ in range(ROUNDS):
        with Terminal(MINIMAL, scratch) as terminal:
            minimal.append(terminal.until("ready") * 1000)
        with Terminal(LOCKFIT, planned) as terminal:
            ours.append(terminal.until(HOME_IS_UP) * 1000)
    took, base = median(ours), median(minimal)
    measured, baseline = f"{took:.0f} ms, {took / base:.2f} ×", f"minimal app: {base:.0f} ms"
    yield Figure("Launch, 1,000 tasks among 20,000 jobs", measured, baseline, "≤ 1.3 ×", took <= 1.3 * base)
    shutil.rmtree(planned)


def _whole_logbook(sites: list[Path], scratch: Path) -> Iterator[Figure]:
    def merge(site: Path) -> tuple[float, float]:
        return run(shutil.copytree(scratch / "empty", scratch / f"into-{site.name}"), "import", f"{site}.lockfit")

    commands: dict[str, Callable[[Path], tuple[float, float]]] = {
        "Audit": lambda site: run(site, "audit"),
        "Export": lambda site: run(site, "export", "-o", f"{site}.lockfit", LOCKFIT_PASSPHRASE=PASSPHRASE),
        "Merge": merge,
    }
    for what, command in commands.items():
        (small_time, small_memory), (time, memory) = map(command, sites)
        measured = f"{time:.0f} s, {time / small_time:.1f} ×; {memory:.0f} MiB, {memory / small_memory:.2f} ×"
        baseline = f"2,000 jobs: {small_time:.1f} s, {small_memory:.0f} MiB"
        met = time <= 12 * small_time and memory <= 1.2 * small_memory
        yield Figure(f"{what}, 20,000 jobs", measured, baseline, "time ≤ 12 ×, memory ≤ 1.2 ×", met)


def key_presses_during_merge(scratch: Path, site: Path, jobs: int) -> Figure:
    """A fitter records an entry five times a second, while another process imports the site's bundle."""
    folder, waits, failed = shutil.copytree(scratch / "empty", scratch / f"busy-{site.name}"), [0.0], 0
    with Workspace(DataFolder(folder)) as workspace, ThreadPoolExecutor() as pool:
        job, merging = start(workspace), pool.submit(run, folder, "import", f"{site}.lockfit")
        while wait([merging], 0.2).not_done:
            try:
                waits.append(milliseconds(partial(job.note, "still working")))
            except LockfitError:
                failed += 1
        merging.result()
    measured = f"{failed} of {len(waits) - 1 + failed} failed; longest wait {max(waits) / 1000:.1f} s"
    return Figure(f"Key presses during a merge of {jobs:,} jobs", measured, "", "none fails", not failed)


def _growth(what: str, small: float, large: float) -> Figure:
    measured = f"{large:.3g} ms, {large / small:.2f} ×"
    return Figure(f"{what}, 20,000 jobs", measured, f"2,000 jobs: {small:.3g} ms", "≤ 1.2 ×", large <= 1.2 * small)
