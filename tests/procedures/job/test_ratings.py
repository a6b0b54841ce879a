"""What a joint carries as it is fitted. A ZJ2-100×145 is listed with 9.6 kN·m and 192 kN at 125 N·m (Table 3)."""

from dataclasses import replace

import pytest

from lockfit.procedures.job.as_fitted import LISTED_TORQUE, departure_warnings, ratings, torque_share, with_torque
from lockfit.procedures.job.plan import Settings
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.values import Value
from tests.method_tools import method
from tests.procedures.job.pure_job import DISC, ZJ19, words
from tests.procedures.plans.rows import FLANGE, HYDRAULIC
from tests.workshop import CATALOGUE

RINGS = "ZJ1-50x57"


def entered(value):
    return Value.entered(value, "Ann", "the drawing")


def planned(torque=None, values=(), designation="ZJ2-100x145", **settings):
    part = CATALOGUE.find(designation).with_values({key: entered(value) for key, value in dict(values).items()})
    return make_plan("installation", with_torque(part, entered(torque)) if torque else part, Settings(**settings))


def carried(plan):
    return {key: rating.carried for key, rating in ratings(plan).items()}


def warnings(plan):
    return words(departure_warnings(plan))


def test_a_rating_says_why_it_is_less_than_listed():
    assert ratings(planned())["Mt_kNm"] == ratings(planned(150))["Mt_kNm"] == (Value(9.6), 9.6, ())
    listed, left, why = ratings(planned(100, method=method('lubrication = "dry"')))["Mt_kNm"]
    assert (listed.number, left) == (9.6, 5.76)
    assert words(why) == ["× 80 %, in proportion to the reduced torque (makers' practice)", "× 75 %, for the method"]


def test_under_three_fifths_of_the_torque_there_is_no_rating():
    assert carried(planned(75)) == {"Mt_kNm": 5.76, "Ft_kN": 115}
    listed, left, why = ratings(planned(74))["Mt_kNm"]
    assert (listed.number, left) == (9.6, None) and why[0].render().startswith("At 59.2 % of the listed torque")


def test_a_tables_rating_does_not_hold_with_other_screws_but_an_entered_one_does():
    assert carried(planned(values={"screws": 12})) == carried(planned(values={"Ma_Nm": 100})) == {}
    assert carried(planned(100, {"screws": 12})) == {}
    assert carried(planned(values={"screws": 12, "Mt_kNm": 8.125})) == {"Mt_kNm": 8.125}
    assert carried(planned(values={"joint_Mt_kNm": 17})) == {"joint_Mt_kNm": 17, "Mt_kNm": 9.6, "Ft_kN": 192}


@pytest.mark.parametrize(("designation", "design", "torque"), [(RINGS, FLANGE, 34), (ZJ19, HYDRAULIC, 229)])
def test_under_a_flange_or_oil_only_the_design_rates_the_joint_and_only_at_its_own_torque(designation, design, torque):
    assert carried(planned(designation=designation)) == {}
    design = {**design, "joint_Mt_kNm": 3}
    assert carried(planned(None, design, designation)) == {"joint_Mt_kNm": 3}
    assert carried(planned(torque, design, designation)) == {"joint_Mt_kNm": None}


def test_a_torque_where_none_was_listed_is_no_reduction():
    part = planned(35, designation=RINGS).part
    assert LISTED_TORQUE not in part.values and torque_share(part) == 1


def test_a_reduced_rating_is_weighed_against_torque_and_thrust_together():
    """At 100 N·m it carries 7.68 kN·m. 120 kN at a radius of 50 mm count as 6 kN·m, and √(8² + 6²) is 10."""
    told = "Fitted this way the joint carries 7.68 kN·m, but it was chosen for {} kN·m."
    assert warnings(planned(100, {"load_kNm": 8, "load_kN": 120})) == [told.format(10)]
    assert warnings(planned(100, {"load_kNm": 7.68125})) == [told.format(7.681)]
    assert warnings(planned(100, {"load_kN": 160})) == [told.format(8)]
    assert warnings(planned(100, {"load_kNm": 7.68})) == warnings(planned(None, {"load_kNm": 99})) == []


