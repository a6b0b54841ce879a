"""Real faults, met through the command line or the screen: a clear message, and nothing lost or overwritten."""

import sys

import pytest

from lockfit.assistant.use_cases.backups.taking import back_up
from lockfit.assistant.use_cases.documents.issued import documents_of
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.procedures.errors import LockfitError
from tests.damage import edit, lockfit_child, wreck_page
from tests.tui_tools import running
from tests.workshop import PASSPHRASE, finished, start

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's process limits")


def contents(path):
    passing = ("-wal", "-shm", ".lock")
    return {file: file.read_bytes() for file in path.rglob("*") if file.is_file() and not file.name.endswith(passing)}


def refused(child, words):
    return (child.returncode, child.stderr.count("\n"), words in child.stderr) == (2, 1, True) or pytest.fail(
        child.stderr
    )


async def test_on_a_full_disk_the_step_stays_and_goes_on_once_there_is_room(workspace, cli):
    job = start(workspace)
    async with running(workspace) as user:
        await user.press("enter")
        workspace.logbook.query("PRAGMA max_page_count = 1")  # SQLite takes this as: not one page more
        with pytest.raises(LockfitError, match="disk is full"):
            for _ in range(200):
                workspace.put("clearance", "x", {"reason": "filler"})
        before = user.screen.splitlines()[:3]
        await user.press("1")
        assert user.sees("The disk is full, so nothing was recorded") and user.screen.splitlines()[:3] == before
        assert Job(workspace, job.id).state.entries == job.state.entries
        workspace.logbook.query("PRAGMA max_page_count = 1000000")
        await user.press("1")
    assert len(Job(workspace, job.id).state.entries) == 2 and cli("audit").status == 0


@on_linux
def test_a_full_disk_leaves_no_half_document_backup_or_restore(workspace, cli, monkeypatch, tmp_path):
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    job, folder = finished(workspace), workspace.folder
    back_up(workspace)
    workspace.close()
    before = contents(tmp_path)
    assert refused(lockfit_child("issue", job.id, largest_file=40_000), "may be full")
    assert refused(lockfit_child("backup", "--to", tmp_path / "stick", largest_file=40_000), "is full")
    assert refused(lockfit_child("restore", largest_file=40_000), "disk is full")
    assert contents(tmp_path) == before
    with workspace.reopened() as again:
        assert documents_of(again, job.id) == []
    assert cli("issue", job.id).status == 0 and len(list(folder.documents.iterdir())) == 1


@on_linux
def test_a_read_only_folder_is_named_and_left_alone(workspace, monkeypatch, tmp_path):
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    job, home, stick = finished(workspace), workspace.folder.path, tmp_path / "stick"
    back_up(workspace)
    workspace.close()
    stick.mkdir(0o555)
    before = contents(tmp_path)
    assert refused(lockfit_child("backup", "--to", stick, unprivileged=True), "permission is denied")
    home.chmod(0o555)
    try:
        assert refused(lockfit_child("issue", job.id, unprivileged=True), "read-only")
        assert refused(lockfit_child("restore", unprivileged=True), "permission is denied")
    finally:
        home.chmod(0o755)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "damage",
    [
        lambda old: b"\xff" * 4096 + old[4096:],
        lambda old: old[: len(old) // 2],
        lambda old: old.replace(b"CREATE INDEX", b"CREATE \xff\xffDEX"),
    ],
)
def test_a_corrupt_logbook_is_left_as_it_is(workspace, cli, damage):
    finished(workspace)
    workspace.close()
    workspace.folder.logbook.write_bytes(damage(workspace.folder.logbook.read_bytes()))
    before = contents(workspace.folder.path)
    for command in ("jobs", "backup"):
        ran = cli(command)
        assert ran.status == 2 and "is damaged, and was left as it is" in ran.err
    assert cli("audit", "--rebuild", "--json").json["findings"][0]["kind"] == "database"
    assert contents(workspace.folder.path) == before


async def test_a_job_on_a_destroyed_page_says_so_and_the_app_stays_up(workspace):
    job = start(workspace)
    job.note("on the page that goes bad")
    finished(workspace)
    workspace.close()
    wreck_page(workspace.folder, b"on the page that goes bad")
    before = contents(workspace.folder.path)
    with workspace.reopened() as again:
        async with running(again) as user:
            await user.press("enter")
            assert user.sees("is damaged") and user.sees("lockfit restore") and user.app.crash is None
    assert contents(workspace.folder.path) == before


def test_a_logbook_from_a_newer_release_is_not_touched(workspace, cli):
    workspace.close()
    edit(workspace.folder, "PRAGMA user_version = 99")
    before = contents(workspace.folder.path)
    for command in (["jobs"], ["backup"], ["audit", "--rebuild"], ["handover", "WO-1"]):
        ran = cli(*command)
        assert ran.status == 2 and "format 99, from a newer Lockfit" in ran.err
    assert contents(workspace.folder.path) == before


async def test_of_two_instances_on_one_job_the_later_press_is_refused(workspace, cli):
    job = start(workspace)
    with workspace.reopened() as second:
        async with running(second) as user:
            await user.press("enter")
            job.choose(job.state.current.step.options[0].key)
            await user.press("1")
            assert user.sees("✗") and user.sees("another")
            assert Job(second, job.id).state.entries == job.state.entries
            await user.press("2")
        assert len(Job(second, job.id).state.entries) == 3
    assert cli("audit").status == 0


async def test_while_another_instance_holds_the_logbook_nothing_is_recorded(workspace):
    job = start(workspace)
    with workspace.reopened() as second:
        second.logbook.query("PRAGMA busy_timeout = 20")
        async with running(second) as user:
            await user.press("enter")
            with workspace.logbook.transaction():
                await user.press("1")
            assert user.sees("Another Lockfit")
    assert Job(workspace, job.id).state.entries == job.state.entries
