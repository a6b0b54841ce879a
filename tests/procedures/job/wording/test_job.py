"""A whole job in words: its entries, notes, heading and facts. Each job starts at 09:00 on 2 March 2026, UTC+8."""

from datetime import UTC, timedelta

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.wording import job as wording
from lockfit.procedures.job.wording.entries import entry_text, number_runs
from lockfit.procedures.plans.notices import job_notices
from tests.method_tools import method
from tests.procedures.job.pure_job import BO, ENDS, NUT, ZJ19, PureJob, measured, plan_of, words, wrench
from tests.workshop import START

PLAN = plan_of()
ENTRIES = {
    "Started afresh after a mismatch, with ZJ2-100×145": kinds.Replan(PLAN, (), {}, {}),
    "Wrench changed to TW-2": kinds.Retool(PLAN, (wrench("TW-2"), wrench("TW-1"))),
    "Wrench changed to A, B": kinds.WrenchChange((wrench("A"), wrench("G", kind="gauge"), wrench("B")), {}),
    "From here on, entered from a sheet filled in on 2026-03-01 by Bo": kinds.ToPaper(PLAN, "2026-03-01", "Bo"),
    "wrench setting confirmed": kinds.WrenchSet(""),
    "screw 8": kinds.Screw("", 8),
    "screws 1, 8": kinds.Screw("", 1, 8),
    "screws 4, 8 put off until the end of the round": kinds.PutOff("", (8, 4)),
    "Bo turns the opposite screws, with wrench TW-2": kinds.Partner("Bo", wrench("TW-2")),
    "One fitter goes on alone": kinds.Partner(),
    "Put right: the pass is made again": kinds.PutRight("pass_half", again=True),
    "Put right: wiped": kinds.PutRight("", "wiped"),
    "Withdrawn, as it named the wrong joint or part; nothing was fitted or loosened: tail": kinds.Abandon("tail", True),
    "pass confirmed as a whole": kinds.WholePass(""),
    "screw 8 measured at 124 N·m by TW-1": kinds.Pull("", 1, 8, measured(124)),
    "screw 8 measured at 9 N·m by TW-1, assigned afterwards by Ann Lee": kinds.Pull("", 1, 8, measured(9), True),
    "A result of 9 N·m from TW-1 was set aside, as belonging to no screw": kinds.Unassigned(measured(9)),
    "Note: windy": kinds.Note("", "windy"),
    "Photo attached": kinds.Photo("", "0" * 64),
    "Entry 3 taken back: misread": kinds.Correction(3, "misread"),
    "Entry 3 taken back: no reason was asked for": kinds.Correction(3, slip=True),
    "Details corrected (Work order: 7): typo": kinds.Amend({"work_order": "7"}, {}, "typo"),
    "The laptop's clock jumped forward by 0:00:01": kinds.ClockChange(1),
    "The laptop's clock moved back by 1:00:00": kinds.ClockChange(-3600),
    "Taken over by Ann Lee": kinds.Handover(),
    "Made safe: the oil pressure was released": kinds.MadeSafe(),
    "Job finished": kinds.Finish(),
    "Job finished, on the word that no note reports a further fault": kinds.Finish(notes_read=True),
    "Job abandoned: rain": kinds.Abandon("rain"),
}


def told(remarks):
    return [(remark.entry.seq, *words([remark.label, *remark.lines])) for remark in remarks]


def facts(pairs):
    return [": ".join(words(pair)) for pair in pairs]


def last_entries(job, count):
    return words(text for _, text in wording.described_entries(job.state)[-count:])


def test_each_kind_of_entry_in_words():
    entry = PureJob().state.head
    assert words(entry_text(PLAN, kinds.Logged(entry, data)) for data in ENTRIES.values()) == list(ENTRIES)


def test_three_or_more_numbers_in_a_row_are_a_run():
    assert number_runs([9, 1, 2, 4, 5, 6, 6, 11, 12, 13, 14]) == ["1", "2", "4–6", "9", "11–14"]


