"""The registry, and what each procedure makes of its joint and its document."""

from dataclasses import replace

import pytest

from lockfit.procedures import plans
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.outcomes import OUTCOMES
from lockfit.procedures.job.plan import Settings
from lockfit.procedures.messages import Text
from lockfit.procedures.plans.check import OUT_OF_REACH, RETIGHTENED
from lockfit.procedures.plans.procedure import Procedure
from tests.procedures.job.pure_job import DISC, NUT, ZJ19, PureJob
from tests.refusals import error_of
from tests.workshop import CATALOGUE

ZJ2 = "ZJ2-100x145"


def effect(job):
    """The joint's new status, and whether the fitter is told that it must not be run."""
    procedure = plans.procedure_named(job.state.plan.procedure)
    return procedure.effect(job.state), procedure.leaves_unfit(job.state)


def abandoned(job):
    return job.add(kinds.Abandon("rain"))


def failed(job):
    return job.on_step(kinds.Reject, "bad")


def finished(job):
    return job.to().add(kinds.Finish())


def test_the_procedures_in_the_order_of_menus():
    assert [
        (p.name, p.work, p.on_a_joint, p.inspects, p.has_sheet, p.completes_fitting) for p in plans.registry().values()
    ] == [
        ("installation", "fit", True, False, True, False),
        ("check", "service", True, True, False, False),
        ("removal", "remove", True, False, True, False),
        ("inspection", "inspect", False, True, False, False),
        ("retorque", "service", True, False, False, True),
    ]
    assert plans.names_for("service", "fit") == ["installation", "check", "retorque"]
    assert plans.usual("service").name == "check"


def test_what_each_form_asks():
    assert {name: " ".join(procedure.asks) for name, procedure in plans.registry().items()} == {
        "installation": "wrench low_wrench gauges runout drawing",
        "check": "wrench",
        "removal": "jacking_holes",
        "inspection": "",
        "retorque": "wrench",
    }


def test_an_unknown_procedure_is_named_but_not_at_any_length():
    assert f"no procedure “{'x' * 40}”" in str(error_of(plans.procedure_named, "x" * 500))


@pytest.mark.parametrize(
    ("name", "document", "prefix", "not_for"),
    [
        ("installation", "installation_certificate", "IC", set(OUTCOMES) - {"conforming", "deviations"}),
        ("check", "check_record", "CR", {"open", "abandoned"}),
        ("removal", "removal_record", "RR", {"open", "abandoned"}),
        ("retorque", "retorque_record", "RT", {"open", "abandoned"}),
    ],
)
def test_a_job_that_has_not_earned_its_own_document_gets_a_plain_record(name, document, prefix, not_for):
    for outcome in OUTCOMES:
        expected = ("job_record", "JR") if outcome in not_for else (document, prefix)
        assert plans.procedure_named(name).document_for(outcome)[:2] == expected


def test_a_designs_warnings_reach_the_installation_only():
    part = replace(CATALOGUE.find(ZJ2), cautions=(Text("job.note"),))
    assert [plans.make_plan(name, part, Settings()).cautions for name in ("installation", "removal")] == [
        part.cautions,
        (),
    ]


def test_an_installation_puts_a_joint_in_service_or_rejects_it():
    assert effect(PureJob().to("pass_half")) == (None, False)
    assert (
        effect(finished(PureJob()))
        == effect(finished(PureJob().report("other", text="x").accept()))
        == ("in_service", False)
    )
    assert effect(failed(PureJob().to("clean"))) == ("rejected", False)
    assert effect(failed(PureJob().to("pass_half"))) == ("rejected", True)
    assert effect(abandoned(PureJob().report("other", text="x"))) == (None, False)


@pytest.mark.parametrize(
    ("designation", "procedure", "before", "step", "status"),
    [
        (ZJ2, "installation", "position", "insert", "rejected"),
        (NUT, "installation", "position", "insert_nut", "rejected"),
        (ZJ19, "installation", "lock_s1", "into_hub", "rejected"),
        (DISC, "installation", "degrease", "disc_mount", "rejected"),
        (ZJ2, "removal", "slit", "loosen", "stuck"),
        (NUT, "removal", "match", "loosen_nut", "stuck"),
        (ZJ19, "removal", "match", "gap_s", "stuck"),
        (DISC, "removal", "match", "disc_loosen", "stuck"),
    ],
)
def test_walking_away_once_the_part_is_in_or_loose_counts_as_failing(designation, procedure, before, step, status):
    job = PureJob(designation, procedure)
    assert effect(abandoned(job.to(before))) == (None, False)
    assert effect(abandoned(job.take_back().to(step))) == (status, True)


def test_rings_under_a_flange_count_as_in_from_their_insertion():
    plan = plans.make_plan("installation", CATALOGUE.find("ZJ1-50x57"), Settings())
    assert effect(abandoned(PureJob(plan=replace(plan, steps=(plan.step("insert_rings"),))))) == ("rejected", True)


