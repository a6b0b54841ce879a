"""Data folders filled with made-up jobs, through the real engine."""

from datetime import datetime, timedelta
from pathlib import Path

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.keys.identity import found_organisation, signing_key
from lockfit.assistant.workspace import Workspace
from lockfit.reports.signing.keys import Key
from tests.workshop import PASSPHRASE, FakeClock, finished, issue

SIGNED_ONE_IN = 10
_PARTS = ("ZJ2-100x145", "ZJ2-200x260", "ZJ4-120x180", "ZJ5-160x210")


def new_site(path: Path, days_ago: float = 1) -> tuple[Workspace, Key]:
    """Its clock starts in the past and moves only as jobs are run."""
    workspace = Workspace(DataFolder(path), FakeClock(datetime.now().astimezone() - timedelta(days=days_ago)))
    found_organisation(workspace, "Bench fitter", "Bench Works", PASSPHRASE)
    return workspace, signing_key(workspace, PASSPHRASE)


def add_jobs(workspace: Workspace, key: Key, numbers: range) -> None:
    """Each on a joint of its own, with passes confirmed as a whole."""
    for number in numbers:
        joint = {"machine": f"输送机 {number // 4}", "position": f"pulley {number % 4}", "work_order": f"WO-{number}"}
        with workspace.logbook.transaction():
            job = finished(workspace, _PARTS[number % 4], joint=joint)
            if number % SIGNED_ONE_IN == 0:
                issue(job, key)
