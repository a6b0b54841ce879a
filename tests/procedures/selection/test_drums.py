"""Bending on ZJ2's design. The moments and the raised pressures are Ringfeder's; the rest is worked out here."""

import math

import pytest

from lockfit import Catalogue, select
from lockfit.procedures.catalogue.site import site_part

LARGEST_NM = {
    **{50: 1750, 55: 1137, 60: 1900, 65: 1300, 70: 3150, 75: 3150, 80: 4225, 85: 2875, 90: 3925, 95: 2577},
    **{100: 7210, 110: 7840, 120: 8960, 130: 11310, 140: 10160, 150: 9020, 160: 7870, 170: 21570, 180: 18960},
    **{190: 24070, 200: 21150, 220: 32670, 240: 20330, 260: 16810, 280: 38440},
}


def offered(shaft, torque, type="ZJ2", **duty):
    return next(iter(select(shaft, torque, type=type, **duty).candidates), None)


def capacities(candidate):
    return {check.key: check.capacity for check in candidate.checks}


@pytest.mark.parametrize(("shaft", "moment"), LARGEST_NM.items())
def test_a_listed_size_takes_ringfeders_moment_and_no_more(shaft, moment):
    assert "Mb_kNm" not in offered(shaft, 0.1, bending=moment / 1000).marks
    assert offered(shaft, 0.1, bending=(moment + 1) / 1000) is None


def test_the_torque_that_is_left():
    # √(9.6² − 7.21²) = 6.338
    assert offered(100, 6.33, bending=7.21).count == 1
    assert offered(100, 6.35, bending=7.21, max_count=1) is None
    assert capacities(offered(100, 6.35, bending=7.21))["torque"] == pytest.approx(1.8 * 6.338, abs=0.002)
    # 6 kN·m is 120 kN, and √(126.8² − 120²) = 40.9
    assert [offered(100, 6, axial=axial, bending=7.21).count for axial in (40, 42)] == [1, 2]
    on_keyway = capacities(offered(100, 1, bending=5, keyway=True))
    assert (on_keyway["bending"], on_keyway["torque"]) == pytest.approx((0.9 * 7.21, math.sqrt(8.64**2 - 25)))


def test_hub_and_shaft_are_checked_at_the_raised_pressure():
    candidate = offered(100, 1, bending=7.21, hub_yield=500)
    peaks = {line.name.key.rpartition(".")[2]: line.result for line in candidate.working.lines}
    assert (peaks["peak_shaft"], peaks["peak_hub"]) == pytest.approx((331, 228), rel=0.01)
    assert candidate.hub_od_min_mm == pytest.approx(145 * math.sqrt((500 + 229.5) / (500 - 229.5)), abs=0.15)
    assert candidate.shaft_yield_min_MPa == 465  # 1.4 × 332.05
    assert offered(100, 1, bending=7.21, hub_yield=315) is None  # 1.4 × 229.5 = 321


def test_a_radial_force_may_not_relieve_the_joint_more_than_ringfeders_moment_does():
    # At d = 170 the full moment takes 135.7 of 160 MPa, and 100 kN takes 20.1.
    assert offered(170, 1, bending=21.57, radial=100) is None
    assert offered(170, 1, bending=18, radial=100)


@pytest.mark.parametrize(("shaft", "rating"), [(40, 0.92), (105, 9.98), (250, 96), (630, 844), (800, 1300)])
def test_any_other_size_takes_the_lowest_share_and_says_that_it_is_inferred(shaft, rating):
    candidate = offered(shaft, 0.1, bending=0.16 * rating)
    assert capacities(candidate)["bending"] == pytest.approx(0.165 * rating)
    assert "Mb_kNm" in candidate.marks
    assert any("inferred: Ringfeder's table has no such part" in note.render() for note in candidate.working.notes)
    assert "(inferred)" in select(shaft, 0.1, bending=0.17 * rating, type="ZJ2").rejected[0].reason.render()


def test_only_a_like_part_gets_ringfeders_moment():
    assert capacities(offered(100, 1, "B", bending=1))["bending"] == 7.21
    assert offered(100, 1, "BH", bending=0.01) is None
    weaker = site_part({"designation": "ZJ2-100x145", "Mt_kNm": "7", "Ft_kN": "140"}, "Li", "sheet 7", Catalogue())
    candidate = offered(100, 1, bending=1, catalogue=Catalogue([weaker]))
    assert capacities(candidate)["bending"] == pytest.approx(0.165 * 7)


@pytest.mark.parametrize(("shaft", "type"), [(100, "ZJ2"), (100, "B"), (710, None)])
def test_an_answer_of_drum_types_alone_shows_the_force_that_they_were_checked_for(shaft, type):
    selection = select(shaft, 3, bending=5, type=type)
    assert selection.required_kN == pytest.approx(2000 * 3 / shaft, abs=0.01)
    assert not any("TAS" in line.clause.render() for line in selection.working.lines)


def test_beside_other_types_the_force_includes_the_moment():
    assert select(100, 3, bending=2).required_kN == pytest.approx(20 * math.sqrt(9 + 8), abs=0.05)


@pytest.mark.parametrize(
    ("shaft", "type", "torque", "bending", "factor", "thin"),
    [
        (50, "ZJ2", 0.88, 1.16, 1, True),  # 1.77 / √(0.88² + 1.16²) = 1.22
        (100, "ZJ2", 4.4, 4.8, 1, True),  # 9.6 / √(4.4² + 4.8²) = 1.47
        (100, "ZJ2", 4.2, 4.8, 1, False),  # 1.505
        (100, "ZJ2", 4.2, 4.8, 1.9, False),
        (100, "ZJ9B", 11.7, 3.6, 1.5, True),  # 18.6 / √(11.7² + 2 × 3.6²) = 1.46
        (100, "ZJ9B", 11.2, 3.6, 1.5, False),  # 1.51
    ],
)
def test_a_margin_is_thin_unless_torque_and_moment_can_grow_by_half_together(
    shaft, type, torque, bending, factor, thin
):
    assert offered(shaft, torque, type, bending=bending, service_factor=factor).thin_margin is thin
