import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockfit import Catalogue, LockfitError, find_part, select
from lockfit.procedures.selection import stack_factor
from lockfit.procedures.values import Value

# Table 3: F_t 192 kN, M_t 9.6 kN·m, 195 MPa on the shaft, 135 MPa on the hub.
ZJ2 = "ZJ2-100×145"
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


def test_one_unit_must_bear_the_whole_radial_force():
    part = find_part(ZJ2)
    limit = part.number("p_shaft_MPa") * 100 * part.number("l") / 1000
    assert zj2(radial=limit).margin == 0
    assert why_not(15, radial=limit + 1).startswith("Radial force")


@pytest.mark.parametrize(("form", "factor"), [("A", 1), ("B", 0.8), ("c", 0.6)])
def test_smallest_hub_is_never_rounded_down(form, factor):
    stress = find_part(ZJ2).number("p_hub_MPa") * factor
    exact = 145 * math.sqrt((355 + stress) / (355 - stress))
    assert 0 <= zj2(5, hub_yield=355, hub_form=form).hub_od_min_mm - exact < 0.1


def test_zj11_adds_its_screw_holes_to_the_hub():
    (candidate,) = select(20, 0.01, hub_yield=355, type="ZJ11").candidates
    part, pressure = candidate.part, candidate.part.number("p_hub_MPa")
    holes = 2 * int(part.value("screw").value[1:])
    exact = part.D * math.sqrt((355 + pressure) / (355 - pressure)) + holes
    assert candidate.hub_od_min_mm == pytest.approx(exact, abs=0.1)


def test_a_weak_or_thin_hub_is_an_answer_in_words():
    assert "would yield however thick" in why_not(5, hub_yield=100)
    assert "too thin" in why_not(5, hub_yield=355, hub_od=180)


@pytest.mark.parametrize(("torque", "factor"), [(5, 0.6), (15, 0.8), (25, 1)])
def test_the_largest_bore_depends_on_the_number_of_units(torque, factor):
    exact = 100 * math.sqrt(1 - 2 * find_part(ZJ2).number("p_shaft_MPa") * factor / 500)
    assert 0 <= exact - zj2(torque, shaft_yield=500).bore_max_mm < 0.1


def test_hollow_shafts_that_will_not_do():
    assert zj2(5, shaft_yield=200).bore_max_mm == 0
    assert "must be solid" in why_not(5, shaft_yield=200, shaft_bore=10)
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


def test_zj8_is_offered_in_each_form_that_carries_the_load():
    # Table 9, d = 8: 46 N·m as form A, 29 N·m as form B.
    forms = [[c.part.form for c in select(8, torque, type="ZJ8").candidates] for torque in (0.028, 0.04)]
    assert forms == [["A", "B"], ["A"]]


def test_a_shrink_disc_is_chosen_by_its_shaft_and_has_no_hub_limit():
    (disc,) = select(100, 5, hub_yield=355, type="Z7A").candidates
    assert (disc.part.d, disc.hub_od_min_mm) == (125, None)
    assert "125 mm outside diameter" in why_not(5, hub_yield=355, hub_od=200, type="Z7A")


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
    counts = [c.count for c in selection.candidates]
    assert counts == sorted(counts)
    for candidate in selection.candidates:
        factor, part = stack_factor(candidate.part, candidate.count) * (1 + 1e-9), candidate.part
        assert factor * part.number("Mt_kNm") >= torque
        assert factor * (part.number("Ft_kN") or 2000 * part.number("Mt_kNm") / shaft) >= math.hypot(
            axial, 2000 * torque / shaft
        )
    assert selection.to_json("zh")["required_kN"] == selection.required_kN


SOUND = {"shaft": 100, "torque": 5, "hub_yield": 355, "shaft_yield": 355}
NUMBERS = [*SOUND, "axial", "radial", "service_factor", "hub_od", "shaft_bore", "max_count", "temperature"]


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
        ({"max_count": 1.5}, "max_count"),
    ],
)
def test_inputs_that_do_not_go_together_are_refused_by_field(change, name):
    with pytest.raises(LockfitError) as refusal:
        select(**SOUND | change)
    assert refusal.value.text.params["field"].key == f"selection.field.{name}"
