"""What the record says of a step: only what was entered. A ZJ2-100×145 has 14 screws and an M_a of 125 N·m."""

from datetime import timedelta

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.wording.results import finding_place, finding_references, finding_story, step_result
from tests.procedures.job.pure_job import BO, DISC, NUT, ZJ2, ZJ19, PureJob, words

ACCEPTED = "DEVIATION, accepted by Chief (name entered by Ann Lee): it will do"
UNFINISHED = "Not completed"
AT_FULL = "Confirmed at 125 N·m"


def result(job, step="pass_full", *more):
    return words(step_result(job.state.progress[step], *more))


def story(job):
    return words(finding_story(job.state.plan, job.state.findings[-1]))


def references(job, step="pass_full"):
    return words(finding_references(job.state.findings, job.state.progress[step]))


def in_pass(name="pass_full", *arguments, **more):
    return PureJob(*arguments, **more).to(name, "screws")


def rounds(job, *again):
    for answer in again:
        job.on_step(kinds.WholePass).on_step(kinds.RoundEnd, answer)
    return job


def test_a_pass_says_how_its_screws_were_confirmed():
    assert result(in_pass()) == [UNFINISHED]
    assert result(in_pass().screws(3)) == [f"{AT_FULL}, screw by screw (3 of 14); done: screws 1, 4, 8", UNFINISHED]
    assert result(in_pass().on_step(kinds.WholePass)) == [f"{AT_FULL}, the pass as a whole"]
    mixed = in_pass().screws(3).on_step(kinds.WholePass)
    assert result(mixed) == [f"{AT_FULL}, 3 singly and the rest as a whole"]
    assert result(mixed, "pass_full", "lbf·ft")[0].startswith(f"{AT_FULL} (92.2 lbf·ft), 3")
    assert result(in_pass("pass_full", NUT).screws(1)) == ["Confirmed at 95 N·m, on the round nut"]


def test_loosening_claims_no_torque():
    assert result(PureJob(procedure="removal").to("move_screws"), "loosen") == ["the pass as a whole"]


def test_a_lost_screw_is_named_beside_those_that_were_confirmed():
    job = in_pass().report("sheared", 8, 2).accept().screws(12)
    assert result(job) == [f"{AT_FULL}, screw by screw (12 of 14); NOT screws 2, 8"]
    assert (references(job), story(job)) == (["DEVIATION: see finding 1"], ["Sheared (screws 2, 8)", ACCEPTED])


def test_jacking_holes_and_nuts_are_not_called_screws():
    jacking = in_pass("jack", procedure="removal", jacking_holes=4).report("stripped", 2).accept().screws(1)
    assert result(jacking, "jack")[0] == "screw by screw (1 of 4); done: jacking hole 1; NOT jacking hole 2"
    assert words(step_result(jacking.state.current, credited=True))[1] == "Ann Lee: jacking hole 1"
    assert story(in_pass("pass_full", NUT).report("stripped", 1))[0] == "Thread or head stripped (the round nut)"


def test_rounds_that_went_alike_are_told_as_one():
    job = rounds(in_pass("check_pass").screws(14).on_step(kinds.RoundEnd, True), True, True, True, False)
    assert result(job, "check_pass") == [
        f"Round 1: {AT_FULL}, screw by screw (14 of 14). A screw turned: go round again",
        f"Rounds 2–4: {AT_FULL}, the pass as a whole. A screw turned: go round again",
        f"Round 5: {AT_FULL}, the pass as a whole. No screw turned",
    ]
    assert result(rounds(in_pass("check_pass"), True, True), "check_pass")[0].startswith("Rounds 1–2: ")


def test_a_round_with_no_screw_hides_no_later_one():
    job = in_pass("check_pass").report("over_torque", *range(1, 15)).accept().on_step(kinds.RoundEnd, True)
    assert result(rounds(job, False), "check_pass")[0].startswith("Round 2: ")


def test_a_torque_that_builds_up_is_claimed_for_the_last_round_only():
    first, last = result(rounds(in_pass("disc_tighten", DISC), True, False), "disc_tighten")
    assert first == "Round 1: the pass as a whole. Torque not yet reached: go round again"
    assert last.startswith("Round 2: Confirmed at ")


def test_measured_screws_are_told_from_confirmed_ones():
    assert result(in_pass().pull(125))[0] == "Measured (1 of 14): 125 N·m; done: screw 1"
    assert result(in_pass().pull(126, 121).screws(1))[0] == (
        "Measured (2 of 14): 121–126 N·m; screw 4 confirmed at 125 N·m, not measured; done: screws 1, 4, 8"
    )
    job = in_pass("check_pass").pull(*[124] * 14).on_step(kinds.RoundEnd, True).pull(*[127] * 14)
    assert result(rounds(job.on_step(kinds.RoundEnd, True).screws(13), False), "check_pass")[0] == (
        "Rounds 1–2: Measured (14 of 14): 124–127 N·m. A screw turned: go round again"
    )


