import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.job_rows import refresh_job
from lockfit.assistant.use_cases.jobs.job_form import request_from
from lockfit.assistant.use_cases.jobs.job_values import with_entered
from lockfit.assistant.use_cases.jobs.new_job import start_job
from lockfit.assistant.use_cases.jobs.problems import fail
from lockfit.assistant.use_cases.joints.due import add_months, due_joints, joint_standing, next_check
from lockfit.assistant.use_cases.joints.joint_jobs import form_for
from lockfit.assistant.use_cases.joints.register import all_joints, joint_history, search_joints
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.plans import usual
from tests.inspection_tools import inspect_round, new_batch
from tests.joint_tools import checked, listed, pulley
from tests.workshop import CATALOGUE, finished, issue, request, run_to, start


def due_on(workspace):
    return next_check(pulley(workspace), site_settings(workspace))


def due_places(workspace, day, **more):
    return [joint.machine for joint in due_joints(workspace, day, **more).joints]


def test_the_life_of_a_joint(workspace):
    assert listed(workspace, part="zj2 100*145", work_order="WO-1", environment="露天").status == "listed"
    form = form_for(workspace, pulley(workspace), usual("fit")).offering(wrench="TW-1", serial="00123")
    first = run_to(start_job(workspace, request_from(workspace, CATALOGUE, form)))
    assert first.state.joint["work_order"] == "WO-1"
    assert due_on(workspace) == date(2026, 9, 2)

    workspace.clock.pass_time(days=190)
    passed = checked(workspace)
    assert (passed.state.joint["serial"], passed.state.joint["work_order"]) == ("00123", "")
    assert (passed.state.links, due_on(workspace)) == ({"installation": first.id}, date(2027, 3, 8))

    failed = checked(workspace, screws="sheared", slip="moved")
    assert (failed.state.outcome, pulley(workspace).status) == ("not_conforming", "failed")
    removal = start_job(
        workspace, request_from(workspace, CATALOGUE, form_for(workspace, pulley(workspace), usual("remove")))
    )
    assert removal.state.links == {"check": failed.id, "installation": first.id}
    assert due_places(workspace, date(2026, 9, 8)) == ["Conveyor 3"]
    run_to(removal)
    assert pulley(workspace).status == "removed"
    assert due_places(workspace, date(2040, 1, 1)) == []
    for work in ("service", "remove"):
        with pytest.raises(LockfitError, match=r"(?i)removed"):
            form_for(workspace, pulley(workspace), usual(work))

    refit = run_to(
        start_job(workspace, request_from(workspace, CATALOGUE, form_for(workspace, pulley(workspace), usual("fit"))))
    )
    assert (refit.state.joint["serial"], refit.state.joint["environment"]) == ("00123", "outdoor")
    history = [job.id for job in joint_history(workspace, pulley(workspace))]
    assert history == [first.id, passed.id, failed.id, removal.id, refit.id]


def test_the_history_starts_with_the_inspection_of_the_unit(workspace):
    batch = inspect_round(workspace, new_batch(workspace, "00101"))
    fitted = finished(workspace, joint={"serial": "00101"})
    assert [job.id for job in joint_history(workspace, pulley(workspace))] == [*batch.jobs_of("00101"), fitted.id]
    assert joint_history(workspace, pulley(workspace))[0].procedure == "inspection"


def test_a_check_uses_the_torque_that_the_joint_was_installed_with(workspace):
    run_to(start_job(workspace, with_entered(request(), {"Ma_Nm": "145"}, "Li", "label")))
    listed(workspace, installed_on="2026-03-02", part="ZJ3-100x145")
    for typed in ({}, {"part": "zj2 100*145"}):
        torque = checked(workspace, typed=typed).state.progress["torque_pass"].step.torque
        assert (torque.value, torque.source) == (145, "label")
    for typed in ({"part": "ZJ3-100x145"}, {"units": "2"}):
        with pytest.raises(LockfitError, match="installed with 1 × ZJ2-100×145"):
            checked(workspace, typed=typed)


@pytest.mark.parametrize("designation", ["ZJ1-100x114", "ZJ19-200x260", "CL60x90B", "Z7A-125x185/95", "nut"])
def test_every_family_can_be_checked(workspace, designation):
    fitted = finished(workspace, CATALOGUE.parts("ZJ17A")[5].designation if designation == "nut" else designation)
    job = checked(workspace)
    assert job.state.outcome == "conforming"
    assert job.state.progress["torque_pass"].step.torque == fitted.state.plan.part.value("Ma_Nm")


