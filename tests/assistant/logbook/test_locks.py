"""Several Lockfits write one logbook."""

import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from lockfit.assistant.logbook.locks import TURN_FILE
from lockfit.assistant.logbook.transfer import Incoming
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from tests.assistant.use_cases.exchange.tools import export
from tests.crew import second_laptop
from tests.workshop import start


def test_a_key_press_outwaits_a_merge_that_holds_the_logbook_longer_than_its_patience(workspace, tmp_path, monkeypatch):
    other, other.key = second_laptop(workspace, tmp_path / "other", "Li Na")
    with other:
        arriving, bundle = start(other), export(other)
    job, locked, copy_in = start(workspace), threading.Event(), Incoming.copy_in

    def slowly(incoming):
        locked.set()
        time.sleep(1.5)
        copy_in(incoming)

    def merge():
        with workspace.reopened() as own:
            import_bundles(own, [bundle])

    monkeypatch.setattr(Incoming, "copy_in", slowly)
    workspace.logbook.query("PRAGMA busy_timeout = 500")
    with ThreadPoolExecutor() as pool:
        merged = pool.submit(merge)
        assert locked.wait(60)
        job.note("pressed during the merge")
        assert workspace.jobs.get(arriving.id)
        merged.result()


def test_every_commit_and_checkpoint_happens_inside_a_turn(workspace):
    """That is what keeps a commit from racing another connection's checkpoint."""
    held = []

    def watch(statement):
        if statement == "COMMIT" or "wal_checkpoint" in statement:
            with closing(sqlite3.connect(workspace.folder.path / TURN_FILE, timeout=0)) as lock:
                try:
                    lock.execute("BEGIN IMMEDIATE")
                    held.append(False)
                except sqlite3.OperationalError:
                    held.append(True)

    workspace.logbook.connection.set_trace_callback(watch)
    start(workspace)
    workspace.logbook.set_local("note", "x")
    workspace.logbook.shrink_journal()
    assert held == [True] * 3
