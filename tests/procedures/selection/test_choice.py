import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockfit import Catalogue, LockfitError, find_part, select
from lockfit.procedures.catalogue.site import site_part
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection import stack_factor

# Table 3: F_t 192 kN, M_t 9.6 kN·m, 195 MPa on the shaft, 135 MPa on the hub.
ZJ2 = "ZJ2-100×145"
WIDTH = find_part(ZJ2).number("l")
SHAFTS = sorted({part.shaft for part in Catalogue().parts()})


def zj2(*loads, **options):
    (candidate,) = select(100, *loads, type="ZJ2", **options).candidates
    return candidate


def why_not(*loads, type="ZJ2", **options):
    selection = select(100, *loads, type=type, **options)
    assert selection.candidates == []
    return selection.rejected[0].reason.render()


def with_zj2(**values):
    return Catalogue([find_part(ZJ2).with_values(values)])


def test_the_combined_load_counts_the_torque():
    selection = select(100, 9, 100)
    assert selection.required_kN == 205.9
    assert "selection.note.formula_a3" in [note.key for note in selection.working.notes]
    candidate = zj2(9, 100)
    assert candidate.count == 2
    assert {check.key: check.margin for check in candidate.checks} == pytest.approx(
        {"torque": 1.8 * 9.6 / 9 - 1, "axial": 1.8 * 192 / 100 - 1, "combined": 1.8 * 192 / 205.913 - 1}, abs=1e-4
    )


@pytest.mark.parametrize(("torque", "count"), [(9.6, 1), (9.601, 2), (17.28, 2), (17.29, 3), (25.92, 3)])
def test_a_load_on_the_limit_passes_and_one_above_takes_another_unit(torque, count):
    assert zj2(torque).count == count


def test_units_are_not_stacked_beyond_table_a1_or_the_users_limit():
    assert "rated 25.92 kN·m with 3 in the joint" in why_not(26)
    assert "with 1 in the joint" in why_not(10, max_count=1)
    assert "with 1 in the joint" in why_not(14, type="ZJ10")


def test_power_service_factor_and_keyway():
    duty = select(100, axial=10, power=100, speed=500, service_factor=2).duty
    assert (duty.torque, duty.axial) == pytest.approx((2 * 1.90986, 20), rel=1e-5)
    assert [zj2(torque, keyway=True).count for torque in (8.64, 8.65)] == [1, 2]


def test_temperature():
    assert zj2(5, temperature=-30).count == zj2(5, temperature=200).count == 1
    assert "outside -30 to 200" in why_not(5, temperature=201)


def test_one_unit_must_bear_the_whole_radial_force_within_half_its_pressure():
    limit = 195 / 2 * 100 * WIDTH / 1300
    assert zj2(radial=limit).margin == 0
    assert why_not(15, radial=limit + 1).startswith("Radial force")
    assert why_not(5, radial=500).startswith("Radial force")


def test_a_radial_force_thickens_the_hub_and_narrows_the_bore():
    on_shaft, on_hub = 195 + 1300 * 100 / (100 * WIDTH), 135 + 1300 * 100 / (145 * WIDTH)
    candidate = zj2(radial=100, hub_yield=355, shaft_yield=500)
    assert candidate.hub_od_min_mm == pytest.approx(145 * math.sqrt((355 + on_hub) / (355 - on_hub)), abs=0.1)
    assert candidate.bore_max_mm == pytest.approx(100 * math.sqrt(1 - 2 * on_shaft * 0.6 / 500), abs=0.1)


def test_a_bending_moment_counts_against_slip_and_adds_pressure():
    # Table 11: 18.6 kN·m, 205 MPa on the shaft and 126 on the hub, 60 mm wide.
    selection = select(100, 9, bending=3, hub_yield=355, type="ZJ9B")
    (candidate,) = selection.candidates
    on_hub = 126 + 4.5 * 3e6 / (145 * 60**2)
    assert selection.required_kN == pytest.approx(20 * math.sqrt(81 + 18), abs=0.05)
    assert candidate.hub_od_min_mm == pytest.approx(145 * math.sqrt((355 + on_hub) / (355 - on_hub)), abs=0.1)
    assert "0.3 of one unit's rated torque, 5.58" in why_not(1, bending=5.6, type="ZJ9B")
    assert "50 MPa be left" in why_not(1, bending=3, type="ZJ6")
    assert "no maker's rating for bending" in why_not(1, bending=0.1, type="ZJ1")


