"""What can be reported where a job stands, and what may then be done about it."""

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.remedies import cures, may_restart, remedies, troubles
from lockfit.procedures.job.steps import Acknowledge
from tests.procedures.job.pure_job import DISC, NUT, ZJ19, PureJob

OBJECTION = Acknowledge("trace_stored_1", "trace.stored", objection=True)
SCREWS = "sheared stripped no_torque over_torque under_torque replaced loose missing"
AFTERWARDS = "sheared stripped over_torque under_torque replaced loose missing"
ANY = "wrong_part cannot other"


def removal(*arguments):
    return PureJob(*arguments, procedure="removal")


def check():
    return PureJob(procedure="check")


REPORTABLE = {
    "a plain step": (lambda: PureJob().to("clean"), ANY),
    "no machine, so no joint to mistake": (lambda: PureJob(start={"joint": {"serial": "7"}}), "cannot other"),
    "putting it in": (lambda: PureJob().to("insert"), ANY),
    "once it is in": (lambda: PureJob().to("pretighten"), f"hub_moved {ANY}"),
    "before the wrench is first set": (
        lambda: PureJob().to("pass_third"),
        f"sheared stripped no_torque replaced missing hub_moved {ANY}",
    ),
    "a nut": (
        lambda: PureJob(NUT).to("pass_half"),
        f"sheared stripped no_torque over_torque under_torque replaced loose hub_moved {ANY}",
    ),
    "a nut in service": (lambda: PureJob(NUT, "check").to("torque_pass", "screws"), f"{SCREWS} hub_moved {ANY}"),
    "the protection": (lambda: PureJob().to("protect"), f"{AFTERWARDS} hub_moved {ANY}"),
    "the oil pressure": (lambda: PureJob(ZJ19).to("oil_pressure"), f"{AFTERWARDS} {ANY}"),
    "slackening": (
        lambda: PureJob().to().slacken(text="askew").to("rework_loosen"),
        f"sheared stripped seized missing {ANY}",
    ),
    "looking at a joint in service": (lambda: check().to("corrosion"), f"hub_moved {ANY}"),
    "isolating for a removal": (removal, ANY),
    "a pass": (lambda: PureJob().to("pass_half"), f"{SCREWS} hub_moved {ANY}"),
    "a check pass": (lambda: PureJob().to("check_pass"), f"{SCREWS} hub_moved {ANY}"),
    "pumping": (lambda: PureJob(ZJ19).to("pump"), f"{SCREWS} no_contact {ANY}"),
    "loosening": (lambda: removal().to("loosen"), f"stuck sheared stripped seized missing {ANY}"),
    "pumping apart": (lambda: removal(ZJ19).to("pump_apart"), f"stuck {ANY}"),
    "a ring still locked": (lambda: removal(DISC).to("disc_released").on_step(kinds.Answer, "no"), "stuck wrong_part"),
    "a rough seat": (lambda: PureJob().to("roughness").on_step(kinds.Answer, "bad"), "wrong_part"),
    "a problem undecided": (lambda: removal().to("loosen").report("seized", 1), ""),
    "an objection": (lambda: PureJob(first=[OBJECTION]), ""),
    "the review": (lambda: PureJob().to(), f"{AFTERWARDS} hub_moved wrong_part other"),
    "the end": (lambda: PureJob().add(kinds.Abandon("rain")), ""),
}
REMEDIES = {
    "a problem": (lambda: PureJob().report("other", text="x"), "put_right accepted not_done"),
    "a step that cannot be done": (lambda: PureJob().report("cannot", text="x"), "put_right not_done"),
    "a rough seat": (lambda: PureJob().to("roughness").on_step(kinds.Answer, "bad"), "put_right accepted"),
    "an objection": (lambda: PureJob(first=[OBJECTION]), "accepted"),
    "the wrong part": (lambda: PureJob().on_step(kinds.Answer, "no").report("other", text="x"), "put_right"),
    "a danger warning": (lambda: removal(ZJ19).to("danger_zone").report("cannot", text="x"), "put_right"),
    "whether it came out": (lambda: removal().to("released").report("cannot", text="x"), "put_right"),
    "how sticking ended": (
        lambda: removal().to("released").on_step(kinds.Answer, "stuck").to("stuck_end").report("other", text="x"),
        "put_right",
    ),
    "sticking": (lambda: removal().to("loosen").report("stuck", text="x"), "put_right not_done"),
    "sticking at a vital step": (
        lambda: removal(DISC).to("disc_released").on_step(kinds.Answer, "no").report("stuck", text="x"),
        "put_right not_done",
    ),
    "the wrong joint": (lambda: PureJob().to("clean").report("wrong_part"), ""),
    "a screw of the pass in hand": (
        lambda: PureJob().to("pass_half").report("sheared", 1),
        "put_right accepted not_done",
    ),
    "a screw that went too far": (
        lambda: PureJob().to("pass_half", "screws").report("over_torque", 1),
        "put_right accepted",
    ),
    "a screw that went too far in a check": (
        lambda: check().to("torque_pass", "screws").report("over_torque", 1),
        "put_right",
    ),
    "the review": (lambda: PureJob().to().report("other", text="x"), "put_right accepted"),
    "rust in a check": (lambda: check().to("corrosion").on_step(kinds.Answer, "surface"), "put_right"),
    "slip in a check": (lambda: check().to("slip").on_step(kinds.Answer, "fretting"), ""),
    "a screw that turned": (lambda: check().to("torque").on_step(kinds.Answer, "turned"), "put_right"),
    "a screw that broke": (lambda: check().to("torque").on_step(kinds.Answer, "broke"), ""),
    "a fault reported in a check": (lambda: check().to("torque_pass").report("sheared", 1), "put_right"),
    "a check that cannot be made": (lambda: check().to("slip").report("cannot", text="x"), "put_right not_done"),
}
CURES = {
    "nothing": (PureJob, ""),
    "a reading": (
        lambda: PureJob().to("shaft").on_step(kinds.Answer, readings={"shaft": "99.9"}),
        "measure_again repair",
    ),
    "a rough seat": (lambda: PureJob().to("roughness").on_step(kinds.Answer, "bad"), "repair"),
    "a problem before the passes": (lambda: PureJob().to("clean").report("other", text="x"), "repair"),
    "a pass not begun": (lambda: PureJob().to("pass_half").report("other", text="x"), "repair slacken"),
    "a pass begun": (
        lambda: PureJob().to("pass_half", "screws").screws(1).report("other", text="x"),
        "repair pass_again slacken",
    ),
    "a pass that cannot go on": (
        lambda: PureJob().to("pass_half", "screws").screws(1).report("cannot", text="x"),
        "repair slacken",
    ),
    "the review": (lambda: PureJob().to().report("other", text="x"), "repair slacken"),
    "a stripped screw": (lambda: PureJob().to("pass_half").report("stripped", 1), "new_screws same_screws"),
    "the oil pressure": (
        lambda: PureJob(ZJ19).to("oil_pressure").on_step(kinds.Answer, readings={"oil_pressure": "90"}),
        "measure_again repair slacken",
    ),
    "slip in a check": (lambda: check().to("slip").on_step(kinds.Answer, "fretting"), ""),
}


