"""Removal, against tables typed from GB/T 28701-2012 (B.3, D.2.2) and makers' practice."""

import pytest

from tests.procedures.plans.rows import FLANGE, HYDRAULIC, rows, table

MADE_SAFE = """
    isolate | practice | acknowledge
    support | practice | acknowledge
"""
AFTERWARDS = """
    stuck_why | practice | choose screws cones threads access unknown | if released is stuck
    stuck_end | practice | choose left:stuck freed cut_out:cut_out VITAL | if released is stuck
    secure    | practice | acknowledge | if stuck_end is left
    seats     | practice | choose sound damaged | if stuck_end is cut_out
    condition | -        | choose sound worn corroded damaged | if stuck_end is unasked/freed
    reuse     | -        | choose yes no undecided | if stuck_end is unasked/freed
"""


def removal(designation, values=None, **settings):
    return rows("removal", designation, values, **settings)


def whole(steps):
    return table(MADE_SAFE + steps + AFTERWARDS)


def test_screws_by_b_3():
    plan = removal("ZJ2-100x145", jacking_holes=4)
    assert plan.lines() == whole("""
    match       | 7.1.1 | choose yes no:mismatch | shows d=100 mm, D=145 mm, screw=M12, screws=14
    slit        | B.3.2 | choose yes no
    loosen      | B.3.1 | tighten 14 cross untorqued releases
    move_screws | B.3.1 | acknowledge releases
    jack        | B.3.2 | tighten 4 cross untorqued repeats releases
    released    | B.3.2 | choose yes stuck VITAL
    """)
    assert (plan.uses, plan.inspects) == (("screw", "screws"), False)
    assert plan["jack"].order == (1, 3, 2, 4)
    assert abs(plan["jack"].slit_order.index(1) - plan["jack"].slit_order.index(4)) == 1


@pytest.mark.parametrize(
    ("holes", "steps"),
    [
        (0, ["tap_free | B.3.2 | acknowledge releases"]),
        (None, ["move_screws | B.3.1 | acknowledge releases", "jack | B.3.2 | acknowledge releases"]),
        (
            1,
            ["move_screws | B.3.1 | acknowledge releases", "jack | B.3.2 | tighten 1 cross untorqued repeats releases"],
        ),
    ],
)
def test_jacking_holes_may_be_missing_or_not_counted(holes, steps):
    assert removal("ZJ2-60x90", jacking_holes=holes).lines("loosen", "released")[1:-1] == steps


def test_a_round_nut():
    assert removal("ZJ17A-15x25").lines() == whole("""
    match      | 7.1.1 | choose yes no:mismatch | shows d=15 mm, D=25 mm, nut=M20x1
    loosen_nut | B.3.1 | acknowledge releases
    tap_free   | B.3.2 | acknowledge releases
    released   | B.3.2 | choose yes stuck VITAL
    """)


def test_a_flange_comes_off_once_however_many_rings_it_holds():
    assert removal("ZJ1-50x57", FLANGE, units=2).lines() == whole("""
    match      | 7.1.1 | choose yes no:mismatch | shows d=50 mm, D=57 mm, screw=M8, screws=8
    loosen     | B.3.1 | tighten 8 cross untorqued releases
    flange_off | C.1   | acknowledge releases
    tap_free   | B.3.2 | acknowledge releases
    released   | B.3.2 | choose yes stuck VITAL
    """)


def test_a_hydraulic_unit_by_d_2_2_with_the_pressure_off_before_jacking():
    assert removal("ZJ19-200x260", HYDRAULIC).lines() == whole("""
    match           | 7.1.1    | choose yes no:mismatch | shows d=200 mm, D=260 mm, screw=M14, screws=12
    gap_s           | D.2.2.1  | measure gap_s 1.9..2.1 ~2 mm (default) releases
    reconnect_pump  | D.2.2.2  | acknowledge releases
    danger_zone     | D.2.2.2  | acknowledge DANGER VITAL releases
    pump_apart      | D.2.2.2 practice | acknowledge releases | shows design_oil=125 MPa
    back_off_5      | D.2.2.3 practice | acknowledge releases
    stop_pump       | practice | acknowledge releases
    jack_inner_ring | D.2.2.4  | acknowledge releases
    released        | D.2.2.4  | choose yes stuck VITAL
    """)


@pytest.mark.parametrize(("holes", "jack"), [(3, "tighten 3 circle untorqued repeats"), (None, "acknowledge")])
@pytest.mark.parametrize("designation", ["CL60x90B", "CL20x42BH"])
def test_capts_double_cones_come_out_as_its_catalogue_says(designation, holes, jack):
    assert removal(designation, jacking_holes=holes).lines("loosen", "released")[1:-1] == table(f"""
    screws_out   | practice | acknowledge releases
    jack_in_turn | practice | {jack} releases
    pull_cone    | practice | acknowledge releases
    """)


def test_the_oil_is_a_hazard_from_pumping_until_the_pump_is_off():
    assert removal("ZJ19-200x260", HYDRAULIC).hazards == [("oil", "pump_apart", "stop_pump")]
    assert removal("ZJ2-100x145").hazards == []


def test_the_only_pressure_shown_for_removal_is_the_designs():
    assert "| shows design_oil=? MPa" in removal("ZJ19-200x260", {"screws": 12})["pump_apart"].line
    plan = removal("ZJ19-200x260", {**HYDRAULIC, "installed_oil_MPa": 300}, gap_tolerance_mm=0.25)
    assert "| shows design_oil=125 MPa" in plan["pump_apart"].line
    assert "1.75..2.25 ~2 " in plan["gap_s"].line


def test_a_shrink_disc_is_loosened_round_the_circle():
    plan = removal("Z7A-125x185/95")
    assert plan.lines() == whole("""
    match       | practice | choose yes no:mismatch | shows d=125 mm, D=185 mm, dw=95 mm, screw=M10, screws=8
    disc_loosen | practice | tighten 8 circle untorqued repeats releases
    disc_released | practice | choose yes no:out VITAL releases
    released    | practice | choose yes stuck VITAL
    """)
    assert plan["disc_loosen"].order == (1, 2, 3, 4, 5, 6, 7, 8)


def test_each_of_several_units_is_released_in_turn():
    assert list(removal("ZJ2-100x145", units=2, jacking_holes=3))[3:-6] == [
        "slit", "loosen@1", "move_screws@1", "jack@1", "loosen@2", "move_screws@2", "jack@2", "released",
    ]  # fmt: skip


def test_a_screw_count_that_the_table_lost_is_confirmed_first():
    assert removal("ZJ7-120x165").lines("match", "slit")[1:-1] == [
        "confirm_values | - | choose yes no:mismatch | shows screws=9"  # 216 kN at 24 kN a screw
    ]
