"""Plans that follow a method, a drawing or a pulley's two ends, against tables typed from the makers' notes."""

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.as_fitted import departure_warnings, ratings, with_torque
from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.remedies import remedies
from lockfit.procedures.job.wording.steps import field_limits
from lockfit.procedures.methods.method import PLACES
from lockfit.procedures.methods.reading import built_in_methods
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.values import Value
from tests.method_tools import method, site_step
from tests.procedures.job.pure_job import ANN, BO, PureJob, plan_of
from tests.procedures.plans.rows import FLANGE, HYDRAULIC, rows, table
from tests.refusals import error_of, refusal
from tests.workshop import CATALOGUE

QUARTERS, TURNS, DRY = built_in_methods().values()
ZJ2, ZJ19, NUT, DISC, RINGS = "ZJ2-100x145", "ZJ19-200x260", "ZJ17A-15x25", "Z7A-125x185/95", "ZJ1-50x57"
DESIGNS = {ZJ2: {}, NUT: {}, RINGS: FLANGE, ZJ19: HYDRAULIC, DISC: {}}
ENDS = ("non_drive", "drive")


def fitted(designation=ZJ2, **settings):
    return rows("installation", designation, DESIGNS[designation], **settings)


def test_quarter_half_full_claims_annex_b_for_the_check_pass_only():
    assert fitted(method=QUARTERS).lines("stage_1", "check_pass") == table("""
    stage_1    | method         | tighten 14 cross at 31.3 sets_wrench
    stage_2    | method         | tighten 14 cross at 62.5 sets_wrench
    stage_3    | method         | tighten 14 cross at 125 sets_wrench
    check_pass | B.2.3 practice | tighten 14 circle at 125 repeats
    """)


def test_quarter_turns_go_over_the_torque_and_the_check_comes_back_to_it():
    assert fitted(method=TURNS).lines("pretighten", "check_pass")[1:] == table("""
    stage_1    | method         | tighten 14 circle at 131.3 sets_wrench repeats builds_up
    check_pass | B.2.3 practice | tighten 14 circle at 125 sets_wrench repeats
    """)


def test_annex_bs_stages_keep_their_clause_only_in_annex_bs_order():
    as_annex_b = 'stages = ["1/3", 0.5, 1]\norder = "cross"\nlubrication = "oil"'
    assert fitted(method=method(as_annex_b)).lines("match") == fitted().lines()
    round_the_circle = fitted(method=method('order = "circle"'))
    assert round_the_circle["stage_1"].line == "stage_1 | method | tighten 14 circle at 41.7 sets_wrench"


def test_fitted_dry_has_no_oil_and_says_what_is_left_of_the_rating():
    plan = fitted(method=DRY)
    assert plan.lines("method", "method") + plan.lines("clean", "dry") == table("""
    method | method | acknowledge | shows rating_share=75 %
    clean  | B.1.2  | acknowledge
    dry    | method | acknowledge
    """)
    assert "oil" not in plan


def test_the_drawings_fit_comes_before_the_methods_and_neither_claims_a_2():
    ours = method('shaft_fit = "g6"\nbore_fit = "H7"\nroughness = 0.8')
    assert fitted(method=ours, shaft_fit="k6").lines("shaft", "roughness") == table("""
    shaft     | B.1.1        | measure shaft 100.003..100.025 mm k6 (drawing) twice
    bore      | B.1.1        | measure bore 145..145.04 mm H7 (method) twice
    roughness | B.1.1 method | choose good bad:out measured | shows roughness_limit=0.8 µm
    """)
    half_a_micrometre = plan_of(shaft_fit="js7").step("shaft").fields[0]
    assert field_limits(half_a_micrometre).render() == "99.9825 – 100.0175 mm (js7) (drawing)"


def test_either_direction_can_be_out_and_one_reading_may_stand_for_both():
    def phase_after(**readings):
        return PureJob(bore_fit="H7").to("bore").on_step(kinds.Answer, readings=readings).state.phase

    assert [phase_after(bore="145.02"), phase_after(bore="145.02", bore_2="145.04")] == ["answer"] * 2
    assert [phase_after(bore="145.058"), phase_after(bore="145.02", bore_2="145.058")] == ["decide"] * 2
    assert PureJob().to("bore").refusal(kinds.Answer("bore", readings={"bore_2": "145.02"})) == "job.out_of_turn"


