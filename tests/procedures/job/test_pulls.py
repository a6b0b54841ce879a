"""Measured torques in a job. The first pass of a ZJ2-100×145 is at 41.7 N·m, and the last at 125 N·m."""

from dataclasses import replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.pull_rules import assignable_spots
from lockfit.procedures.job.wording.job import findings_and_notes, remarks
from lockfit.procedures.job.wording.measured_rounds import measured_rounds
from lockfit.procedures.job.wording.results import finding_story, step_result
from tests.procedures.job.pure_job import DISC, PureJob, measured, plan_of, words


def full_pass(**settings):
    return PureJob(**settings).to("pass_full", "screws")


@pytest.mark.parametrize(
    ("percent", "torque", "phase", "next_screw"),
    [
        (4, 119.99, "screws", 1),
        (4, 120, "screws", 8),
        (4, 130, "screws", 8),
        (4, 130.01, "decide", None),
        (2, 122.49, "screws", 1),
        (2, 127.5, "screws", 8),
        (2, 127.51, "decide", None),
    ],
)
def test_the_limits_themselves_are_inside(percent, torque, phase, next_screw):
    state = full_pass(torque_tolerance_percent=percent).pull(torque).state
    assert (state.phase, state.current.next_screw) == (phase, next_screw)


def test_too_high_is_a_finding_that_keeps_the_job_from_conforming_unless_it_is_put_right():
    job = full_pass().pull(150)
    assert "150 N·m (120–130 N·m)" in words(finding_story(job.state.plan, job.state.findings[0]))[0]
    assert (job.state.findings[0].what, job.state.findings[0].screws) == ("over_torque", (1,))
    assert job.on_step(kinds.Deviation, "thread checked", "Bo").finished().outcome == "deviations"
    assert [item.measurement.value for item in measured_rounds(job.state)[0].final] == [150]

    job = full_pass().pull(150).on_step(kinds.PutRight, replaced=True).to("pass_full", "screws").pull(124)
    assert job.finished().outcome == "conforming"
    assert measured_rounds(job.state)[0].spread().render() == "Lowest 124, highest 124, mean 124 N·m"


def test_a_high_pull_that_is_taken_back_still_stands_among_the_findings():
    job = full_pass().pull(150).take_back()
    assert (job.state.phase, job.state.findings, measured_rounds(job.state)) == ("screws", [], [])
    assert "150 N·m" in findings_and_notes(job.state)[0].lines[0].render()


def test_the_record_says_when_a_measured_pass_was_finished_as_a_whole():
    job = full_pass().pull(121, 126).on_step(kinds.WholePass)
    (line,) = words(step_result(job.state.progress["pass_full"]))
    assert line.startswith("Measured (2 of 14): 121–126 N·m;")
    assert line.endswith("confirmed at 125 N·m, not measured (the pass was finished as a whole)")


def test_the_record_tells_measured_screws_from_confirmed_ones():
    job = full_pass().pull(121, 100, 126, 128.5, 90).screws(11)
    (one_round,) = measured_rounds(job.state)
    assert one_round.spread().render() == "Lowest 121, highest 128.5, mean 125.17 N·m"
    assert [item.measurement.value for item in one_round.superseded] == [100, 90]
    assert len(one_round.by_key) == 11 and not {1, 8} & set(one_round.by_key)
    line, _ = words(step_result(job.state.progress["pass_full"]))
    assert line.startswith("Measured (3 of 14): 121–128.5 N·m;") and line.endswith("confirmed at 125 N·m, not measured")
    assert remarks(job.state) == []


def test_pulls_that_the_rules_refuse():
    job = full_pass().pull(124)
    used = job.state.last_action.data.measurement
    refused = [
        kinds.Pull("pass_full", 1, 2, measured(125)),
        kinds.Pull("pass_full", 1, 1, measured(125)),
        kinds.Pull("pass_full", 2, 8, measured(125)),
        kinds.Pull("pass_half", 1, 8, measured(62.5)),
        kinds.Pull("pass_full", 1, 8, measured(0)),
        kinds.Pull("pass_full", 1, 8, used),
        kinds.Pull("pass_full", 1, 8, measured(125, "TW-9")),
        kinds.Pull("pass_full", 1, 8, measured(125, "TW-9"), assigned=True),
        kinds.Pull("pass_full", 1, 15, measured(125), assigned=True),
        kinds.Pull("check_pass", 1, 1, measured(125), assigned=True),
        kinds.Pull("clean", 1, 1, measured(125), assigned=True),
    ]
    assert {job.refusal(data) for data in refused} == {"job.out_of_turn"}
    assert job.refusal(kinds.Pull("pass_full", 1, 8, measured(125))) is None


def test_a_second_hit_that_goes_too_far_is_a_finding_on_the_screw_just_done():
    job = full_pass().pull(124).add(kinds.Pull("pass_full", 1, 1, measured(140)))
    assert (job.state.findings[0].screws, job.state.current.rounds[0].turns) == ((1,), [])