@pytest.mark.parametrize("finding", [{"screws": "loose"}, {"screws": "sheared"}, {"slip": "moved"}])
def test_a_damaged_joint_is_looked_at_for_slip_but_not_tightened(workspace, finding):
    finished(workspace)
    texts = [step.text for step in checked(workspace, **finding).state.steps]
    assert texts.count("check.slip") == 1 and "check.torque_pass" not in texts


def test_only_a_passed_check_clears_a_failed_one(workspace):
    finished(workspace)
    checked(workspace, protection="bad")
    start(workspace, procedure="check").abandon("rain")
    start(workspace, procedure="removal").abandon("no crane")
    workspace.clock.pass_time(days=2)
    listed(workspace, installed_on="2026-03-04")
    assert pulley(workspace).status == "failed"
    checked(workspace)
    assert due_on(workspace) == date(2027, 3, 4)


def test_a_stuck_removal_needs_attention_and_a_failed_installation_is_not_in_service(workspace):
    fail(start(workspace, joint={"machine": "Fan"}), "wrong shaft")
    finished(workspace)
    removal = run_to(start(workspace, procedure="removal"), "released")
    removal.choose("stuck")
    run_to(removal, "stuck_end").choose("left")
    run_to(removal)
    assert [joint.status for joint in all_joints(workspace)] == ["stuck", "rejected"]
    assert due_places(workspace, date(2040, 1, 1)) == ["Conveyor 3"]


def test_work_on_paper_takes_its_place_by_the_sheets_date(workspace):
    finished(workspace, procedure="removal")
    finished(workspace, paper_date=date(2025, 1, 10), paper_by="Li")
    assert pulley(workspace).status == "removed"
    finished(workspace)
    with pytest.raises(LockfitError, match="before the installation"):
        checked(workspace, typed={"paper_date": "2026-03-01", "paper_by": "Li"})


def test_practice_stays_out_and_a_corrected_name_moves_the_job(workspace):
    finished(workspace, mode="practice", joint={"machine": "Bench"})
    finished(workspace, joint={"machine": "Convyor 3"}).amend({"machine": "Conveyor 3"}, "typo")
    assert [(joint.machine, joint.status) for joint in all_joints(workspace)] == [("Conveyor 3", "in_service")]


def test_a_forms_default_never_softens_the_environment_but_a_change_does(workspace):
    listed(workspace, environment="outdoor")
    for stated, in_force in (("indoor", "outdoor"), ("corrosive", "corrosive"), ("indoor", "corrosive")):
        workspace.clock.pass_time(seconds=1)
        finished(workspace, joint={"environment": stated})
        assert pulley(workspace).environment == in_force
    assert listed(workspace, work_order="WO-9").environment == "corrosive"
    assert listed(workspace, environment="outdoor").environment == "outdoor"
    change_site_settings(workspace, {"check_months_outdoor": "1"})
    assert due_on(workspace) == date(2026, 4, 2)


def test_listing_again_keeps_what_is_blank_and_writes_nothing_new(workspace):
    listed(workspace, part="ZJ2-100x145", environment="Corrosive", installed_on="2025年8月31日")
    workspace.clock.pass_time(days=1)
    joint = listed(workspace, environment="腐蚀介质")
    assert (joint.designation, joint.since) == ("ZJ2-100×145", "2025-08-31")
    assert workspace.registers.get("joint", joint.id).revision == 1


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"machine": " "}, "Machine"),
        ({"part": "ZJ2-101x145"}, "ZJ2-100×145"),
        ({"environment": "wet"}, "Environment must be one of"),
        ({"installed_on": "3/4/2025"}, "Installed on"),
        ({"installed_on": "2026-03-03"}, "has not come yet"),
    ],
)
def test_a_bad_listing_names_its_cause(workspace, typed, cause):
    with pytest.raises(LockfitError, match=cause):
        listed(workspace, **typed)
    assert list(all_joints(workspace)) == []