def test_a_measured_ra_is_judged():
    job = PureJob().to("roughness").on_step(kinds.Answer, "measured")
    assert job.on_step(kinds.Answer, readings={"shaft_Ra": "1.2", "bore_Ra": "3.3"}).state.phase == "decide"


@pytest.mark.parametrize("designation", DESIGNS)
def test_a_sites_step_has_a_place_in_every_family_and_none_under_pressure(designation):
    places = [place for place in PLACES if place == "pass_1" or not place.startswith("pass_")]
    usual, plan = fitted(designation), fitted(designation, method=method("".join(site_step("hold", p) for p in places)))
    ids = list(plan)
    assert [row.line for name, row in plan.items() if name in usual] == usual.lines()
    assert sum("HOLD" in line for line in plan.lines()) == len(places)
    if designation == ZJ19:
        assert plan.lines("connect_pump", "full_load") == usual.lines("connect_pump", "full_load")
        assert plan.hazards == usual.hazards
    assert ids.index(f"site_{places.index('pretighten') + 1}") < ids.index(f"site_{places.index('pass_1') + 1}")


@pytest.mark.parametrize(
    ("designation", "ours", "why"),
    [
        (ZJ19, QUARTERS, "D.2.1.6"),
        (ZJ19, TURNS, "D.2.1.6"),
        (ZJ19, DRY, "cannot be fitted dry"),
        (DISC, method('lubrication = "oil"'), "never oiled"),
        (DISC, method('lubricant = "VG 32"'), "never oiled"),
        (DISC, method('order = "cross"'), "round the circle"),
        (NUT, TURNS, "one round nut"),
        (ZJ2, method(site_step("photo", "pass_4")), "no such pass"),
    ],
)
def test_a_method_that_does_not_suit_the_part_is_refused_with_the_reason(designation, ours, why):
    assert why in str(error_of(fitted, designation, method=ours))


def test_a_shrink_disc_takes_stages_round_the_circle_and_is_dry_already():
    stages = [line for line in fitted(DISC, method=QUARTERS).lines() if line.startswith("stage")]
    assert len(stages) == 3 and all("circle" in line and "builds_up" in line for line in stages)
    assert fitted(DISC, method=DRY).lines() == ["method | method | acknowledge", *fitted(DISC).lines()]


def test_only_a_second_person_who_did_no_step_releases_a_hold():
    job = PureJob(method=method(site_step("hold"))).to("site_1")
    assert job.refusal(kinds.Answer("site_1")) == "job.needs_release"
    assert job.refusal(kinds.Answer("site_1", released_by="Bo")) == "job.needs_release"
    assert job.refusal(kinds.Answer("site_1", released_by="Ann", approver=ANN.person)) == "job.out_of_turn"
    assert job.refusal(kinds.Answer("site_1", released_by="Bo", approver=BO.person)) is None
    job.author = BO
    job.add(kinds.Handover())
    assert job.refusal(kinds.Answer("site_1", released_by="Ann", approver=ANN.person)) == "job.out_of_turn"
    assert remedies(job.on_step(kinds.Problem, "cannot", "Nobody came").state) == ["put_right", "failed"]


@pytest.mark.parametrize(("format", "refusal"), [(2, "job.out_of_turn"), (3, None)])
def test_from_format_3_a_second_person_may_record_their_own_release(format, refusal):
    job = PureJob(method=method(site_step("hold")), format=format).to("site_1")
    job.author = BO
    assert job.refusal(kinds.Answer("site_1", released_by="Bo", approver=BO.person)) == refusal


def test_releasing_a_hold_gives_no_part_in_the_work():
    job = PureJob(method=method(site_step("hold"))).to("site_1")
    job.author = BO
    job.on_step(kinds.Answer, released_by="Bo", approver=BO.person)
    assert (job.state.people, job.state.workers) == ([ANN.name], {ANN.person})


def test_whoever_began_the_job_cannot_record_their_own_release_even_if_they_did_no_step():
    job = PureJob(method=method(site_step("hold"))).hand_over(BO).to("site_1").hand_over(ANN)
    assert job.refusal(kinds.Answer("site_1", released_by="Ann", approver=ANN.person)) == "job.out_of_turn"