def test_a_solid_shaft_is_checked_for_torsion_and_pressure():
    assert select(100, 45).candidates
    selection = select(100, 45, shaft_yield=235)
    assert selection.candidates == []
    assert "229.2 MPa in shear" in selection.rejected[0].reason.render()
    assert "needs a yield strength of 273 MPa" in why_not(5, shaft_yield=272)
    # √(195² + 3 × 127.3²) = 294.4
    assert "needs a yield strength of 295 MPa" in why_not(25, shaft_yield=290)
    assert "must be 295 MPa or more" in zj2(25).warnings[0].render()


@pytest.mark.parametrize("type", ["ZJ1", "E", "ZJ12", "EP"])
def test_plain_rings_are_not_offered_on_a_keyway(type):
    assert select(50, 0.1, type=type).candidates
    assert "keyway" in select(50, 0.1, keyway=True, type=type).rejected[0].reason.render()


def test_capt_parts_are_paired_where_its_catalogue_pairs_them():
    (pair,) = select(100, 15, hub_yield=355, hub_form="C", type="B").candidates
    assert (pair.count, pair.hub_factor, pair.checks[0].capacity) == (2, 0.8, pytest.approx(17.28))
    assert "with 2 in the joint" in why_not(18, type="B")
    assert "with 1 in the joint" in why_not(9, type="EP")


@pytest.mark.parametrize(("shaft", "torque", "strength", "hub"), [(55, 1, 386, 104.4), (55, 3, 345, 116.2)])
def test_tsubakis_examples_for_one_unit_and_for_two(shaft, torque, strength, hub):
    (candidate,) = select(shaft, torque, hub_yield=strength, hub_form="C", type="ZJ2").candidates
    assert candidate.hub_od_min_mm == pytest.approx(hub, abs=0.2)


def test_a_thin_margin_ranks_last_and_says_so():
    candidates = select(100, 9, 100).candidates
    assert candidates[0].margin >= 0.5
    assert (candidates[-1].thin_margin, candidates[-1].margin) == (True, pytest.approx(220 / 205.9 - 1, abs=1e-3))
    assert "holds only 1.06 times" in zj2(9).warnings[0].render()
    assert not zj2(4.5, service_factor=2).thin_margin
    assert zj2(1, radial=180, service_factor=2).thin_margin  # of the 217 kN allowed


def test_what_was_not_checked_follows_the_inputs():
    def unchecked(**options):
        return {item.key.rpartition(".")[2] for item in zj2(2, **options).unchecked}

    assert {"hub", "shaft", "shocks", "radial", "bending", "temperature", "fatigue"} <= unchecked()
    told = unchecked(hub_yield=355, hub_form="C", shaft_yield=355, service_factor=2, radial=9, temperature=20)
    assert told == {"bending", "deflection", "fatigue", "speed", "wide_hub"}


def test_centring_and_hub_movement_are_given_where_known():
    found = {c["type"]: (c["self_centring"], c["hub_moves"]) for c in select(50, 0.3).to_json()["candidates"]}
    assert [found[type] for type in ("ZJ2", "ZJ3", "ZJ6", "ZJ11")] == [
        (False, False),
        (True, True),
        (True, False),
        (None, None),
    ]
    assert "at least 50 mm long" in zj2(2).warnings[0].render()


@pytest.mark.parametrize(("type", "shaft", "hub"), [("EP", 100, 155), ("ZJ12", 80, 125), ("ZJ11", 65, 99)])
def test_a_strong_hub_still_holds_its_tapped_holes_and_the_flange(type, shaft, hub):
    (candidate,) = select(shaft, 0.5, hub_yield=900, hub_form="C", type=type).candidates
    assert candidate.hub_od_min_mm == hub


def test_a_sites_own_size_of_a_screwed_type_gets_room_for_its_holes():
    typed = {"designation": "ZJ12-100x114", "screw": "M10", "Mt_kNm": "8.8", "Ft_kN": "176", "p_hub_MPa": "90"}
    catalogue = Catalogue([site_part(typed, "Li", "sheet 7", Catalogue())])
    (candidate,) = select(100, 5, hub_yield=900, type="ZJ12", catalogue=catalogue).candidates
    assert candidate.hub_od_min_mm >= 155  # the flange of CAPT's like size
    assert candidate.shaft_yield_min_MPa is None
    assert "Cannot be checked" in why_not(5, shaft_yield=355, type="ZJ12", catalogue=catalogue)