def test_an_entry_is_told_under_its_step():
    job = PureJob(NUT).to("check_nut", "screws").pull(95).on_step(kinds.RoundEnd, True).on_step(kinds.Note, "oily")
    assert last_entries(job, 0)[0] == "Job started for ZJ17A-15×25"
    assert last_entries(PureJob(NUT).to("protect"), 1) == ["Check, at M_a: The nut did not turn"]
    assert last_entries(job, 3) == [
        "Check, at M_a: the round nut measured at 95 N·m by TW-1",
        "Check, at M_a: The nut turned: check again",
        "Check, at M_a: Note: oily",
    ]


def test_a_hold_says_whether_a_passphrase_released_it():
    hold = Acknowledge("hold", "step.clean", hold=True)
    real = PureJob(first=[hold]).on_step(kinds.Answer, released_by="Bo", approver=BO.person)
    practice = PureJob(first=[hold], start={"mode": "practice"}).on_step(kinds.Answer, released_by="Bo")
    assert last_entries(real, 1) == ["Clean the seats: Released by Bo, with their passphrase"]
    assert last_entries(practice, 1) == ["Clean the seats: Released by Bo (name only)"]


def test_notes_and_findings_stand_in_the_order_in_which_they_happened():
    job = PureJob().add(kinds.Note("", "windy")).report("other", text="dent").on_step(kinds.PutRight, "filed")
    job.report("other", text="rust").add(kinds.Correction(4, "only dirt")).on_step(kinds.Note, "late")
    assert told(wording.findings_and_notes(job.state)) == [
        (1, "Note", "windy"),
        (2, "Match the part", "Other problem: dent", "Put right: filed"),
        (4, "Reported, then withdrawn", "Match the part: Other problem: rust", "only dirt"),
        (6, "Note at “Match the part”", "late"),
    ]


def test_remarks_hold_what_no_step_shows():
    job = PureJob().on_step(kinds.Answer, "yes").add(kinds.Correction(1, "misread"), kinds.Note("", "x")).hand_over()
    assert told(wording.remarks(job.finished())) == [
        (2, "Taken back (Match the part: The part matches): misread"),
        (4, "Taken over by Bo"),
    ]
    assert "no note reports" in told(wording.remarks(job.take_back().add(kinds.Finish(notes_read=True)).state))[-1][1]


def test_what_came_before_a_fresh_start_is_told_in_the_words_of_its_own_plan():
    job = PureJob(first=[Acknowledge("gone", "step.clean")]).report("other", text="dent").accept()
    job.on_step(kinds.Answer, "no").add(kinds.Replan(plan_of(NUT), (), {}, {})).on_step(kinds.Answer, "yes")
    assert [seq for seq, _ in told(wording.remarks(job.state))] == [1, 2, 3, 4]
    assert told(wording.findings_and_notes(job.state)) == [
        (1, "Reported, then withdrawn", "Clean the seats: Other problem: dent")
    ]


@pytest.mark.parametrize(
    ("start", "heading"),
    [
        ({"joint": {"machine": "M", "position": "head", "serial": "7"}}, "Installation · ZJ2-100×145 · M / head"),
        ({"joint": {"serial": "7"}, "mode": "practice"}, "[PRACTICE] Installation · ZJ2-100×145 · 7"),
        ({"joint": {}, "mode": "demo"}, "[SAMPLE] Installation · ZJ2-100×145 · "),
    ],
)
def test_the_heading_names_the_place_or_else_the_serial_and_marks_what_is_not_real(start, heading):
    assert wording.job_heading(PureJob(start=start).state).render() == heading


def test_the_joints_details_that_were_given():
    joint = {"serial": "A；B", "work_order": "7", "position": "head", "machine": "M"}
    assert facts(wording.joint_facts(PureJob().state)) == ["Machine: M"]
    assert facts(wording.joint_facts(PureJob(start={"joint": joint}, ends=ENDS).state)) == [
        "Machine: M",
        "Position: head",
        "Work order: 7",
        "Part serial or batch: A (drive end), B (non-drive end)",
    ]


def test_only_two_serials_on_a_pulley_are_those_of_its_ends():
    pulley = plan_of(ends=ENDS)
    assert wording.serial_text(pulley, "X1, X2").render() == "X1 (drive end), X2 (non-drive end)"
    assert (wording.serial_text(pulley, "A, B, C"), wording.serial_text(PLAN, "A, B")) == ("A, B, C", "A, B")


