import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lockfit import Catalogue, LockfitError, NoFit, design_zj1, find_part
from lockfit.procedures.selection.flange import BOLTS, GRADES

EXAMPLE = {"shaft": 100, "torque": 7.8, "hub_od": 175, "hub_yield": 315, "bolt": "M12", "grade": "8.8"}


def example(**change):
    return design_zj1(**EXAMPLE | change)


def notes(design):
    return [note.key.rpartition(".")[2] for note in design.working.notes]


def test_example_c5():
    design = example()
    assert (design.p_hub_MPa, design.p_shaft_MPa, design.ring_kNm, design.count) == (135.1, 154, 5.39, 2)
    assert design.clamp_kN == pytest.approx(595.1, abs=0.11)
    assert (design.bolts, design.Ma_Nm, design.bolt_circle_mm, design.flange_thickness_mm) == (16, 83.5, 136, 24)
    assert (design.gap_mm, design.spacer_bore_mm, design.spacer_od_mm) == (6, 100.3, 113.7)
    assert {"effective_force", "socket_heads"} <= set(notes(design))


def test_job_values_are_read_only_where_every_cell_behind_them_is():
    values = {key: value[:2] for key, value in example().job_values().items()}
    assert values == {
        "screw": ("M12", "read"),
        "screws": (16, "inferred"),
        "Ma_Nm": (83.5, "inferred"),
        "X": (6, "read"),
    }
    assert {value.status for value in example(shaft=110, hub_od=185).job_values().values()} == {"read"}


def test_a_size_that_table_c2_lacks_is_inferred():
    values = design_zj1(48, 0.4, 90, 315, "m8", 10.9).job_values()
    assert [values[key].status for key in ("screws", "Ma_Nm", "X")] == ["inferred"] * 3


@pytest.mark.parametrize(("torque", "count", "factor"), [(7, 1, 0.6), (7.8, 2, 0.8), (8.6, 4, 1)])
def test_the_hub_pressure_follows_the_number_of_rings(torque, count, factor):
    design = example(torque=torque, grade="10.9")
    assert design.count == count
    assert design.p_hub_MPa == pytest.approx(315 / factor * (163**2 - 114**2) / (163**2 + 114**2), abs=0.05)


def test_on_the_shaft_end_the_whole_hub_counts_and_the_holes_lie_inside_the_shaft():
    design = example(torque=3, hub_od=140, clamp="shaft_end", grade="10.9")
    assert design.p_hub_MPa == pytest.approx(315 / 0.6 * (140**2 - 114**2) / (140**2 + 114**2), abs=0.05)
    assert design.bolt_circle_mm == 78
    assert "shaft_end_circle" in notes(design)


def test_in_a_massive_hub_the_bolts_that_fit_set_the_pressure():
    design = example(hub_od=400, hub_yield=600)
    assert (design.bolts, design.Ma_Nm) == (16, 86)
    assert design.p_shaft_MPa == pytest.approx(100 * (16 * 38.3 - 60.7) / 347, abs=0.05)
    assert "bolts_limit" in notes(design)


def thick_hub(**change):
    return design_zj1(50, 0.2, 160, 355, "M12", "10.9", **change)


def test_a_thick_hub_is_held_to_its_yield_strength_over_1_4():
    design = thick_hub()
    assert design.p_hub_MPa == pytest.approx(355 / 1.4, abs=0.05)
    assert "must be 405 MPa or more" in design.warnings[0].render()
    assert "could_be_lower" in notes(design)


def test_a_weaker_shaft_sets_the_pressure():
    design = thick_hub(shaft_yield=235)
    assert design.p_shaft_MPa == pytest.approx(235 / 1.4, abs=0.05)
    assert "shaft_unchecked" not in notes(design)


def test_designed_to_the_load_the_pressure_is_a_quarter_above_what_it_needs():
    # Table 2 gives 0.4 kN·m at 100 MPa, and Table C.2 23.5 kN and 73 kN.
    design = thick_hub(to_load=True)
    assert (design.p_needed_MPa, design.p_shaft_MPa, design.bolts) == (50, 62.5, 3)
    assert design.Ma_Nm == pytest.approx(120 * (23.5 + 0.625 * 73) / (3 * 54), abs=0.05)
    assert example(to_load=True).p_shaft_MPa == 154


def test_a_radial_force_leaves_less_pressure_for_the_rings():
    assert thick_hub(radial=20).p_shaft_MPa == pytest.approx(355 / 1.4 * 57 / 50 - 1300 * 20 / (50 * 8.6), abs=0.05)


def test_an_axial_force_adds_to_the_torque():
    assert [example(torque=7, axial=axial, grade="10.9").count for axial in (0, 60)] == [1, 2]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"torque": 20, "grade": "10.9"}, "thicker or stronger hub"),
        ({"bolt": "M5"}, "larger or stronger screws"),
        ({"hub_od": 145}, "need a hub of 154 mm"),
        ({"flange_yield": 235}, "295 MPa"),
        ({"shaft_yield": 150}, "stronger shaft"),
        ({"torque": 3, "radial": 150}, "Radial force"),
        ({"torque": 1, "clamp": "shaft_end", "shaft_yield": 900, "shaft_bore": 65}, "break into"),
        ({"shaft": 101}, "100, 105"),
        ({"shaft": 8}, "no clamping forces"),
        ({"shaft": 20, "clamp": "shaft_end"}, "no room"),
    ],
)
def test_no_design_is_an_answer_in_words(change, words):
    with pytest.raises(NoFit, match=words):
        example(**change)


@pytest.mark.parametrize("name", [*EXAMPLE, "clamp", "flange_yield"])
@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf, 1e9])
def test_bad_input_is_refused_by_field(name, bad):
    with pytest.raises(LockfitError) as refusal:
        example(**{name: bad})
    assert refusal.value.text.params["field"].key == f"selection.field.{name}"


def test_the_part_must_be_a_zj1_for_that_shaft():
    for designation in ("ZJ2-100x145", "ZJ1-110x124"):
        with pytest.raises(LockfitError, match="not a ZJ1"):
            example(part=find_part(designation))


@settings(max_examples=200)
@given(
    st.sampled_from(Catalogue().parts("ZJ1")),
    st.floats(0.3, 2),
    st.floats(1.3, 3),
    st.sampled_from(BOLTS),
    st.sampled_from(GRADES),
    st.sampled_from(["hub", "shaft_end"]),
)
def test_any_design_carries_its_load_in_its_hub_with_bolts_that_fit(part, load, ratio, bolt, grade, clamp):
    torque, hub_od, size = load * part.number("Mt_kNm"), ratio * part.D + 20, int(bolt[1:])
    try:
        design = design_zj1(part.d, torque, hub_od, 355, bolt, grade, clamp)
    except NoFit:
        assume(False)
    assert design.Mt_kNm >= torque * 0.995
    assert design.bolts >= 3
    assert design.bolt_circle_mm * math.sin(math.pi / design.bolts) > 1.9 * size
    outer = hub_od - (size if clamp == "hub" else 0)
    factor = {1: 0.6, 2: 0.8}.get(design.count, 1)
    assert factor * design.p_hub_MPa * (outer**2 + part.D**2) / (outer**2 - part.D**2) < 356
    # Table C.1's torques are about 0.185 × force × diameter.
    assert design.Ma_Nm == pytest.approx(0.185 * size * design.clamp_kN / design.bolts, rel=0.05)
    assert design.to_json("zh")["bolts"] == design.bolts