def test_a_result_assigned_to_a_screw_of_the_round_in_hand():
    job = full_pass().screws(2).add(kinds.Pull("pass_full", 1, 1, measured(126), assigned=True))
    assert [bool(turn.measurement) for turn in job.state.current.rounds[0].turns] == [True, False]
    assert job.add(kinds.Pull("pass_full", 1, 8, measured(90), assigned=True)).state.current.next_screw == 8


@pytest.mark.parametrize("place", [("pass_full", "screws"), ("check_pass", "ask_again"), ("", None)])
@pytest.mark.parametrize(("torque", "what"), [(41, None), (30, "under_torque"), (60, "over_torque")])
def test_a_result_assigned_to_a_pass_that_is_over_leaves_the_step_in_hand_alone(place, torque, what):
    job = PureJob().to(*place)
    before = (job.step, job.state.phase, job.state.current and job.state.current.to_turn)
    job.add(kinds.Pull("pass_third", 1, 8, measured(torque), assigned=True))
    assert [(item.what, item.step.id) for item in job.state.findings] == [(what, "pass_third")] * bool(what)
    if what:
        assert job.state.phase == "decide"
        job.on_step(kinds.Deviation, "made up in the next pass", "Bo")
    assert (job.step, job.state.phase, job.state.current and job.state.current.to_turn) == before
    assert [item.screw for item in measured_rounds(job.state)[0].final] == [8]
    assert job.finished().outcome == ("deviations" if what else "conforming")


def test_a_pass_that_builds_up_takes_low_pulls_but_cannot_end_on_them():
    plan, building, full, screws = plan_of(), "check_pass", 125, 14
    steps = tuple(replace(step, builds_up=True) if step.id == building else step for step in plan.steps)
    job = PureJob(plan=replace(plan, steps=steps)).to(building, "screws")
    job.pull(*[full / 2] * screws)
    assert job.refusal(kinds.RoundEnd(building, False)) == "measured.falls_short"
    job.on_step(kinds.RoundEnd, True).pull(*[full] * screws)
    assert job.refusal(kinds.RoundEnd(building, False)) is None


def test_a_gauges_line_stands_behind_the_figure_that_it_gave_and_no_other():
    job, source = PureJob().to("shaft"), measured(99.98, "TW-1")
    assert job.refusal(kinds.Answer("shaft", readings={"shaft": "99.97"}, sources={"shaft": source}))
    assert job.refusal(kinds.Answer("shaft", readings={"shaft": "99.98"}, sources={"bore": source}))
    job.on_step(kinds.Answer, readings={"shaft": "99.980"}, sources={"shaft": source})
    assert words(step_result(job.state.progress["shaft"])) == ["99.980 mm (sent by TW-1)"]


def test_each_measured_round_is_ready_for_a_page():
    job = full_pass().pull(*[125] * 14)
    assert job.state.progress["pass_full"].done == job.state.head
    job.pull(1).change_wrench("TW-2").to("check_pass", "screws").pull(124).on_step(kinds.WholePass)
    full, first, second = measured_rounds(job.on_step(kinds.RoundEnd, True).pull(126).state)
    titles = ["Pass 3, at M_a", "Check pass, at M_a, round 1", "Check pass, at M_a, round 2"]
    assert words([full.title, first.title, second.title]) == titles
    assert (full.step.id, full.band, full.screws) == ("pass_full", (120, 130), list(range(1, 15)))
    assert (full.tools, first.tools) == (["TW-1"], ["TW-2", "TW-1"])


def test_a_low_pull_that_is_taken_back_is_no_finding():
    assert findings_and_notes(full_pass().pull(100).take_back().state) == []


def test_nothing_is_assigned_while_a_finding_is_open_or_after_the_end():
    assert assignable_spots(full_pass().pull(150).state) == assignable_spots(PureJob().finished()) == []


def test_a_second_hit_follows_only_a_pull_that_came_in_its_turn_and_passed():
    again = kinds.Pull("pass_full", 1, 1, measured(140))
    assigned = full_pass().add(kinds.Pull("pass_full", 1, 1, measured(125), assigned=True))
    assert assigned.refusal(again) == full_pass().pull(150).refusal(again) == "job.out_of_turn"


@pytest.mark.parametrize(("number", "findings"), [(1, []), (2, ["under_torque"])])
def test_of_a_pass_that_built_up_only_the_last_round_has_to_be_at_the_torque(number, findings):
    job = PureJob(DISC).to("disc_tighten", "ask_again").on_step(kinds.RoundEnd, True).to("check_pass")
    job.add(kinds.Pull("disc_tighten", number, 1, measured(5), assigned=True))
    assert [finding.what for finding in job.state.findings] == findings


def test_a_simulated_torque_is_known_by_its_line():
    assert replace(measured(125), raw="SIMULATED 125 N·m").is_simulated and not measured(125).is_simulated