def test_the_jobs_facts():
    job = PureJob(start={"links": {"inspection": "J-7"}, "tools": (wrench("TW-1", expires=""),)})
    assert facts(wording.job_facts(job.state)) == [
        "Job: Installation: JOB",
        "From – to: 2026-03-02 09:00 UTC+08:00",
        "Recorded by: Ann Lee",
        "Torque wrench: TW-1 (range and calibration not on record)",
        "Inspection of this unit: J-7",
    ]
    job.now += timedelta(hours=2)
    assert facts(wording.job_facts(job.hand_over().finished()))[1:3] == [
        "From – to: 2026-03-02 09:00 UTC+08:00  –  2026-03-02 11:00 UTC+08:00",
        "Recorded by: Ann Lee, Bo",
    ]


def test_settings_are_among_the_facts_where_they_are_not_the_usual():
    assert facts(wording.job_facts(PureJob(units=2).state))[4:] == ["Assemblies in the joint: 2"]
    assert facts(wording.job_facts(PureJob(ends=ENDS, method=method(), drawing="D-1").state))[4:] == [
        "Pulley with two ends: Non-drive end first",
        "Method: Ours. Source: Drawing 12-345 rev C",
        "Drawing or maker's sheet: D-1",
    ]


def said(name, state, now=START):
    return next((notice.text for notice in job_notices(state, now) if notice.name == name), None)


def test_the_notices_of_danger_are_warnings_and_those_of_fact_are_not():
    def notices(job):
        return [(notice.name, notice.is_warning) for notice in job_notices(job.state, START)]

    pumping = PureJob(ZJ19).to("pump")
    assert notices(pumping) == [("hazard", True)]
    assert notices(pumping.add(kinds.MadeSafe(), kinds.Abandon("leak"))) == [("unfit", True), ("made_safe", False)]
    assert words([said("unfit", pumping.state)])[0].startswith("This joint must not be run")
    assert words([said("made_safe", pumping.state)]) == ["Made safe: the oil pressure was released"]
    assert notices(PureJob(ZJ19).to().add(kinds.Finish())) == [("full_load", True)]


def test_work_from_paper_says_so():
    assert said("on_paper", PureJob().state) is None
    notice = said("on_paper", PureJob(paper=kinds.Paper("2026-03-01", "Bo")).state)
    assert notice.render().startswith("Done on paper on 2026-03-01 by Bo,")


def test_full_load_is_held_back_for_six_hours_on_a_joint_that_was_accepted():
    job = PureJob(ZJ19).to("plug")
    job.now = START + timedelta(hours=1, seconds=10)
    state, over = job.finished(), START + timedelta(hours=7, seconds=10)
    notice = said("full_load", state, START)
    assert notice.render() == "No full load before 2026-03-02 16:01 UTC+08:00"
    assert said("full_load", state, START.astimezone(UTC)).render().endswith("08:01 UTC+00:00")
    assert said("full_load", state, over) is said("full_load", PureJob().finished(), START) is None
    assert said("full_load", job.take_back().add(kinds.Abandon("leak")).state, START) is None


def test_a_removals_outcome_is_no_verdict_on_the_part():
    cases = [("conforming",), ("deviations", "installation"), ("deviations", "removal"), ("stuck", "removal")]
    long, short = (
        words(label(*case) for case in cases) for label in (wording.outcome_label, wording.short_outcome_label)
    )
    assert long == ["Conforming", "Accepted with deviations", "Removed, with deviations", "Stuck"]
    assert short == ["Conforming", "With deviations", "Removed, with deviations", "Stuck"]


def test_a_confirmation_names_what_was_turned():
    jacking = PureJob(procedure="removal", jacking_holes=4).to("jack").on_step(kinds.PutOff, (1,)).screws(1)
    assert [line.split(": ")[-1] for line in last_entries(jacking, 2)] == [
        "jacking hole 1 put off until the end of the round",
        "jacking hole 3",
    ]
    assert last_entries(PureJob(NUT).to("check_nut").screws(1), 1) == ["Check, at M_a: the round nut"]
