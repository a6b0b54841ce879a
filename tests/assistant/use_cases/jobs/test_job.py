import sqlite3
from dataclasses import replace
from datetime import date

import pytest

from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_form import JobForm, blank_form, request_from
from lockfit.assistant.use_cases.jobs.job_values import with_entered
from lockfit.assistant.use_cases.jobs.new_job import (
    JobRequest,
    request_like,
    review_job,
    start_job,
)
from lockfit.assistant.use_cases.jobs.problems import fail
from lockfit.assistant.use_cases.jobs.revising import restart_after_mismatch
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import sha256
from lockfit.procedures.job.wording.job import remarks
from lockfit.procedures.job.wording.results import step_result, what_was_done
from lockfit.procedures.quantities.values import Value
from tests.workshop import CATALOGUE, FITTER, deviate, finished, of_kind, request, run_to, start


def result(job, step_id):
    return [line.render("en") for line in step_result(job.state.progress[step_id])]


def test_entries_are_chained_and_the_logbook_only_grows(workspace):
    job = finished(workspace)
    rows = workspace.logbook.query("SELECT hash, body FROM entries WHERE stream = ? ORDER BY position", (job.id,))
    assert all(sha256(body.encode()) == stored for stored, body in rows)
    assert [entry.prev for entry in job.state.entries] == ["", *(stored for stored, _ in rows[:-1])]
    assert {(entry.by, entry.offset) for entry in job.state.entries} == {(FITTER, 480)}
    assert job.state.entries[0].at == "2026-03-02T01:00:00.000Z"
    assert [workspace.logbook.query(f"PRAGMA {name}")[0][0] for name in ("journal_mode", "synchronous")] == ["wal", 2]
    for change in ("DELETE FROM entries", "UPDATE entries SET seq = 0"):
        with pytest.raises(sqlite3.IntegrityError, match="only grows"):
            workspace.logbook.db.execute(change)


@pytest.mark.parametrize(
    ("reading", "passes"), [("99.946", True), ("100", True), ("99.9459", False), ("100.001", False)]
)
def test_a_reading_exactly_on_a_limit_passes(workspace, reading, passes):
    job = run_to(start(workspace), "shaft")
    job.measure({"shaft": reading})
    assert job.state.current.step.id == ("bore" if passes else "shaft")


def test_measuring_again_keeps_the_first_reading(workspace):
    job = run_to(start(workspace), "shaft")
    job.measure({"shaft": "99.90"})
    job.measure({"shaft": "99.970"})
    assert result(job, "shaft") == ["Earlier: 99.90 mm, OUT OF LIMITS", "99.970 mm"]
    assert run_to(job).state.outcome == "conforming"


def test_a_deviation_needs_a_fault_a_reason_and_a_name(workspace):
    job = run_to(start(workspace), "shaft")
    with pytest.raises(LockfitError, match="does not fit"):
        deviate(job, "nothing is wrong", "Chief")
    job.measure({"shaft": "99.90"})
    with pytest.raises(LockfitError, match="Accepted by is required"):
        deviate(job, "worn seat", " ")
    deviate(job, "worn seat", "Chief")
    (told,) = what_was_done(job.state.plan, *job.state.progress["shaft"].findings)
    assert told.render("en") == f"DEVIATION, accepted by Chief (name entered by {FITTER}): worn seat"
    assert run_to(job).state.outcome == "deviations"


def test_a_job_can_end_not_conforming_or_abandoned_and_then_takes_no_more(workspace):
    failed, dropped = run_to(start(workspace), "pass_half"), start(workspace)
    fail(failed, "screw 3 sheared")
    dropped.abandon("wrong machine")
    assert [job.state.outcome for job in (failed, dropped)] == ["not_conforming", "abandoned"]
    with pytest.raises(LockfitError, match="has ended"):
        failed.finish()


def test_the_record_says_only_how_a_pass_was_confirmed(workspace):
    job = run_to(start(workspace), "pass_third")
    job.confirm_wrench_setting()
    job.confirm_screw()
    job.confirm_screw()
    job.confirm_whole_pass()
    assert result(job, "pass_third") == ["Confirmed at 41.7 N·m, 2 singly and the rest as a whole"]
    assert len(of_kind(job.state, "screw")) == 2


@pytest.mark.parametrize(("slit", "first"), [("yes", [7, 14, 1, 8]), ("no", [1, 8, 4, 11])])
def test_the_screws_beside_a_slit_follow_each_other(workspace, slit, first):
    job = run_to(start(workspace), "slit")
    job.choose(slit)
    run_to(job, "pass_half", screw_by_screw=True)
    assert [entry.data["screw"] for entry in of_kind(job.state, "screw")][:4] == first


def test_a_correction_is_a_new_entry_and_reaches_back_across_steps(workspace):
    job = run_to(start(workspace), "pass_half", screw_by_screw=True)
    before = list(job.state.entries)
    job.take_back()
    resumed = Job(workspace, job.id).state
    assert resumed.entries[:-1] == before
    assert (resumed.current.step.id, resumed.current.next_screw) == ("pass_third", before[-1].data["screw"])
    assert remarks(resumed)[0][1].render("en").endswith("screw 13): no reason was asked for")


def test_a_mismatch_stops_the_job_until_the_makers_values_are_given(workspace):
    job = start(workspace)
    job.choose("no")
    for way_past in (lambda: job.choose("yes"), lambda: deviate(job, "hurry", "Chief"), job.finish):
        with pytest.raises(LockfitError):
            way_past()
    restart_after_mismatch(
        job, with_entered(request_like(job.state), {"screws": "12", "Ma_Nm": "145"}, FITTER, "label")
    )
    run_to(job, "pass_third")
    assert (len(job.state.current.order), job.state.current.step.torque.value) == (12, 48.3)
    assert job.state.plan.part.value("Ma_Nm").origin().render("en") == f"entered by {FITTER} from label"
    assert "does not match" in remarks(job.state)[0][1].render("en")


