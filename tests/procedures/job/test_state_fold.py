"""A job's times, and what does and does not alter its record."""

from dataclasses import replace
from datetime import timedelta

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.outcomes import OUTCOMES
from lockfit.procedures.messages import Text
from tests.procedures.job.pure_job import NUT, ZJ19, PureJob, plan_of, words, wrench
from tests.workshop import START


def test_a_job_was_last_worked_on_when_its_last_step_was_done():
    job = PureJob()
    job.now += timedelta(hours=1)
    assert job.add(kinds.Note("", "x")).state.last_worked == START
    done = job.to().state.head.time
    job.now += timedelta(days=1)
    assert job.finished().last_worked == done and job.state.last_worked.hour == 10


def test_a_wait_keeps_its_length_when_the_clock_is_seen_to_change_during_it():
    job = PureJob(ZJ19).add(kinds.ClockChange(500, measured=True)).to("drain")
    due = job.state.head.time + timedelta(minutes=30)
    assert job.add(kinds.ClockChange(900)).state.waiting_until == due
    assert job.add(kinds.ClockChange(-60, measured=True)).state.waiting_until == due - timedelta(minutes=1)


def test_only_an_accepted_job_goes_on_waiting_for_full_load():
    job = PureJob(ZJ19).to("full_load")
    due = job.state.head.time + timedelta(hours=6)
    assert job.finished().waiting_until == due
    assert job.take_back().add(kinds.Abandon("leak")).state.waiting_until is None


def test_a_note_alters_an_open_job_but_not_an_ended_one_and_the_clock_neither():
    job = PureJob()
    head = job.state.head.hash
    assert job.add(kinds.ClockChange(9), kinds.Resolve((), "ours")).state.unchanged_since(head)
    assert not job.add(kinds.Note("", "x")).state.unchanged_since(head)
    head = job.finished().head.hash
    assert job.add(kinds.Note("", "x")).state.unchanged_since(head) and not job.state.unchanged_since("0" * 64)
    assert not job.add(kinds.Amend({"serial": "7"}, {}, "misread")).state.unchanged_since(head)


def test_a_fresh_start_keeps_the_joint_and_takes_the_new_part_tools_and_links():
    job = PureJob(start={"links": {"inspection": "J-1"}}).on_step(kinds.Answer, "no")
    state = job.add(kinds.Replan(plan_of(NUT), (wrench("TW-2"),), {"serial": "7"}, {"check": "J-2"})).state
    assert (state.joint, state.links) == ({"machine": "M", "serial": "7"}, {"check": "J-2"})
    assert (state.plan.part.d, state.tools, state.phase, state.last_action) == (15, [wrench("TW-2")], "answer", None)


def test_format_1s_change_of_tools_leaves_in_use_only_the_wrenches_of_passes_to_come():
    job, tools = PureJob().to("pass_half"), (wrench("TW-1"), wrench("TW-2"))
    plan = job.state.plan.with_wrenches(dict.fromkeys(("pass_half", "pass_full", "check_pass"), "TW-2"))
    assert (job.add(kinds.Retool(plan, tools)).state.wrenches, job.state.tools) == ([tools[1]], list(tools))
    job.add(kinds.Retool(plan.with_wrenches({"pass_half": "TW-1"}), tools))
    assert job.state.wrenches == list(tools)


def test_a_designs_warnings_are_frozen_with_the_plan_and_go_on_to_the_next_job():
    plan = PureJob(plan=replace(plan_of(), cautions=(Text("job.note"),)).with_frozen_words()).state.plan
    assert words(plan.designed_part.cautions) == ["Note"] and plan.designed_part == plan.part


def test_the_outcomes_that_lists_filter_by():
    assert set(OUTCOMES) == {
        "open", "conforming", "deviations", "not_conforming", "abandoned", "stuck", "cut_out", "incomplete",
    }  # fmt: skip


def test_a_job_goes_over_to_paper_even_with_every_step_done():
    job = PureJob(plan=replace(plan_of(), steps=(plan_of().step("clean"),))).to()
    assert job.add(kinds.ToPaper(job.state.plan, "2026-03-01", "Bo")).state.paper == kinds.Paper("2026-03-01", "Bo")
