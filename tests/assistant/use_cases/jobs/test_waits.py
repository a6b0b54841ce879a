from datetime import UTC, timedelta

import pytest

from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.waits import record_clock_jump
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.wording.job import remarks
from tests.workshop import FakeClock, deviate, of_kind, run_to, start


@pytest.fixture
def draining(workspace):
    return run_to(start(workspace, "ZJ19-200x260"), "drain")


def goes_on_after(job, **span):
    job.workspace.clock.pass_time(**span)
    try:
        job.acknowledge()
    except LockfitError as error:
        assert error.key == "job.wait_not_over"
        return False
    return True


def test_the_plug_goes_in_after_thirty_minutes_and_not_a_second_sooner(draining):
    assert not goes_on_after(draining, minutes=29, seconds=59)
    assert goes_on_after(draining, seconds=1)


def test_a_wait_survives_a_restart_in_another_time_zone(workspace, draining):
    later = FakeClock((workspace.clock.now() + timedelta(minutes=20)).astimezone(UTC))
    with Workspace(workspace.folder, later) as restarted:
        resumed = Job(restarted, draining.id)
        assert not goes_on_after(resumed, minutes=9)
        assert goes_on_after(resumed, minutes=1)
        assert of_kind(resumed.state, "clock") == []


@pytest.mark.parametrize("hours", [3, -3])
def test_a_clock_set_while_running_is_recorded_and_the_wait_keeps_its_length(workspace, draining, hours):
    workspace.clock.set_by(hours=hours)
    assert not goes_on_after(draining, minutes=29)
    assert goes_on_after(draining, minutes=1)
    assert [entry.data["seconds"] for entry in of_kind(draining.state, "clock")] == [hours * 3600]
    assert "3:00:00" in remarks(draining.state)[0][1].render("en")


def test_two_windows_record_one_jump_once(workspace, draining):
    with Workspace(workspace.folder, FakeClock(workspace.clock.now())) as other:
        for window in (workspace, other):
            window.clock.set_by(minutes=-20)
            assert record_clock_jump(window) == -1200
    assert not goes_on_after(draining, minutes=29)


def test_a_clock_set_back_while_closed_is_recorded(workspace, draining):
    with Workspace(workspace.folder, FakeClock(workspace.clock.now() - timedelta(hours=1))) as restarted:
        resumed = Job(restarted, draining.id)
        resumed.note("back from lunch")
        assert [entry.data for entry in of_kind(resumed.state, "clock")] == [{"seconds": -3600}]


def test_going_on_early_is_a_deviation(draining):
    deviate(draining, "line must restart", "Chief")
    assert run_to(draining).state.outcome == "deviations"


def test_full_load_is_held_six_hours_from_the_plug_while_the_job_finishes(workspace, draining):
    plugged = run_to(draining, "full_load").workspace.clock.now()
    assert run_to(draining).state.full_load_at == plugged + timedelta(hours=6)
    assert [job.id for job in workspace.jobs.unfinished(plugged + timedelta(hours=5))] == [draining.id]
    assert workspace.jobs.unfinished(plugged + timedelta(hours=6)) == []


def test_only_practice_and_demo_jobs_shorten_waits(workspace):
    def drain_seconds(mode):
        return next(
            step.seconds for step in start(workspace, "ZJ19-200x260", mode=mode).state.steps if step.id == "drain"
        )

    assert [drain_seconds(mode) for mode in ("real", "practice", "demo")] == [1800, 10, 1]