def test_an_absurd_entered_torque_is_challenged_and_an_unknown_value_blocks_the_start(workspace):
    assert review_job(workspace, request()) == []
    assert "1250" in review_job(workspace, with_entered(request(), {"Ma_Nm": "1250"}, FITTER, "label"))[0].render("en")
    with pytest.raises(LockfitError, match="Number of screws"):
        start_job(workspace, JobRequest("removal", CATALOGUE.find("ZJ19-200x260"), {"machine": "Press"}))


def test_table_a1_limits_the_units_in_a_joint(workspace):
    four = request()
    with pytest.raises(LockfitError, match="at most 3"):
        start_job(workspace, replace(four, settings=replace(four.settings, units=4)))


def test_a_job_keeps_the_values_it_began_with(workspace, monkeypatch):
    began = start(workspace, "ZJ7-100x145")  # Table 8: 8 × M12 at 145 N·m
    # As a later release might: another order, and other limits.
    monkeypatch.setattr("lockfit.procedures.plans.blocks.cross_order", lambda count, slit=False: range(count, 0, -1))
    monkeypatch.setattr("lockfit.procedures.plans.installation.limits", lambda size, fit: (size - 1, size + 1))
    part = CATALOGUE.find("ZJ7-100x145").with_values({"Ma_Nm": Value.entered(120, FITTER, "a newer sheet")})
    later = start_job(workspace, replace(request(joint={"position": "tail pulley"}), part=part))

    def values(job_id):
        job = Job(workspace, job_id)
        run_to(job, "slit").choose("no")
        job.measure({"shaft": "99.945"})  # a micron under h8
        shaft = job.state.progress["shaft"].verdict
        if shaft == "out":
            job.measure({"shaft": "99.946"})
        assert run_to(job, screw_by_screw=True).state.outcome == "conforming"
        passes = [job.state.progress[name] for name in ("pass_third", "pass_half", "pass_full")]
        return shaft, [item.step.torque.number for item in passes], passes[0].rounds[0].screws

    assert values(later.id) == ("ok", [40, 60, 120], [8, 7, 6, 5, 4, 3, 2, 1])
    assert values(began.id) == ("out", [48.3, 72.5, 145], [1, 5, 3, 7, 2, 6, 4, 8])


def test_a_removal_links_to_its_installation_and_can_end_stuck(workspace):
    fitted = finished(workspace, "ZJ19-200x260", joint={"serial": "00123"})
    typed = {"machine": "conveyor  3", "position": "HEAD pulley", "part": "zj19 200 260"}
    removal = start_job(workspace, request_from(workspace, CATALOGUE, JobForm("removal", typed=typed)))
    assert (removal.state.links, removal.state.joint["serial"]) == ({"installation": fitted.id}, "00123")
    assert run_to(removal, "pump_apart").state.current.step.figures[0].value.value == 100
    run_to(removal, "released").choose("stuck")
    run_to(removal, "stuck_end").choose("left")
    assert run_to(removal).state.outcome == "stuck"
    assert "secure" in removal.state.progress and "reuse" not in removal.state.progress


def test_the_next_job_is_offered_all_but_the_position_and_serial(workspace):
    finished(workspace, joint={"work_order": "WO-7", "serial": "S1"})
    typed = blank_form(workspace, "installation").typed
    assert [typed[name] for name in ("machine", "work_order", "part", "wrench", "position", "serial")] == [
        "Conveyor 3", "WO-7", "ZJ2-100×145", "TW-1", "", "",
    ]  # fmt: skip


def test_work_on_paper_copies_its_wait_from_the_sheet(workspace):
    job = run_to(start(workspace, "ZJ19-200x260", paper_date=date(2026, 2, 1), paper_by="Night shift"), "drain")
    job.measure({"minutes_waited": "20"})
    assert job.state.current.phase == "decide"
    job.measure({"minutes_waited": "30"})
    assert run_to(job).state.full_load_at is None
    with pytest.raises(LockfitError, match="has not come yet"):
        start(workspace, paper_date=date(2026, 3, 3), paper_by="Night shift")


def test_a_job_that_contradicts_the_joint_register_is_warned_of(workspace):
    finished(workspace, "ZJ19-200x260")
    assert [text.key for text in review_job(workspace, request())] == ["job.joint_is_fitted"]
    assert [text.key for text in review_job(workspace, request(procedure="removal"))] == ["job.joint_holds_other"]
    form = blank_form(workspace, "removal").offering(machine="Conveyor 3", position="head pulley", part="")
    removal = run_to(start_job(workspace, request_from(workspace, CATALOGUE, form)))
    assert removal.state.plan.part.designation == "ZJ19-200×260"
    assert workspace.jobs.unfinished(workspace.clock.now()) == []


@pytest.mark.parametrize("procedure", ["removal", "check"])
def test_the_number_of_steps_holds_along_the_usual_path(workspace, procedure):
    job = start(workspace, procedure=procedure)
    assert job.state.step_tracker.step_count == len(run_to(job).state.progress)


def test_a_hub_that_has_moved_cannot_be_answered_away(workspace):
    job = run_to(start(workspace, procedure="check"), "slip")
    job.choose("moved")
    assert job.taking_back_needs_reason
    with pytest.raises(LockfitError):
        job.choose("none")