def test_several_units_carry_table_a_1s_multiple_unless_the_joint_has_its_own_rating():
    """Two ZJ2 carry 1.8 times one. At 100 N·m one carries 7.68 kN·m."""
    assert "carries 13.824 kN·m" in warnings(planned(100, {"load_kNm": 99}, units=2))[0]
    assert "carries 13.6 kN·m" in warnings(planned(100, {"load_kNm": 99, "joint_Mt_kNm": 17}, units=2))[0]
    assert "carries 7.68 kN·m" in warnings(planned(100, {"load_kNm": 99}, units=9))[0]


def test_looser_fits_are_told_by_how_much():
    """At 100 mm IT9 is 87 µm and IT8 is 54; at 145 mm they are 100 and 63."""
    told = "These fits allow {} mm more clearance than the h8/H8 that the rating assumes. The joint may carry less."
    assert warnings(planned(shaft_fit="h9")) == [told.format(0.033)]
    assert warnings(planned(bore_fit="H9")) == [told.format(0.037)]
    assert warnings(planned(shaft_fit="h8", bore_fit="H8")) == []


def test_a_shrink_discs_clearance_is_that_between_shaft_and_hub():
    usual = planned(designation=DISC).step("bore").fields[0].fit
    assert warnings(planned(designation=DISC, bore_fit=usual)) == []
    assert "more clearance" in warnings(planned(designation=DISC, bore_fit=f"H{int(usual[1:]) + 1}"))[0]


@pytest.mark.parametrize("name", ["MoS2 paste", "Molykote", "硅脂"])
def test_a_slippery_lubricant_is_named(name):
    assert warnings(planned(lubricant=name))[0].startswith(f"“{name}” sounds like a lubricant with MoS₂")
    assert warnings(planned(lubricant=f"oil, no {name}")) == warnings(planned(lubricant=f"机油，无{name}")) == []


def test_a_lubricant_for_dry_seats_is_named():
    assert warnings(planned(designation=DISC, lubricant="VG 32"))[0].startswith("“VG 32” is named as the lubricant")


def test_more_torque_than_listed_makes_up_for_nothing():
    assert carried(planned(150, method=method('lubrication = "dry"')))["Mt_kNm"] == 7.2


def test_what_is_carried_is_told_to_the_newton_metre():
    """Two ZJ2-20×47 carry 1.8 times one, and 80 % of its 0.27 kN·m is 0.216."""
    part = CATALOGUE.find("ZJ2-20x47")
    plan = planned(part.number("Ma_Nm") * 0.8, {"load_kNm": 9}, "ZJ2-20x47", units=2)
    assert "carries 0.389 kN·m" in warnings(plan)[0]


def test_a_clearance_is_told_to_the_micrometre():
    """100 js7 reaches down to −17.5 µm, where h8 has −54, and 145 H10 up to 160 µm, where H8 has 63."""
    warning = warnings(planned(shaft_fit="js7", bore_fit="H10"))[0]
    assert warning.split()[3] in ("0.06", "0.061")  # for 0.0605


def test_a_plan_that_measures_one_seat_or_none_has_no_clearance():
    plan = planned(shaft_fit="h9", bore_fit="H9")
    for kept in ((), ("shaft",), ("bore",)):
        assert warnings(replace(plan, steps=tuple(map(plan.step, kept)))) == []


@pytest.mark.parametrize(("torque", "shown"), [(None, [75]), (100, [60]), (150, [75]), (70, [])])
def test_the_methods_step_shows_the_share_that_the_joint_is_rated_at(torque, shown):
    step = planned(torque, method=method('lubrication = "dry"')).step("method")
    assert [figure.value.number for figure in step.figures] == shown


@pytest.mark.parametrize(("torque", "reason"), [(None, "by_method"), (100, "as_fitted")])
def test_that_share_is_put_down_to_the_method_only_at_the_listed_torque(torque, reason):
    (figure,) = planned(torque, method=method('lubrication = "dry"')).step("method").figures
    assert figure.value.reason == reason


BENT = "Fitted this way the joint carries {} kN·m beside its bending moment of {} kN·m, but it was chosen for {} kN·m."
TOO_BENT = "Fitted this way the joint bears a bending moment of {} kN·m, but it was chosen for {} kN·m."


def bent(torque, bending):
    return {"load_kNm": torque, "load_bending_kNm": bending}


def test_a_bending_moment_comes_off_a_zj2s_reduced_rating():
    """√(7.68² − 5²) is 5.829, and 1.8 times that is 10.493. Fitted dry, √(7.2² − 5²) is 5.181."""
    assert warnings(planned(100, bent(7, 5))) == [BENT.format(5.829, 5, 7)]
    assert warnings(planned(100, bent(11, 5), units=2)) == [BENT.format(10.493, 5, 11)]
    assert warnings(planned(None, bent(7, 5), method=method('lubrication = "dry"'))) == [BENT.format(5.181, 5, 7)]
    assert warnings(planned(100, bent(5.8, 5))) == warnings(planned(None, bent(7, 5))) == []