def test_a_malformed_listing_is_refused_whole(workspace):
    with pytest.raises(LockfitError, match="damaged"):
        workspace.put("joint", "A", {"machine": "Fan", "installed_on": "soon"})
    assert workspace.registers.items("joint") == []


@pytest.mark.parametrize(
    ("day", "months", "later"),
    [("2025-08-31", 6, "2026-02-28"), ("2023-11-30", 3, "2024-02-29"), ("2025-11-15", 1, "2025-12-15")],
)
def test_months_end_where_the_calendar_does(day, months, later):
    assert add_months(date.fromisoformat(day), months).isoformat() == later


def test_a_joint_falls_due_on_the_day_shown_and_no_earlier(workspace):
    for offset in range(8):
        day = date(2025, 8, 26) + timedelta(days=offset)
        listed(workspace, str(day), installed_on=str(day), environment="outdoor")
    listed(workspace, "acid", installed_on="2025-10-01", environment="corrosive")
    counts = [due_joints(workspace, date(2026, 2, 25) + timedelta(days=n), limit=2).total for n in range(6)]
    assert counts == [1, 2, 3, 7, 8, 9]
    assert due_places(workspace, date(2026, 3, 2), limit=2) == ["acid", "2025-08-26"]


def test_search_by_any_field_in_either_language(workspace, key):
    job = finished(workspace, joint={"machine": "3号输送机", "work_order": "WO-77", "serial": "00123"})
    number = issue(job, key).number
    listed(workspace, "Pump 10", "100%", environment="corrosive")
    listed(workspace, "Pump 2", "")
    for typed in ("输送", "ｗｏ-77", "00123 zj2-100x145", "tw-1", "王喆", "在用", job.id, number):
        assert [joint.machine for joint in search_joints(workspace, typed)] == ["3号输送机"], typed
    assert [joint.machine for joint in search_joints(workspace, "pump")] == ["Pump 2", "Pump 10"]
    assert [len(search_joints(workspace, typed)) for typed in ("%", "腐蚀", "' OR 1")] == [1, 1, 0]


def test_the_summaries_are_the_same_in_whatever_order_entries_arrive(workspace, tmp_path):
    listed(workspace, environment="corrosive", work_order="WO-1")
    run_to(start_job(workspace, replace(request(joint={"machine": "Typo"}), wrenches=("TW-1", "TW-2")))).amend(
        {"machine": "Conveyor 3"}, "typo"
    )
    checked(workspace, slip="fretting")
    listed(workspace, environment="indoor")
    finished(workspace, procedure="removal")
    start(workspace)

    def summaries(of):
        return [sorted(of.logbook.query(f"SELECT * FROM {table}")) for table in ("jobs", "job_tools", "joints")]

    entries = [Entry.parse(body) for (body,) in workspace.logbook.query("SELECT body FROM entries ORDER BY position")]
    for seed in range(4):
        streams = [entry.stream if entry.kind != "register" else entry.hash for entry in entries]
        waiting = {name: [e for e, own in zip(entries, streams, strict=True) if own == name] for name in streams}
        random.Random(seed).shuffle(streams)
        with Workspace(DataFolder(tmp_path / str(seed))) as other, other.logbook.transaction():
            for name in streams:
                other.logbook.add(entry := waiting[name].pop(0))
                other.registers.index(entry) if entry.kind == "register" else refresh_job(other.jobs, entry.stream)
            assert summaries(other) == summaries(workspace)


def test_labels_include_joints_that_are_only_listed(workspace, cli):
    listed(workspace, "1号风机", "叶轮")
    finished(workspace, joint={"machine": "2号风机"})
    finished(workspace)
    assert cli("labels", "joints", "风机", "--json").json["labels"] == 2


def test_a_joint_whose_only_job_is_an_open_removal_is_not_called_uninstalled(workspace):
    start(workspace, procedure="removal")
    assert joint_standing(pulley(workspace), site_settings(workspace), date(2026, 3, 2)).render() == "Job in progress"


def test_a_jobs_work_order_counts_once_it_has_a_result(workspace):
    finished(workspace, joint={"work_order": "WO-1"})
    workspace.clock.pass_time(days=1)
    removal = start(workspace, procedure="removal", joint={"work_order": "WO-2"})
    assert pulley(workspace).work_order == "WO-1"
    run_to(removal)
    assert pulley(workspace).work_order == "WO-2"