def test_a_round_by_key_is_not_told_with_a_measured_one():
    job = in_pass("check_pass").pull(*[124] * 14).on_step(kinds.RoundEnd, True).screws(14)
    assert result(job.on_step(kinds.RoundEnd, True), "check_pass")[1].startswith(f"Round 2: {AT_FULL}")


def test_while_the_torque_builds_up_a_screw_by_key_has_no_figure():
    job = in_pass("disc_tighten", DISC)
    count, full = len(job.state.current.order), job.state.current.step.newton_metres
    line = result(job.pull(10).screws(1), "disc_tighten")[0]
    assert line == f"Measured (1 of {count}): 10 N·m; screw 2 confirmed, not measured; done: screws 1, 2"
    rounds(rounds(job, True).pull(full), False)
    assert f"screws 2–{count} confirmed at {full} N·m" in result(job, "disc_tighten")[1]


def test_every_attempt_at_a_reading_stays():
    job = PureJob().to("shaft")
    for reading in ("99.8", "99.9", "99.98"):
        job.on_step(kinds.Answer, readings={"shaft": reading})
    assert result(job, "shaft") == ["Earlier: 99.8 mm, OUT OF LIMITS", "Earlier: 99.9 mm, OUT OF LIMITS", "99.98 mm"]
    assert story(job) == ["99.9 mm, OUT OF LIMITS", "Checked again: 99.98 mm"]
    assert story(job.take_back()) == ["99.9 mm, OUT OF LIMITS", "OPEN: nothing has been decided"]
    assert result(job, "shaft")[1:] == ["99.9 mm, OUT OF LIMITS", UNFINISHED]
    assert result(job.accept(), "shaft")[1:] == ["99.9 mm, OUT OF LIMITS"]
    assert references(job, "shaft") == ["Checked again: see finding 1", "DEVIATION: see finding 2"]
    assert story(job) == ["99.9 mm, OUT OF LIMITS", ACCEPTED]


def test_readings_are_named_where_a_step_has_several_and_keep_the_unit_they_were_typed_in():
    job = PureJob().to("shaft")
    job.on_step(kinds.Answer, readings={"shaft": "99.98", "shaft_2": "99.9871"}, as_typed={"shaft_2": "3.9365 in"})
    assert result(job, "shaft") == ["99.98 mm, 99.9871 mm (3.9365 in)"]
    job.to("roughness").on_step(kinds.Answer, "measured").on_step(kinds.Answer, "", {"shaft_Ra": "1", "bore_Ra": "9"})
    assert result(job, "measured_ra")[0] == "Ra of the shaft: 1 µm, Ra of the bore: 9 µm, OUT OF LIMITS"


def test_a_wait_says_how_long_it_was():
    job = PureJob(ZJ19).to("drain")
    job.now += timedelta(seconds=90)
    assert (result(job.accept(waited=90), "drain"), references(job, "drain")) == ([], ["DEVIATION: see finding 1"])
    assert story(job) == ["Waited only 0:01:30", ACCEPTED]
    job.take_back().to("protect")
    assert [result(job, step) for step in ("drain", "plug", "full_load")] == [
        ["Waited at least 30 min"],
        ["Confirmed"],
        ["Confirmed"],
    ]


@pytest.mark.parametrize(
    ("decision", "told"),
    [
        (kinds.PutRight("pass_full", "tapped"), "Put right: tapped"),
        (kinds.PutRight("pass_full", "lot 7", True), "Put right: replaced with the maker's own, lot 7"),
        (kinds.PutRight("pass_full", "", True), "Put right: replaced with the maker's own"),
        (kinds.Deviation("pass_full", "spare", "ANN  LEE"), "DEVIATION, accepted by Ann Lee for their own work: spare"),
        (kinds.Deviation("pass_full", "spare", "annlee"), "DEVIATION, accepted by Ann Lee for their own work: spare"),
        (
            kinds.Deviation("pass_full", "12.9", "Bo", approver=BO.person, substitute=True),
            "DEVIATION, replaced with another make, accepted by Bo with their passphrase: 12.9",
        ),
        (kinds.NotDone("pass_full", "none", "Bo"), "NOT DONE, accepted by Bo (name entered by Ann Lee): none"),
        (kinds.Reject("pass_full", "scrap"), "NOT CONFORMING: scrap"),
        (kinds.Reject("pass_full", ""), "NOT CONFORMING"),
    ],
)
def test_a_finding_tells_what_happened_and_what_was_done_and_on_whose_word(decision, told):
    job = in_pass().report("stripped", 8, text="soft").add(decision)
    assert story(job) == ["Thread or head stripped (screw 8): soft", told]


