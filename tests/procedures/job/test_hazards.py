"""No way out of a job leaves oil under pressure."""

from dataclasses import replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.hazards import hazards_of_format_1
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.wording.job import ended_by_making_safe, hazard_notice
from tests.procedures.job.pure_job import ZJ19, PureJob, plan_of
from tests.refusals import error_of


def pumping():
    return PureJob(ZJ19).to("pump")


@pytest.mark.parametrize(
    ("procedure", "before", "span", "after"),
    [
        ("installation", "connect_pump", ["pump", "oil_pressure", "release"], "drain"),
        ("removal", "danger_zone", ["pump_apart", "back_off_5", "stop_pump"], "jack_inner_ring"),
    ],
)
def test_the_danger_lasts_from_pumping_until_the_pressure_is_off(procedure, before, span, after):
    job = PureJob(ZJ19, procedure)
    assert [step for step in (before, *span, after) if job.to(step).state.hazard] == span
    assert (job.state.hazard, hazard_notice(job.state), job.state.phase) == (None, None, "answer")
    assert PureJob(ZJ19, procedure).state.hazard is None


@pytest.mark.parametrize(("procedure", "clause"), [("installation", ""), ("removal", "D.2.2.2")])
def test_the_warning_names_the_dangerous_side_and_no_habitual_key_clears_it(procedure, clause):
    (hazard,) = PureJob(ZJ19, procedure).state.plan.hazards
    warning, safe = hazard.warning, hazard.safe
    assert (warning.id, warning.danger, warning.clause, warning.practice) == ("warning", True, clause, not clause)
    assert warning.words["title"].render() == "DANGER: clear the oil-injection side"
    assert (safe.id, safe.practice, safe.words["title"].render()) == ("make_safe", True, "Release the oil pressure")


def test_leaving_is_refused_with_what_has_to_be_done():
    job = pumping()
    assert "UNDER PRESSURE" in hazard_notice(job.state).render()
    assert str(error_of(job.add, kinds.Abandon("late"))) == "This has to be done first: Release the oil pressure."
    assert job.add(kinds.MadeSafe(), kinds.Abandon("late")).state.hazard is None


def test_going_on_after_making_safe_repeats_the_warning_and_brings_the_danger_back():
    job = pumping().add(kinds.MadeSafe())
    assert (job.state.hazard, job.state.phase) == (None, "warn")
    assert (job.add(kinds.DangerCleared()).state.hazard.name, job.state.phase) == ("oil", "screws")


def test_the_step_that_lets_the_pressure_off_needs_no_warning():
    job = PureJob(ZJ19).to("release").add(kinds.MadeSafe())
    assert (job.state.hazard, job.state.phase) == (None, "answer")
    assert job.on_step(kinds.Answer).take_back().state.hazard


def test_taking_entries_back_lets_no_oil_out():
    job = pumping().take_back()
    assert (job.step, job.state.hazard.name, job.state.phase) == ("connect_pump", "oil", "make_safe")
    assert (job.add(kinds.MadeSafe()).state.hazard, job.state.phase) == (None, "answer")
    assert (job.on_step(kinds.Answer).state.hazard.name, job.state.phase) == ("oil", "screws")


def test_a_release_that_was_left_out_has_to_be_made_up_for():
    job = PureJob(ZJ19).to("release").report("cannot", text="valve jammed").leave_out()
    assert (job.step, job.state.phase) == ("drain", "make_safe")


def test_a_job_that_was_ended_safely_reopens_at_the_warning():
    job = pumping().add(kinds.MadeSafe(), kinds.Abandon("late")).take_back()
    assert (job.state.hazard, job.state.phase) == (None, "warn")


def test_work_copied_from_paper_is_over_and_holds_no_danger():
    state = PureJob(ZJ19, paper=kinds.Paper("2026-03-01", "Bo")).to("pump").state
    assert (state.hazard, state.span) == (None, None)


def test_a_plan_in_format_1_has_the_hazard_whose_two_ends_it_holds():
    assert [hazard.first for hazard in hazards_of_format_1(["pump", "release"])] == ["pump"]
    assert [hazard.first for hazard in hazards_of_format_1(["pump", "pump_apart", "stop_pump"])] == ["pump_apart"]


def test_a_job_that_begins_in_the_span_begins_in_danger():
    plan = plan_of(ZJ19)
    steps = tuple(map(plan.step, ("pump", "release")))
    assert PureJob(plan=replace(plan, steps=steps)).state.hazard.name == "oil"


def test_a_job_in_format_1_is_in_danger_too_but_could_be_left_without_a_word():
    steps = tuple(Acknowledge(name, f"step.{name}") for name in ("pump", "release"))
    plan = replace(plan_of(ZJ19), steps=steps, hazards=())
    for leaving in (kinds.Abandon("late"), kinds.ToPaper(plan, "2026-03-02", "Bo")):
        job = PureJob(plan=plan, format=1)
        assert (job.state.format, job.state.hazard.name) == (1, "oil")
        assert job.add(leaving).state.hazard is None


def test_making_safe_stands_in_for_the_release_only_while_no_pumping_follows():
    job = PureJob(ZJ19).to("pump")
    assert ended_by_making_safe(job.state) == []
    assert ended_by_making_safe(job.add(kinds.MadeSafe()).state) == ["release"]
    assert ended_by_making_safe(job.add(kinds.DangerCleared()).state) == []
    assert ended_by_making_safe(job.to("drain").state) == []


def test_making_safe_stands_in_for_nothing_before_the_pumping_or_on_paper():
    job = pumping().add(kinds.MadeSafe())
    job.add(kinds.ToPaper(job.state.plan, "2026-03-02", "Bo"))
    assert ended_by_making_safe(job.state) == ended_by_making_safe(PureJob(ZJ19).state) == []