@pytest.mark.parametrize("situation", CURES)
def test_the_ways_of_putting_it_right(situation):
    make, expected = CURES[situation]
    assert cures(make().state) == expected.split()


def test_a_job_starts_afresh_with_another_part_only_until_a_screw_has_been_asked_for():
    job = PureJob()
    assert [may_restart(job.to(step).state) for step in ("pretighten", "pass_third")] == [True, False]
    assert not may_restart(job.slacken(text="askew").state) and not may_restart(removal(ZJ19).to("pump_apart").state)


@pytest.mark.parametrize("situation", REPORTABLE)
def test_what_can_be_reported_likeliest_first(situation):
    make, expected = REPORTABLE[situation]
    assert troubles(make().state) == expected.split()


@pytest.mark.parametrize("situation", REMEDIES)
def test_what_may_be_done_besides_failing(situation):
    make, expected = REMEDIES[situation]
    assert remedies(make().state) == [*expected.split(), "failed"]


def test_a_final_fault_cannot_be_answered_away():
    job = check().to("slip").on_step(kinds.Answer, "moved")
    assert job.refusal(kinds.Answer("slip", "none")) == "job.out_of_turn"


@pytest.mark.parametrize("what", ["sheared", "stripped", "no_torque", "over_torque", "replaced", "missing", "seized"])
def test_a_fault_of_a_screw_names_it(what):
    job = removal().to("loosen") if what == "seized" else PureJob().to("pass_third", "screws")
    assert job.refusal(kinds.Problem(job.step, what)) == "job.out_of_turn"
    assert job.refusal(kinds.Problem(job.step, what, screws=(1,))) is None


def test_any_other_problem_is_told_in_words_and_only_sticking_is_never_of_one_screw():
    job = removal().to("loosen")
    for what in ("cannot", "other", "stuck"):
        assert job.refusal(kinds.Problem("loosen", what)) == "job.out_of_turn"
        assert bool(job.refusal(kinds.Problem("loosen", what, "rust", (1,)))) == (what == "stuck")