def test_the_same_words_are_not_told_twice():
    job = in_pass().report("stripped", 8, text="it will do").accept()
    assert story(job) == ["Thread or head stripped (screw 8)", ACCEPTED]
    assert story(in_pass().on_step(kinds.Reject, "wrong part")) == ["NOT CONFORMING: wrong part"]


def test_a_finding_has_its_place_and_a_moved_hub_its_distance():
    job = in_pass().report("hub_moved").accept().to().report("other", text="noise")
    assert words(map(finding_place, job.state.findings)) == ["Pass 3, at M_a", "The job as a whole"]
    assert words(finding_story(job.state.plan, job.state.findings[0]))[0] == "The hub moved: 2 mm"


def test_a_choice_that_is_answered_again_is_told_in_its_steps_words():
    job = PureJob(format=2).to("roughness").on_step(kinds.Answer, "bad").on_step(kinds.Answer, "good")
    assert story(job) == ["One or both are rougher", "Checked again: Both are within the limit"]


def test_a_repaired_seat_is_said_to_be_so_and_is_looked_at_again():
    job = PureJob().to("roughness").on_step(kinds.Answer, "bad")
    assert job.refusal(kinds.Answer("roughness", "good")) == "job.out_of_turn"
    assert job.on_step(kinds.PutRight, "polished").step == "roughness"
    assert story(job.on_step(kinds.Answer, "good")) == ["One or both are rougher", "Seat repaired: polished"]
    assert result(job, "roughness") == ["Earlier: One or both are rougher", "Both are within the limit"]


def test_bare_readings_are_alike_in_both_languages():
    job = PureJob().to("shaft").on_step(kinds.Answer, readings={"shaft": "99.98", "shaft_2": "99.97"})
    assert [line.render("zh") for line in step_result(job.state.progress["shaft"])] == ["99.98 mm, 99.97 mm"]


@pytest.mark.parametrize(
    ("designation", "step", "readings"),
    [
        (ZJ2, "shaft", {"shaft": "101"}),
        (ZJ2, "bore", {"bore": "144"}),
        (DISC, "disc_seat", {"disc_seat": "126"}),
        (ZJ2, "measured_ra", {"shaft_Ra": "9", "bore_Ra": "1"}),
    ],
)
def test_any_seat_that_was_out_of_limits_is_said_to_be_repaired(designation, step, readings):
    job = PureJob(designation)
    if step == "measured_ra":
        job.to("roughness").on_step(kinds.Answer, "measured")
    job.to(step).on_step(kinds.Answer, readings=readings).on_step(kinds.PutRight, "ground")
    assert story(job)[1] == "Seat repaired: ground"


def test_a_row_refers_to_its_findings_by_what_came_of_them():
    job = in_pass().report("other", text="a").accept().report("other", text="b").on_step(kinds.PutRight, "wiped")
    job.report("other", text="c").accept().report("sheared", 8)
    assert references(job) == ["DEVIATION: see finding 1, 3", "Put right: see finding 2", "OPEN: see finding 4"]


def test_screws_are_named_with_their_assembly_only_where_the_step_does_not_say_which():
    job = in_pass("pass_full@2", units=2)
    assert story(job.report("sheared", 8))[0] == "Sheared (screw 8)"
    assert story(job.take_back().report("sheared", 8, of_pass="check_pass@1"))[0] == "Sheared (Unit 1: screw 8)"


def test_a_nut_that_is_done_again_is_not_called_a_screw():
    job = in_pass("pass_full", NUT).report("under_torque", 1, of_pass="pass_half")
    assert story(job)[0] == "Tightened too little (the round nut)"
    assert result(job, "pass_half") == ["Confirmed, but it does NOT stand: the round nut"]


def test_a_jacking_hole_that_is_done_again_is_not_called_a_screw():
    job = in_pass("jack", procedure="removal", jacking_holes=4).screws(1).report("seized", 1)
    assert "Done a second time: jacking hole 1" in result(job.on_step(kinds.PutRight, "oiled").screws(1), "jack")


def test_a_round_with_two_wrenches_is_not_told_as_one_with_a_round_alone():
    job = rounds(rounds(in_pass("check_pass"), True).with_partner().on_step(kinds.WrenchSet), True)
    assert [line[:8] for line in result(job, "check_pass")[:3]] == ["Round 1:", "Round 2:", "Two wren"]