@pytest.mark.parametrize(("form", "factor"), [("A", 1), ("B", 0.8), ("c", 0.6)])
def test_smallest_hub_is_never_rounded_down(form, factor):
    stress = find_part(ZJ2).number("p_hub_MPa") * factor
    exact = 145 * math.sqrt((355 + stress) / (355 - stress))
    assert 0 <= zj2(5, hub_yield=355, hub_form=form).hub_od_min_mm - exact < 0.1


def test_zj11_adds_its_screw_holes_to_the_hub():
    (candidate,) = select(20, 0.01, hub_yield=200, type="ZJ11").candidates
    part, pressure = candidate.part, candidate.part.number("p_hub_MPa")
    holes = 2 * int(part.value("screw").value[1:])
    exact = part.D * math.sqrt((200 + pressure) / (200 - pressure)) + holes
    assert candidate.hub_od_min_mm == pytest.approx(exact, abs=0.1)


def test_a_weak_or_thin_hub_is_an_answer_in_words():
    assert "would yield however thick" in why_not(5, hub_yield=100)
    assert "too thin" in why_not(5, hub_yield=355, hub_od=180)


@pytest.mark.parametrize(("torque", "factor"), [(5, 0.6), (15, 0.8), (25, 1)])
def test_the_largest_bore_depends_on_the_number_of_units_and_on_the_torque(torque, factor):
    def stress(bore):
        shear = 16e6 * torque * 100 / (math.pi * (100**4 - bore**4))
        return math.sqrt((2 * 195 * factor / (1 - (bore / 100) ** 2)) ** 2 + 3 * shear**2)

    bore = zj2(torque, shaft_yield=500).bore_max_mm
    assert stress(bore) <= 500 < stress(bore + 0.1)
    assert zj2(torque, shaft_yield=500, shaft_bore=bore).count
    assert f"{bore:g} mm at most" in why_not(torque, shaft_yield=500, shaft_bore=bore + 0.1)


def test_hollow_shafts_that_will_not_do():
    assert zj2(15, shaft_yield=300).bore_max_mm == 0
    assert "must be solid" in why_not(15, shaft_yield=300, shaft_bore=10)
    assert "too thin" in why_not(5, shaft_yield=355, shaft_bore=90)
    assert "Cannot be checked" in why_not(5, shaft_yield=355, shaft_bore=10, type="Z7A")


def test_fits_and_roughness():
    answers = [line.equation for line in zj2(5).working.lines[-3:]]
    assert answers == ["100 h8 = 99.946 – 100.000 mm", "145 H8 = 145.000 – 145.063 mm", "Ra = 3.2 µm"]


def test_an_unknown_rating_is_never_guessed_and_an_inferred_one_is_marked():
    assert "Cannot be checked" in why_not(1, catalogue=with_zj2(Mt_kNm=Value(None, "unknown", "unsettled")))
    candidate = zj2(1, catalogue=with_zj2(Mt_kNm=Value(9.6, "inferred", "lost")))
    assert candidate.marks == ["Mt_kNm"]
    assert "inferred" in candidate.working.notes[0].render()
    assert zj2(1).marks == []


def test_where_force_and_torque_disagree_the_lower_counts():
    candidate = zj2(axial=200, catalogue=with_zj2(Ft_kN=Value(400)))
    assert candidate.count == 2
    assert "the lower is used" in candidate.working.notes[0].render()


def test_zj1_and_zj19_point_to_their_designs():
    (ring,) = select(100, 3, hub_yield=315, type="ZJ1").candidates
    assert ring.hub_od_min_mm == pytest.approx(114 * math.sqrt((315 + 87.72) / (315 - 87.72)), abs=0.1)
    assert "Annex C" in ring.working.notes[-1].render()
    assert "Annex C" in why_not(7.8, type="ZJ1")
    (unit,) = select(100, axial=250, type="ZJ19").candidates
    assert unit.margin == 0
    assert "without oil" in unit.working.notes[-1].render()
    assert "Annex D" in why_not(13, type="ZJ19")


