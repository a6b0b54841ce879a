"""Home is drawn from the summary tables alone. Loading the job core would add a quarter to every launch."""

import subprocess
import sys

from lockfit.assistant.use_cases.clock import confirm_clock
from tests.workshop import finished, start

SHOW_HOME = """
import asyncio, sys
from pathlib import Path
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.tui.app import LockfitApp
from lockfit.assistant.workspace import Workspace

async def show():
    async with LockfitApp(Workspace(DataFolder(Path(sys.argv[1])))).run_test() as pilot:
        await pilot.pause()
        print(*(pilot.app.screen.query_one("Rows").render_line(y).text for y in range(5)), *sys.modules)

asyncio.run(show())
"""


def test_home_lists_open_unsigned_and_due_work_without_the_job_core(workspace):
    workspace.clock.set_by(days=-800)
    confirm_clock(workspace, str(workspace.clock.now().date()))
    finished(workspace)
    start(workspace, joint={"position": "tail pulley"})
    command = [sys.executable, "-X", "utf8", "-c", SHOW_HOME, workspace.folder.path]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert "tail pulley" in shown and "Periodic check" in shown and "Not signed" in shown
    assert not {"lockfit.procedures.job.steps", "lockfit.procedures.plans"} & set(shown.split())