def test_a_removal_leaves_the_joint_empty_stuck_or_as_it_was():
    def stuck(end):
        job = PureJob(procedure="removal").to("released").on_step(kinds.Answer, "stuck")
        return finished(job.to("stuck_end").on_step(kinds.Answer, end))

    assert effect(stuck("left")) == ("stuck", True)
    assert effect(stuck("freed")) == effect(stuck("cut_out")) == ("removed", False)
    assert effect(finished(PureJob(procedure="removal").report("other", text="x").accept())) == ("removed", False)
    assert effect(failed(PureJob(procedure="removal"))) == (None, False)


@pytest.mark.parametrize(("procedure", "sound"), [("check", "in_service"), ("retorque", None)])
def test_service_fails_a_joint_also_where_a_known_fault_is_walked_away_from(procedure, sound):
    def at_slip():
        return PureJob(procedure=procedure).to("slip")

    assert effect(finished(at_slip()))[0] == sound
    assert effect(abandoned(at_slip().on_step(kinds.Answer, "fretting")))[0] == "failed"
    assert effect(abandoned(at_slip().report("cannot", text="guard")))[0] is None
    assert effect(at_slip().on_step(kinds.Answer, "fretting"))[0] is None


@pytest.mark.parametrize(
    ("step", "answer", "is_unfit"),
    [
        ("protection", "bad", False),
        ("corrosion", "surface", False),
        ("corrosion", "severe", True),
        ("slip", "fretting", True),
    ],
)
def test_a_failed_check_warns_against_running_the_joint_unless_the_fault_is_skin_deep(step, answer, is_unfit):
    job = (
        PureJob(procedure="check")
        .to("protection")
        .on_step(kinds.Problem, "other", "grime")
        .on_step(kinds.PutRight, "wiped")
    )
    job.to(step).on_step(kinds.Answer, answer).on_step(kinds.Reject, "").finished()
    assert effect(job) == ("failed", is_unfit)


def test_a_makers_hydraulic_unit_is_warned_of_under_no_clause():
    (hazard,) = plans.make_plan("removal", replace(CATALOGUE.find(ZJ19), maker="site"), Settings()).hazards
    assert (hazard.warning.clause, hazard.warning.practice) == ("", True)


def test_a_procedure_that_is_added_comes_last_in_menus():
    assert max(item.rank for item in plans.registry().values()) < Procedure("new", None, "fit").rank


def test_the_two_results_of_a_check_that_are_no_single_answer_keep_their_names_in_commands():
    assert (OUT_OF_REACH, RETIGHTENED) == ("out-of-reach", "turned-then-held")


def withdrawn(job):
    """Whether it counts as a slip, and what it then makes of the joint."""
    state = job.add(kinds.Abandon("the other pulley", in_error=True)).state
    return plans.procedure_named(state.plan.procedure).is_withdrawn(state), *effect(job)


@pytest.mark.parametrize(
    ("designation", "procedure", "step", "status"),
    [
        (ZJ2, "installation", "insert", "rejected"),
        (NUT, "installation", "insert_nut", "rejected"),
        (ZJ19, "installation", "into_hub", "rejected"),
        (DISC, "installation", "disc_mount", "rejected"),
        (ZJ2, "removal", "loosen", "stuck"),
        (NUT, "removal", "loosen_nut", "stuck"),
    ],
)
def test_a_wrong_joint_noticed_before_anything_is_fitted_or_loosened_leaves_it_as_it_was(
    designation, procedure, step, status
):
    job = PureJob(designation, procedure).to(step).report("wrong_part")
    assert withdrawn(job) == (True, None, False)
    assert withdrawn(job.take_back(2).go_on()) == (False, status, True)


def test_one_loosened_screw_is_too_late_for_that():
    assert withdrawn(PureJob(procedure="removal").to("loosen").screws(1)) == (False, "stuck", True)


def test_a_seat_out_of_limits_may_be_what_shows_the_slip_but_a_fault_found_in_service_stands():
    assert withdrawn(PureJob().to("shaft").on_step(kinds.Answer, readings={"shaft": "110"})) == (True, None, False)
    job = PureJob(procedure="retorque").to("slip")
    assert withdrawn(job.report("wrong_part")) == (True, None, False)
    assert withdrawn(job.take_back(2).on_step(kinds.Answer, "fretting"))[:2] == (False, "failed")


def test_no_other_job_is_withdrawn():
    is_withdrawn = plans.procedure_named("installation").is_withdrawn
    assert not any(is_withdrawn(job.state) for job in (PureJob(), PureJob().to("clean"), abandoned(PureJob())))


def test_walking_away_from_a_slackened_joint_fails_it():
    assert effect(abandoned(PureJob(NUT).to().slacken(text="askew"))) == ("rejected", True)


@pytest.mark.parametrize(("procedure", "own_pass"), [("check", "torque_pass"), ("retorque", "retorque")])
def test_so_does_walking_away_from_a_new_screw_that_has_not_had_all_its_passes(procedure, own_pass):
    def begun():
        return PureJob(procedure=procedure).to(own_pass, "screws").screws(1)

    assert effect(abandoned(begun()))[0] is None
    for step in ("rework_pass_third", "rework_pass_half", own_pass):
        assert effect(abandoned(begun().report("sheared", 8).replace_screws().to(step)))[0] == "failed"