def test_zj8_must_hold_in_both_forms_unless_one_is_given():
    # Table 9, d = 50: 2.975 kN·m and 108 MPa on the hub as form A, 1.94 kN·m and 70 MPa as form B.
    def offered(torque, **form):
        (candidate,) = select(50, torque, hub_yield=355, type="ZJ8", **form).candidates
        return candidate.part.form, candidate.checks[0].capacity, candidate.hub_od_min_mm

    hubs = {p: pytest.approx(65 * math.sqrt((355 + p) / (355 - p)), abs=0.1) for p in (108, 70)}
    assert offered(1) == ("B", 1.94, hubs[108])
    assert offered(1, assembly_form="b") == ("B", 1.94, hubs[70])
    assert offered(2.5, assembly_form="A") == ("A", 2.975, hubs[108])
    (rejection,) = select(50, 2.5, type="ZJ8").rejected
    assert "in assembly form A" in rejection.reason.render()


def test_a_shrink_disc_is_chosen_by_its_shaft_and_has_no_hub_limit():
    (disc,) = select(100, 5, hub_yield=355, type="Z7A").candidates
    assert (disc.part.d, disc.hub_od_min_mm) == (125, None)
    assert "125 mm outside diameter" in why_not(5, hub_yield=355, hub_od=200, type="Z7A")


def test_a_shrink_discs_hollow_hub_must_carry_the_torque():
    # 100 kN·m gives 151 MPa of shear in a sleeve of 220 by 200 mm.
    reasons = [rejection.reason.render() for rejection in select(200, 100, hub_yield=300, type="Z7A").rejected]
    assert "hollow hub of 220 mm would yield" in reasons[0]


def test_an_odd_shaft_gets_the_nearest_sizes():
    selection = select(101, 5, type="ZJ2")
    assert "100, 105" in selection.working.notes[-1].render()


@given(
    st.sampled_from(SHAFTS),
    st.floats(0.01, 3),
    st.sampled_from([0, 5, 300]),
    st.sampled_from([{}, {"hub_yield": 355, "shaft_yield": 500, "radial": 1, "keyway": True}]),
)
def test_every_type_is_answered_and_every_candidate_carries_the_load(shaft, scale, axial, options):
    torque = max(0.001, scale * shaft**3 / 1e5)
    selection = select(shaft, torque, axial, **options)
    answered = {c.part.type for c in selection.candidates} | {r.type for r in selection.rejected}
    assert answered == set(Catalogue().types())
    counts = [c.count for c in selection.candidates if not c.thin_margin]
    assert counts == sorted(counts)
    for candidate in selection.candidates:
        factor, part = stack_factor(candidate.part, candidate.count) * (1 + 1e-9), candidate.part
        assert factor * part.number("Mt_kNm") >= torque
        assert factor * (part.number("Ft_kN") or 2000 * part.number("Mt_kNm") / shaft) >= math.hypot(
            axial, 2000 * torque / shaft
        )
    assert selection.to_json("zh")["required_kN"] == selection.required_kN


SOUND = {"shaft": 100, "torque": 5, "hub_yield": 355, "shaft_yield": 355}
NUMBERS = [*SOUND, "axial", "radial", "bending", "service_factor", "hub_od", "shaft_bore", "max_count", "temperature"]


@pytest.mark.parametrize("name", NUMBERS)
@pytest.mark.parametrize("bad", [-300, math.nan, math.inf, 1e9, 10**400, "5", True], ids=lambda bad: str(bad)[:6])
def test_bad_numbers_are_refused_by_field(name, bad):
    with pytest.raises(LockfitError) as refusal:
        select(**SOUND | {name: bad})
    assert refusal.value.text.params["field"].key == f"selection.field.{name}"


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"shaft": 0}, "shaft"),
        ({"torque": 0}, "torque"),
        ({"power": 5, "speed": 100}, "torque"),
        ({"torque": None, "power": 5}, "speed"),
        ({"torque": None, "power": 5, "speed": 0}, "speed"),
        ({"hub_yield": None, "hub_od": 200}, "hub_yield"),
        ({"shaft_yield": None, "shaft_bore": 20}, "shaft_yield"),
        ({"hub_od": 100}, "hub_od"),
        ({"shaft_bore": 100}, "shaft_bore"),
        ({"hub_form": "D"}, "hub_form"),
        ({"assembly_form": "C"}, "assembly_form"),
        ({"max_count": 1.5}, "max_count"),
    ],
)
def test_inputs_that_do_not_go_together_are_refused_by_field(change, name):
    with pytest.raises(LockfitError) as refusal:
        select(**SOUND | change)
    assert refusal.value.text.params["field"].key == f"selection.field.{name}"
