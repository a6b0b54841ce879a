"""Who and what turned each screw, and when the wrench's setting is asked for again."""

from dataclasses import replace

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.tools import dial_of, singles
from lockfit.procedures.job.wording.job import needs_credits, tool_description, tools_used
from lockfit.procedures.job.wording.results import step_result
from lockfit.procedures.tools.dial import Dial
from tests.procedures.job.pure_job import ANN, BO, PureJob, measured, words, wrench

GAUGE = wrench("G-1", kind="gauge", low=75, high=100)
IN_FEET = Dial("lbf·ft", 1)
CALIBRATION = "calibrated 2026-01-05, valid until 2027-01-05"


def in_pass(screws=3, name="pass_full", **more):
    return PureJob(**more).to(name, "screws").screws(screws)


def used(job):
    return sorted(tool.id for tool in tools_used(job.state))


def test_each_person_and_each_wrench_is_credited_with_their_own_screws():
    job = in_pass().change_wrench("TW-2").to("pass_full", "screws").screws(1).hand_over().to("check_pass")
    assert words(step_result(job.state.progress["pass_full"], credited=True))[1:] == [
        "Ann Lee, wrench TW-1: screws 1, 4, 8",
        "Ann Lee, wrench TW-2: screw 11",
        "Bo, wrench TW-2: screws 2, 3, 5–7, 9, 10, 12–14",
    ]
    assert (job.state.holder, job.state.people, job.state.workers) == ("P2", ["Ann Lee", "Bo"], {ANN.person, BO.person})


def test_screws_turned_without_a_torque_are_credited_to_no_wrench():
    progress = in_pass(2, "loosen", procedure="removal").state.current
    assert words(step_result(progress, credited=True))[1] == "Ann Lee: screws 1, 8"


def test_credits_are_needed_with_a_second_person_or_a_second_wrench():
    assert not needs_credits(in_pass(start={"tools": (wrench("TW-1"), GAUGE, replace(GAUGE, id="G-2"))}).state)
    assert needs_credits(in_pass().hand_over().state) and needs_credits(in_pass().change_wrench("TW-2").state)


def test_a_new_wrench_or_a_new_person_confirms_the_setting_and_goes_on_at_the_same_screw():
    for job in (in_pass().change_wrench("TW-2"), in_pass().change_wrench("TW-1"), in_pass().hand_over()):
        assert job.state.phase == "set_wrench"
        assert (job.on_step(kinds.WrenchSet).state.phase, job.state.current.next_screw) == ("screws", 11)
        assert job.take_back().state.phase == "set_wrench"


def test_taking_a_screw_back_asks_for_the_setting_only_where_the_wrench_was_set_since():
    assert in_pass().take_back().state.phase == "screws"
    job = in_pass(0).take_back(2)
    assert (job.step, job.state.phase) == ("pass_half", "set_wrench")


def test_a_wrench_stays_in_the_record_when_its_screws_are_taken_back():
    job = in_pass(3, "pass_third").take_back(3).change_wrench("TW-2")
    assert [tool.id for tool in job.state.wrenches] == ["TW-2"]
    job.finished()
    assert used(job) == ["TW-1", "TW-2"]


def test_a_wrench_that_turned_nothing_is_listed_only_while_it_is_still_to_be_used():
    job = in_pass(0, "pass_third", start={"tools": (wrench("TW-1"), GAUGE)})
    assert (used(job), [tool.id for tool in job.state.wrenches]) == (["G-1", "TW-1"], ["TW-1"])
    assert used(job.change_wrench("TW-2")) == ["G-1", "TW-2"]
    assert used(job.add(kinds.Abandon("rain"))) == ["G-1"]


def test_a_wrench_that_sheared_or_measured_a_screw_was_used():
    for job in (in_pass(0, "pass_third").report("sheared", 1), in_pass(0, "pass_third").pull(41)):
        assert used(job.add(kinds.Abandon("rain"))) == ["TW-1"]


def test_a_result_is_assigned_only_from_a_wrench_of_the_job():
    job = in_pass(start={"tools": (wrench("TW-1"), GAUGE)})
    assert job.refusal(kinds.Pull("pass_full", 1, 1, measured(125, "G-1"), assigned=True)) == "job.out_of_turn"


def test_the_record_gives_each_setting_as_it_was_dialled():
    """125 N·m is 92.2 lbf·ft, and the mark at 92 gives 124.7 N·m."""
    job = in_pass().change_wrench("TW-2", dial=IN_FEET).to("pass_full", "screws")
    for rest in (job.screws(1), job.take_back().on_step(kinds.WholePass)):
        assert words(step_result(rest.state.progress["pass_full"]))[0].startswith(
            "Confirmed at 125 N·m, 92 lbf·ft (124.7 N·m), "
        )
    job.to("check_pass", "screws").screws(1)
    assert words(step_result(job.state.current))[0].startswith("Confirmed at 92 lbf·ft (124.7 N·m), ")


def test_a_dial_is_that_of_the_wrench_as_it_was_last_named():
    tools = (replace(GAUGE, id="A", dial=Dial("kgf·m")), wrench("B"), wrench("A", dial=IN_FEET), wrench("A"))
    assert (dial_of(tools, "A"), dial_of(tools, "C")) == (IN_FEET, Dial())


def test_a_wrench_and_its_multiplier_are_each_listed_once():
    hand, multiplier = wrench("TW-1"), wrench("MX-1", dial=Dial(ratio=4.8))
    listed = singles([hand, wrench("TW-1+MX-1", parts=(hand, multiplier)), GAUGE])
    assert [(tool.id, tool.sort) for tool in listed] == [("TW-1", "wrench"), ("MX-1", "multiplier"), ("G-1", "gauge")]


def test_a_tool_is_described_on_its_own_scale():
    tools = {
        f"TW-1, 20–400 N·m, {CALIBRATION}": wrench("TW-1"),
        f"G-1, 75–100 mm, {CALIBRATION}": GAUGE,
        f"P-1, 0–400 MPa, {CALIBRATION}": wrench("P-1", kind="pressure", low=0),
        f"K, 1–10 kgf·m, {CALIBRATION}, graduation 0.5 kgf·m": wrench(
            "K", low=9.80665, high=98.0665, dial=Dial("kgf·m", 0.5)
        ),
        f"MX, 20–400 N·m, {CALIBRATION}, torque ratio 4.8": wrench("MX", dial=Dial(ratio=4.8)),
        "Old (range and calibration not on record)": wrench("Old", expires=""),
    }
    assert words(map(tool_description, tools.values())) == list(tools)


def test_no_other_entry_stands_for_setting_the_wrench():
    assert in_pass().hand_over().report("other", text="rain").accept().state.phase == "set_wrench"


def test_a_measured_screw_is_credited_to_the_wrench_that_measured_it():
    assert words(step_result(in_pass(0).pull(125).state.current, credited=True))[1] == "Ann Lee, wrench TW-1: screw 1"


def test_a_tool_covers_the_ends_of_its_range_and_any_value_if_it_has_none():
    assert [wrench("A").covers(torque) for torque in (19.9, 20, 400, 400.1)] == [False, True, True, False]
    assert wrench("A", low=None, high=None).covers(9999)
