import math

import pytest

from lockfit import Catalogue, LockfitError, NoFit, design_hydraulic, find_part
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.oil_table import OIL_STEPS, YIELD_COLUMNS
from lockfit.procedures.selection.tables import table

PART = find_part("ZJ19-200x260")
PARTS = {part.d: part for part in Catalogue().parts("ZJ19")}
# Table 24 lacks these two sizes of Table D.1; their D and d_m follow their neighbours'.
PARTS |= {d: PARTS[400].with_values({"d": Value(d), "D": Value(d + 85), "dm": Value(d + 67)}) for d in (380, 440)}
CELLS = {tuple(row[key].value for key in ("d", "oil_MPa", "yield_MPa")): row for row in table("d1-hubs")}


def statuses(design):
    return {key: value.status for key, value in design.job_values().items()}


def test_a_row_of_table_d1():
    design = design_hydraulic(PART, 400, oil=200)
    assert (design.Mt_kNm, design.Ft_kN, design.p_hub_MPa, design.S0_mm, design.S1_mm) == (238, 2388, 188, 4, 15)
    assert design.hub_od_min_mm == pytest.approx(433, abs=0.5)
    assert design.Se_mm == pytest.approx(5.0, abs=0.1)
    assert design.hoop_stress_MPa == pytest.approx(400, abs=0.3)


def test_every_undamaged_cell_of_table_d1_is_met_within_rounding_or_3_percent():
    undamaged = {case: row for case, row in CELLS.items() if row["Da"].status == row["Se"].status == "read"}
    assert (len(CELLS), len(undamaged)) == (645, 626)
    for (d, oil, strength), row in undamaged.items():
        design = design_hydraulic(PARTS[d], strength, oil=oil, hub_od=row["Da"].value)
        assert design.hub_od_min_mm == pytest.approx(row["Da"].value, rel=0.011), (d, oil, strength)
        assert design.Se_mm == pytest.approx(row["Se"].value, rel=0.03, abs=0.1001), (d, oil, strength)


def test_exactly_the_blank_cells_are_refused():
    for d, oil in {case[:2] for case in CELLS}:
        for strength in YIELD_COLUMNS:
            try:
                allowed = bool(design_hydraulic(PARTS[d], strength, oil=oil))
            except NoFit:
                allowed = False
            assert allowed == ((d, oil, strength) in CELLS)


@pytest.mark.parametrize(
    ("torque", "axial", "strength", "oil"),
    [
        (52.7, 0, 220, 50),
        (52.8, 0, 220, 100),
        (10, 0, 355, 100),
        (110, 0, 355, 100),
        (110, 400, 355, 150),
        (None, 3000, 400, 250),
    ],
)
def test_the_lowest_step_that_carries_the_load_in_this_hub(torque, axial, strength, oil):
    assert design_hydraulic(PART, strength, torque=torque, axial=axial).oil_MPa == oil


def test_a_keyway_or_a_radial_force_can_take_the_next_step():
    # At 100 MPa of oil: 114 kN·m, and 91 MPa on the hub.
    assert design_hydraulic(PART, 355, torque=110, keyway=True).oil_MPa == 150
    limit = 91 / 2 * 260 * PART.number("l") / 1300
    assert [design_hydraulic(PART, 355, torque=50, radial=share * limit).oil_MPa for share in (0.9, 1.1)] == [100, 150]


def test_travel_is_for_the_real_hub_and_says_when_it_is_not():
    smallest, real = (design_hydraulic(PART, 400, oil=200, hub_od=hub) for hub in (None, 500))
    assert real.Se_mm == pytest.approx(24 * 200 * 500 / (210_000 * 3), abs=0.005)
    assert real.hoop_stress_MPa == pytest.approx(188 * (500**2 + 260**2) / (500**2 - 260**2), abs=0.05)
    assert statuses(real) == {"oil_MPa": "read", "S0": "read", "S1": "inferred", "Se": "read", "hub_od": "read"}
    assert smallest.job_values()["Se"].reason == smallest.job_values()["hub_od"].reason == "smallest_hub"
    assert "for the smallest hub" in smallest.working.notes[-1].render()


def test_a_hub_beyond_the_table_is_flagged():
    assert statuses(design_hydraulic(PART, 400, oil=200, hub_od=900))["Se"] == "inferred"
    strong, last_column = (design_hydraulic(PART, strength, oil=200) for strength in (900, 600))
    assert strong.hub_od_min_mm == last_column.hub_od_min_mm


def test_between_two_steps_the_table_is_interpolated():
    design = design_hydraulic(PART, 400, oil=175, hub_od=450)
    assert (design.Mt_kNm, design.p_hub_MPa) == ((177 + 238) / 2, (139 + 188) / 2)
    assert statuses(design)["oil_MPa"] == statuses(design)["Se"] == "inferred"


@pytest.mark.parametrize("d", [100, 110, 120, 130])
def test_sizes_of_the_missing_page_are_inferred(d):
    design = design_hydraulic(PARTS[d], 400, oil=200, hub_od=2 * PARTS[d].D)
    assert {statuses(design)[key] for key in ("oil_MPa", "S0", "Se")} == {"inferred"}


def test_every_size_has_a_design_at_every_step():
    for part in Catalogue().parts("ZJ19"):
        for oil in OIL_STEPS:
            design = design_hydraulic(part, 250 if oil == 50 else 450, oil=oil)
            assert design.to_json("zh")["hub_od_min_mm"] > part.D


def test_a_sites_own_gap_is_used():
    corrected = PART.with_values({"S0": Value.entered(4.2, "A", "label"), "S1": Value.entered(16, "A", "label")})
    design = design_hydraulic(corrected, 400, oil=200)
    assert (design.S0_mm, design.S1_mm, statuses(design)["S0"]) == (4.2, 16, "entered")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"hub_yield": 600, "torque": 302}, "carries 301"),
        ({"hub_yield": 400, "oil": 100, "torque": 115}, "carries 114"),
        ({"hub_yield": 235, "torque": 200}, "300 MPa or more"),
        ({"hub_yield": 180, "oil": 50}, "200 MPa or more"),
        ({"hub_yield": 400, "oil": 200, "shaft_yield": 300}, "shaft is too weak"),
        ({"hub_yield": 400, "oil": 50}, "Use 100 MPa"),
        ({"hub_yield": 400, "oil": 200, "hub_od": 430}, "too thin"),
    ],
)
def test_no_design_is_an_answer_in_words(options, words):
    with pytest.raises(NoFit, match=words):
        design_hydraulic(PART, **options)


@pytest.mark.parametrize("name", ["hub_yield", "oil", "torque", "hub_od"])
@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf, 1e9])
def test_bad_input_is_refused_by_field(name, bad):
    with pytest.raises(LockfitError) as refusal:
        design_hydraulic(PART, **{"hub_yield": 400, "oil": 200, name: bad})
    assert refusal.value.text.params["field"].key == f"selection.field.{name}"


def test_it_needs_a_zj19_and_a_pressure_or_a_load():
    with pytest.raises(LockfitError, match="not a ZJ19"):
        design_hydraulic(find_part("ZJ2-100x145"), 400, oil=200)
    with pytest.raises(LockfitError, match="or the load"):
        design_hydraulic(PART, 400)


def test_values_with_the_same_origin_share_a_note():
    design = design_hydraulic(Catalogue().find("ZJ19-100x145"), oil=200, hub_yield=400)
    (note,) = (note.render() for note in design.working.notes if "is missing" in note.render())
    assert note.count("is missing") == 1 and note.count(" = ") > 3
