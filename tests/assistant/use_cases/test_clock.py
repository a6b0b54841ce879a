"""A clock that is years behind, or weeks ahead."""

from datetime import datetime, timedelta

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.clock import clock_behind, confirm_clock, long_gap
from lockfit.assistant.use_cases.documents.issued import document_status, write_document
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.jobs.new_job import objections
from lockfit.assistant.use_cases.joints.register import all_joints, joint_history
from lockfit.assistant.use_cases.keys.identity import found_organisation, signing_key
from lockfit.assistant.use_cases.keys.keyring import issue_new_key, revoke_keys
from lockfit.assistant.use_cases.keys.people import current_person
from lockfit.assistant.use_cases.keys.root_change import replace_root
from lockfit.assistant.workspace import Workspace
from tests.assistant.use_cases.exchange.tools import export
from tests.crew import root_of, second_laptop
from tests.refusals import refusal
from tests.tui_tools import running
from tests.workshop import PASSPHRASE, START, FakeClock, finished, issue, request, run_to, start


@pytest.mark.parametrize("days", [2, 4 * 365])
def test_a_clock_that_is_behind_starts_signs_and_revokes_nothing(workspace, key, days):
    job, person = finished(workspace), current_person(workspace)
    workspace.clock.set_by(days=-days)
    assert refusal(start, workspace) == refusal(issue, job, key) == "clock.refused"
    assert start(workspace, mode="practice")
    assert refusal(revoke_keys, workspace, root_of(workspace), person, "left") == "clock.refused"
    assert refusal(replace_root, workspace, person, PASSPHRASE, "stolen", stolen=True) == "clock.refused"
    assert refusal(confirm_clock, workspace, "2026-03-02") == "clock.is_wrong"
    workspace.clock.set_by(days=days)
    assert issue(job, key)


def test_revoking_on_a_clock_some_hours_behind_leaves_earlier_certificates_standing(workspace, key):
    document = issue(finished(workspace), key)
    workspace.clock.set_by(hours=-8)
    revoke_keys(workspace, root_of(workspace), current_person(workspace), "left")
    assert document_status(workspace, document) == "standing"
    assert verify(workspace.folder, str(write_document(workspace, document))).valid


def test_work_on_a_clock_a_month_ahead_is_flagged_everywhere_and_work_can_go_on(workspace, key, tmp_path):
    workspace.key = key
    other, _ = second_laptop(workspace, tmp_path / "other", "Li Na")
    workspace.clock.set_by(days=30)
    assert long_gap(workspace).params["days"] == 30
    file, bundle = write_document(workspace, issue(finished(workspace), key)), export(workspace)
    workspace.clock.set_by(days=-30)
    verdict = verify(DataFolder(tmp_path / "office"), str(file), workspace.folder.trust_file, workspace.clock)
    assert verdict.valid and verdict.remarks[0].key == "verify.signed_in_future"
    assert "audit.future_dates" in [remark.key for remark in audit(workspace).remarks]
    with other:
        assert [warning.key for warning in import_bundles(other, [bundle]).warnings] == ["clock.came_from_the_future"]
    assert clock_behind(workspace)
    confirm_clock(workspace, "2026-03-02")
    workspace.clock.pass_time(days=10)
    assert issue(finished(workspace), key)
    workspace.clock.set_by(days=-5)
    assert clock_behind(workspace), "a confirmation must not blind the check to the next wrong clock"


def test_a_joints_history_keeps_its_order_when_the_first_jobs_were_dated_a_month_ahead(workspace):
    def do(procedure, **more):
        workspace.clock.pass_time(hours=1)
        return finished(workspace, procedure=procedure, **more).id

    def is_in_use(serial):
        against = objections(workspace, request(joint={"machine": "Kiln", "serial": serial}))
        return "trace_in_use_1" in [step.id for step in against]

    workspace.clock.set_by(days=30)
    done = [do("installation", joint={"serial": "S1"}), do("check"), do("check")]
    workspace.clock.set_by(days=-30)
    confirm_clock(workspace, "2026-03-02")
    assert is_in_use("S1")
    done.append(do("removal", joint={"serial": "S1"}))
    assert next(all_joints(workspace)).status == "removed"
    assert not is_in_use("S1")
    done.append(do("installation"))
    workspace.clock.pass_time(days=60)
    done.append(do("check"))
    (joint,) = all_joints(workspace)
    assert [job.id for job in joint_history(workspace, joint)] == done
    assert (joint.installation, joint.last_check, audit(workspace).valid) == (done[4], done[5], True)


def test_a_removal_that_only_links_to_its_installation_comes_after_it(workspace):
    """As in an earlier release, or where the clock is set right during the removal."""
    workspace.clock.set_by(days=30)
    fitted = finished(workspace)
    removal = start(workspace, procedure="removal", links={"installation": fitted.id})
    workspace.clock.set_by(days=-30)
    run_to(removal)
    assert next(all_joints(workspace)).status == "removed"


def test_an_organisation_founded_a_year_ahead_gets_a_new_root(tmp_path):
    with Workspace(DataFolder(tmp_path / "home"), FakeClock(START + timedelta(days=365))) as workspace:
        person = found_organisation(workspace, "Li Na", "Example Works", PASSPHRASE)
        workspace.clock.set_by(days=-365)
        confirm_clock(workspace, "2026-03-02")
        job = finished(workspace)
        assert refusal(issue, job, signing_key(workspace, PASSPHRASE)) == "clock.root_too_early"
        replace_root(workspace, person, PASSPHRASE, "made on a wrong clock")
        document = issue(job, signing_key(workspace, PASSPHRASE))
        assert verify(workspace.folder, str(write_document(workspace, document))).valid and audit(workspace).valid


def test_a_key_made_ahead_is_renewed(workspace):
    job, person = finished(workspace), current_person(workspace)
    workspace.clock.set_by(days=365)
    issue_new_key(workspace, root_of(workspace), person, PASSPHRASE)
    workspace.clock.set_by(days=-365)
    confirm_clock(workspace, "2026-03-02")
    assert refusal(issue, job, signing_key(workspace, PASSPHRASE)) == "clock.key_too_early"
    issue_new_key(workspace, root_of(workspace), person, PASSPHRASE)
    assert issue(job, signing_key(workspace, PASSPHRASE))


def test_the_command_says_so_and_takes_todays_date(workspace, cli):
    workspace.clock.time = datetime.now().astimezone() + timedelta(days=30)
    start(workspace)
    assert (cli("clock").status, cli("clock", "--today", "2020-01-01").status) == (1, 2)
    assert cli("clock", "--today", datetime.now().astimezone().date(), "--json").json["behind"] is False


async def test_the_screen_asks_at_launch_and_home_keeps_saying_so(workspace):
    workspace.clock.set_by(days=-30)
    async with running(workspace) as user:
        assert user.sees("2026-01-31") and user.sees("Today's date")
        await user.press("escape")
        assert user.sees("Check the clock")
        await user.press("enter")
        await user.type("2026-01-31")
        await user.press("enter")
        assert not user.sees("Check the clock")