def test_a_sites_choice_and_reading_are_judged_like_any_other():
    steps = site_step("choose", more='options = ["In line"]\nfaults = ["Askew"]')
    steps += site_step("measure", more='unit = "°C"\nlow = -10\nhigh = 40')
    job = PureJob(method=method(steps)).to("site_1")
    assert job.on_step(kinds.Answer, "answer_2").state.phase == "decide"
    job.on_step(kinds.PutRight, "lined up")
    assert job.on_step(kinds.Answer, "answer_1").on_step(kinds.Answer, readings={"reading": "-5"}).step == "insert"
    assert job.take_back().on_step(kinds.Answer, readings={"reading": "-10.5"}).state.phase == "decide"


def test_a_pulley_has_both_assemblies_in_before_either_is_tightened():
    plan = fitted(ends=ENDS, method=method(site_step("photo", "insert")))
    stages = ("pass_third", "pass_half", "pass_full", "check_pass")
    groups = (("shaft", "bore", "roughness", "measured_ra"), ("insert", "site_1", "pretighten"), stages)
    assert [name for name in plan if "@" in name] == [f"{n}@{end}" for group in groups for end in (1, 2) for n in group]
    assert plan["shaft@1"].words["en"].startswith("Non-drive end: Measure the shaft")
    assert plan["pass_full@2"].words["zh"].startswith("驱动端")


@pytest.mark.parametrize(
    ("procedure", "step"), [("check", "torque_pass"), ("retorque", "retorque"), ("removal", "loosen")]
)
def test_later_work_on_a_pulley_covers_both_ends(procedure, step):
    assert {f"{step}@1", f"{step}@2"} <= set(rows(procedure, ZJ2, ends=ENDS))


def test_ends_go_with_neither_a_stack_nor_oil():
    assert refusal(fitted, ends=ENDS, units=2) == refusal(fitted, ZJ19, ends=ENDS) == "job.one_end_only"
    assert "gap_x@2" in fitted(RINGS, ends=ENDS, units=2)


def test_screws_that_settle_and_then_hold_leave_a_retorque_conforming():
    job = PureJob(ZJ2, "retorque").to("retorque", "ask_again").on_step(kinds.RoundEnd, True)
    assert (job.finished().outcome, job.state.findings) == ("conforming", [])


def planned(torque=None, values=(), **settings):
    part = CATALOGUE.find(ZJ2).with_values({key: Value(number) for key, number in dict(values).items()})
    part = with_torque(part, Value.entered(torque, "Ann", "the drawing")) if torque else part
    return make_plan("installation", part, Settings(**settings))


# Table 3 rates ZJ2-100×145 at 9.6 kN·m and 192 kN, with 125 N·m.
@pytest.mark.parametrize(
    ("torque", "ours", "carried"),
    [
        (None, QUARTERS, (9.6, 192)),
        (142, None, (9.6, 192)),
        (100, None, (7.68, 153)),
        (75, None, (5.76, 115)),
        (74, None, (None, None)),
        (None, DRY, (7.2, 144)),
        (100, DRY, (5.76, 115)),
        (None, method('lubrication = "dry"\nrating = 1'), (9.6, 192)),
    ],
)
def test_a_rating_falls_with_the_torque_and_the_method_and_never_rises(torque, ours, carried):
    assert tuple(rating.carried for rating in ratings(planned(torque, method=ours)).values()) == carried


def test_a_second_entry_is_still_weighed_against_the_listed_torque():
    part = with_torque(planned(100).part, Value.entered(90, "Ann", "the drawing"))
    assert ratings(make_plan("installation", part, Settings()))["Mt_kNm"].carried == 6.91


@pytest.mark.parametrize(
    ("plan", "keys"),
    [
        (planned(100, {"load_kNm": 7}, shaft_fit="k6", bore_fit="H7", lubricant="VG 32, no MoS₂"), []),
        (planned(100, {"load_kNm": 7, "load_kN": 70}), ["below_the_load"]),
        (planned(70), ["not_known"]),
        (planned(shaft_fit="h9"), ["looser"]),
        (planned(lubricant="二硫化钼锂基脂"), ["slippery"]),
        (planned(method=method('lubricant = "MoS₂ paste"')), ["slippery"]),
        (planned(method=DRY, lubricant="VG 32"), ["lubricant_unused"]),
    ],
)
def test_what_weakens_the_joint_is_said_before_the_start(plan, keys):
    assert [warning.key for warning in departure_warnings(plan)] == [f"rating.{key}" for key in keys]