def test_the_largest_moment_falls_with_the_rating_however_many_units_there_are():
    """80 % of Ringfeder's 7.21 kN·m is 5.768. It lists no d = 300, where 0.165 × 75 % of 153 kN·m is about 18.8."""
    assert warnings(planned(100, bent(1, 6), units=2)) == [TOO_BENT.format(5.768, 6)]
    assert warnings(planned(100, bent(1, 5.768))) == []
    assert warnings(planned(75, bent(1, 7))) == [TOO_BENT.format(4.326, 7), BENT.format(0, 7, 1)]
    dry = method('lubrication = "dry"')
    assert warnings(planned(None, bent(1, 20), "ZJ2-300x375", method=dry)) == [TOO_BENT.format(18.81, 20)]


def test_other_types_count_the_moment_twice_and_bear_three_tenths_of_their_rating():
    """Dry, a ZJ9B-100×145 carries 13.9 of its 18.6 kN·m. √(13.9² − 2 × 4²) is 12.697, and 0.3 × 13.9 is 4.17."""

    def dry(torque, bending):
        return warnings(planned(None, bent(torque, bending), "ZJ9B-100x145", method=method('lubrication = "dry"')))

    assert dry(13, 4) == [BENT.format(12.697, 4, 13)]
    assert dry(1, 5) == [TOO_BENT.format(4.17, 5)]
    assert dry(12.6, 4) == []


def test_a_reduced_torque_must_leave_pressure_for_a_radial_force_and_for_bending():
    """80 % of 195 MPa is 156. A radial force may take 78 of it: 1300 × 174 / (100 × 29). Fitting dry takes none."""
    assert warnings(planned(100, {"load_radial_kN": 173})) == []
    (told,) = warnings(planned(100, {"load_radial_kN": 175}))
    assert told.startswith("At the reduced torque the joint fails a check") and told.endswith("pressure, 78.")
    assert warnings(planned(None, {"load_radial_kN": 175}, method=method('lubrication = "dry"'))) == []
    # 5 kN·m relieve the shaft by 95 MPa and 50 kN by 22, where 80 % of Ringfeder's own moment takes 109.6.
    assert "may lose 109.6," in warnings(planned(100, {**bent(1, 5), "load_radial_kN": 50}))[0]
    assert warnings(planned(100, {**bent(1, 5), "load_radial_kN": 20})) == []


def test_pressure_is_only_weighed_where_a_reduced_torque_leaves_a_rating():
    pressed = {"load_radial_kN": 500}
    assert warnings(planned(None, pressed)) == warnings(planned(150, pressed)) == []
    assert warnings(planned(74, {**pressed, "screws": 12})) == []
    # At 60 % a ZJ2-20×47 has little pressure to lose, and no moment was asked of it.
    torque = CATALOGUE.find("ZJ2-20x47").number("Ma_Nm")
    assert warnings(planned(0.6 * torque, {"load_radial_kN": 1}, "ZJ2-20x47")) == []


def test_one_unit_bears_the_moment_even_where_the_joint_has_its_own_rating():
    """80 % of 17 kN·m is 13.6, and 13.6 × √(1 − (6.0004 / 7.68)²) is 8.488."""
    joint = {**bent(9, 6.0004), "joint_Mt_kNm": 17}
    assert warnings(planned(100, joint, units=2)) == [TOO_BENT.format(5.768, 6), BENT.format(8.488, 6, 9)]


def test_a_moment_can_leave_no_torque_at_all():
    plan = planned(None, bent(0.5, 10.125), "ZJ9B-100x145", method=method('lubrication = "dry"'))
    assert warnings(plan)[1] == BENT.format(0, 10.125, 0.5)


def test_a_corrected_torque_is_no_reduction_and_forfeits_ringfeders_moment():
    """0.165 × 75 % of 9.6 kN·m is 1.188."""
    corrected = {**bent(1, 2), "Ma_Nm": 120, "joint_Mt_kNm": 9.6}
    assert warnings(planned(None, corrected, method=method('lubrication = "dry"'))) == [TOO_BENT.format(1.188, 2)]
