"""Seeded duties, each answer judged from the catalogue's figures by textbook formulas that share no code with it."""

import math
import random
from collections import Counter

from lockfit import Catalogue, NoFit, design_hydraulic, design_zj1, find_part, select
from lockfit.procedures.catalogue.capt import flange_for
from lockfit.procedures.selection.tables import find_row
from tests.procedures.selection.test_drums import LARGEST_NM

CATALOGUE = Catalogue()
SHAFTS = sorted({part.shaft for part in CATALOGUE.parts()})
YIELDS = (200, 235, 275, 355, 450, 600, 900)
# Results are shown to about four figures.
SLACK = 1.004

RINGS = (1, 1.56, 1.86, 2.03)
IN_SERIES = {
    **dict.fromkeys(("ZJ1", "E"), RINGS),
    **dict.fromkeys(("ZJ2", "ZJ3", "ZJ4", "ZJ5"), (1, 1.8, 2.7)),
    **dict.fromkeys(("ZJ9A", "ZJ9B", "ZJ9C", "ZJ13", "ZJ15A", "ZJ15B", "ZJ16", "B", "BH", "Z3", "Z4", "Z5"), (1, 1.8)),
}
WIDTH = {"B": "L2", "BH": "L2", "Z3": "L2", "FE": "L1"}
BOLT_CIRCLE = {"ZJ11": "DT", "ZJ12": "DT", "EP": "D2"}
TABLE_A2 = {
    **dict.fromkeys(("ZJ3", "ZJ6", "ZJ8", "ZJ10", "ZJ13", "ZJ14"), 0.8),
    **dict.fromkeys(("ZJ4", "ZJ16", "ZJ18"), 0.85),
}
# Table C.1: N·m and kN.
BOLTS = {("M6", "8.8"): (10, 9), ("M8", "10.9"): (35, 23.2), ("M12", "8.8"): (86, 38.3), ("M20", "10.9"): (580, 160)}


def sometimes(rng, chance, value):
    return value if rng.random() < chance else None


def side_loads(rng, d):
    return {
        "radial": sometimes(rng, 0.3, max(0.01, rng.uniform(0.001, 0.03) * d**2)),
        "bending": sometimes(rng, 0.25, max(0.001, rng.uniform(0.05, 4) * d**3 / 1e6)),
    }


def shaft_steel(rng, d):
    strength = sometimes(rng, 0.8, rng.choice(YIELDS))
    return {
        "shaft_yield": strength,
        "shaft_bore": strength and sometimes(rng, 0.3, round(rng.uniform(0.1, 0.7) * d, 1)),
    }


def given(duty):
    return {name: value for name, value in duty.items() if value is not None}


def loads(duty):
    """In N and N·mm."""
    factor = duty.get("service_factor", 1)
    torque, axial = 1e6 * factor * duty["torque"], 1e3 * factor * duty.get("axial", 0)
    return torque, axial, 1e3 * duty.get("radial", 0), 1e6 * duty.get("bending", 0)


def assert_no_slip(duty, d, rating_kNm, bending_weight=2):
    torque, axial, _, bending = loads(duty)
    rating = 1e6 * rating_kNm * (0.9 if duty.get("keyway") else 1)
    assert math.sqrt(torque**2 + bending_weight * bending**2 + (axial * d / 2) ** 2) <= rating * SLACK


def peak(duty, diameter, width, pressures, least, drum_length=None):
    """The highest pressure on one face, which must not lift off on its other side."""
    _, _, radial, bending = loads(duty)
    if not (radial or bending):
        return max(pressures)
    by_radial, by_bending = 1.3 * radial / (diameter * width), 4.5 * bending / (diameter * width**2)
    if drum_length:  # Ringfeder's own moments leave as little as 24 MPa
        by_bending, least = 2.07 * bending / (diameter * drum_length**2), 20
    assert by_radial <= min(pressures) / 2 * SLACK
    assert not bending or min(pressures) - by_radial - by_bending >= least / SLACK
    return max(pressures) + by_radial + by_bending


def mises(radial, hoop, lengthwise, shear):
    return math.sqrt(((radial - hoop) ** 2 + (hoop - lengthwise) ** 2 + (lengthwise - radial) ** 2) / 2 + 3 * shear**2)


def assert_shaft_holds(duty, d, bore, strength, pressure, factor):
    torque, axial, _, bending = loads(duty)
    inertia = math.pi * (d**4 - bore**4) / 64
    tension = axial / (math.pi * (d**2 - bore**2) / 4)

    def stress(diameter, radial, hoop):
        return mises(radial, hoop, bending * diameter / 2 / inertia + tension, torque * diameter / 4 / inertia)

    assert 1.4 * pressure <= strength * SLACK
    assert stress(d, -pressure, -pressure) <= strength * SLACK
    if bore:
        assert stress(bore, 0, -2 * factor * pressure * d**2 / (d**2 - bore**2)) <= strength * SLACK


def assert_hub_holds(D, outside, strength, pressure, factor):
    assert 1.4 * pressure <= strength * SLACK
    assert factor * pressure * (outside**2 + D**2) / (outside**2 - D**2) <= strength * SLACK


def shaft_factor(part, count):
    if part.type in ("ZJ1", "ZJ2"):
        return (0.6, 0.8, 1, 1)[count - 1]
    return 1 if part.maker else TABLE_A2.get(part.type, 0.9)


def tapped_holes(part):
    if part.type == "E":
        flange = flange_for(part, "F")
        return flange["dF"].value, float(flange["screw"].value[1:])
    if part.type in BOLT_CIRCLE:
        return part.number(BOLT_CIRCLE[part.type]), float(part.value("screw").value[1:])
    return 0, 0


def judge_candidate(duty, candidate):
    part, count, d = candidate.part, candidate.count, duty["shaft"]
    either = part.form and "assembly_form" not in duty
    forms = [find_part(part.designation[:-1] + form) for form in "AB"] if either else [part]
    assert part.form in ("", duty.get("assembly_form", "B"))
    rating = min(form.number("Mt_kNm") for form in forms)
    drum = part.number("L") if part.type in ("ZJ2", "B") else None
    # The tables round F_t and M_t apart by up to 5 %.
    assert_no_slip(duty, d, 1.05 * IN_SERIES.get(part.type, (1,))[count - 1] * rating, 1 if drum else 2)
    assert loads(duty)[0] <= 1e6 * IN_SERIES.get(part.type, (1,))[count - 1] * rating * SLACK
    assert duty.get("bending", 0) <= (LARGEST_NM.get(d, 165 * rating) / 1000 if drum else 0.3 * rating) * SLACK
    assert not (duty.get("keyway") and part.type in ("ZJ1", "E"))
    assert not ("bending" in duty and part.type in ("ZJ1", "E", "BH"))
    assert candidate.unchecked

    width = part.number(WIDTH.get(part.type, "l"))
    if part.family == "shrink_disc":
        on_shaft = [1000 * part.number("Ft_kN") / (friction * math.pi * d * width) for friction in (0.12, 0.15)]
    else:
        on_shaft = [100 if part.type == "ZJ1" else form.number("p_shaft_MPa") for form in forms]
    if None in on_shaft:
        assert not {"shaft_yield", "radial", "bending"} & set(duty)
        return
    pressure, factor = peak(duty, d, width, on_shaft, 50, drum), shaft_factor(part, count)
    strength = duty.get("shaft_yield", candidate.shaft_yield_min_MPa)
    for bore in (duty.get("shaft_bore", 0), candidate.bore_max_mm or 0):
        assert_shaft_holds(duty, d, bore, strength, pressure, factor)
    if "hub_yield" not in duty:
        return
    if part.family == "shrink_disc":
        assert_shaft_holds(duty, part.d, d, duty["hub_yield"], pressure, 0)
        return
    on_hub = [form.number("p_hub_MPa") or on_shaft[0] * d / part.D for form in forms]
    factor = 1 if part.type == "ZJ19" else {"A": 1, "B": 0.8, "C": 0.6 if count == 1 else 0.8}[duty["hub_form"]]
    (circle, screw), outside = tapped_holes(part), candidate.hub_od_min_mm
    assert_hub_holds(
        part.D, outside - 2 * screw, duty["hub_yield"], peak(duty, part.D, width, on_hub, 30, drum), factor
    )
    assert circle + 1.5 * screw <= outside <= duty.get("hub_od", outside)


def test_no_selected_part_slips_yields_or_breaks_out():
    rng, offered = random.Random(28701), Counter()
    for _ in range(500):
        d = rng.choice(SHAFTS if rng.random() < 0.5 else [size for size in SHAFTS if size <= 120])
        hub_yield = sometimes(rng, 0.8, rng.choice(YIELDS))
        duty = given(
            {
                "shaft": d,
                "torque": max(0.001, min(9000, 10 ** rng.uniform(-1.2, 0.6) * d**3 / 1e5)),
                "axial": sometimes(rng, 0.4, rng.uniform(0.001, 0.01) * d**2),
                "service_factor": rng.choice((1, 1, 1.5, 2)),
                "keyway": rng.random() < 0.2,
                "hub_yield": hub_yield,
                "hub_od": hub_yield and sometimes(rng, 0.3, round(rng.uniform(1.6, 3) * d + 20)),
                "hub_form": rng.choice("ABC"),
                "assembly_form": sometimes(rng, 0.4, rng.choice("AB")),
                **side_loads(rng, d),
                **shaft_steel(rng, d),
            }
        )
        candidates = select(**duty).candidates
        for candidate in candidates:
            judge_candidate(duty, candidate)
            offered.update([candidate.part.type, *duty])
        thin = [candidate.thin_margin for candidate in candidates]
        assert thin == sorted(thin)
    # Refusing everything would pass the checks above.
    assert [name for name in (*CATALOGUE.types(), "radial", "bending", "shaft_bore") if offered[name] < 5] == []


def test_no_flange_design_slips_yields_or_breaks_out():
    rng, designed = random.Random(3), Counter()
    for _ in range(1500):
        part, (bolt, grade) = rng.choice(CATALOGUE.parts("ZJ1")), rng.choice(list(BOLTS))
        d, D, size = part.d, part.D, int(bolt[1:])
        duty = given(
            {
                "torque": rng.uniform(0.1, 2.5) * part.number("Mt_kNm"),
                "axial": sometimes(rng, 0.3, rng.uniform(0.1, 1) * part.number("Ft_kN")),
                "radial": sometimes(rng, 0.3, rng.uniform(0.1, 2) * part.number("Ft_kN")),
                "hub_od": round(rng.uniform(1.1, 3) * D + 20),
                "hub_yield": rng.choice(YIELDS),
                "clamp": rng.choice(("hub", "shaft_end")),
                "to_load": rng.random() < 0.5,
                **shaft_steel(rng, d),
            }
        )
        try:
            design = design_zj1(d, bolt=bolt, grade=grade, **duty)
        except NoFit:
            continue
        designed.update([*duty, duty["clamp"], design.count])
        # From what the fitter is told: so many bolts at this torque.
        forces, (full_torque, full_force) = find_row("c2", d=d), BOLTS[bolt, grade]
        clamping = design.bolts * full_force * design.Ma_Nm / full_torque
        step = 100 * design.bolts * full_force * 0.05 / full_torque / forces["Py_kN"].value
        pressure = 100 * (clamping - forces["P0_kN"].value) / forces["Py_kN"].value
        assert abs(pressure - design.p_shaft_MPa) <= step + 0.06
        assert design.Ma_Nm <= full_torque
        pressure, factor = design.p_shaft_MPa, shaft_factor(part, design.count)
        assert_no_slip(duty, d, RINGS[design.count - 1] * part.number("Mt_kNm") * pressure / 100)
        pressure, bore = peak(duty, d, part.number("l"), [pressure], 50), duty.get("shaft_bore", 0)
        assert_shaft_holds(duty, d, bore, duty.get("shaft_yield", design.shaft_yield_min_MPa), pressure, factor)
        on_hub = duty["clamp"] == "hub"
        assert_hub_holds(D, duty["hub_od"] - size * on_hub, duty["hub_yield"], pressure * d / D, factor)
        inner, outer = (D, duty["hub_od"]) if on_hub else (bore, d)
        assert inner + size < design.bolt_circle_mm < outer - size
    assert min(designed[name] for name in ("radial", "shaft_bore", "shaft_end", "hub", 1, 2)) > 10


def test_no_hydraulic_design_slips_or_yields():
    rng, designed = random.Random(19), Counter()
    for _ in range(400):
        part = rng.choice(CATALOGUE.parts("ZJ19"))
        d, D, width = part.d, part.D, part.number("l")
        duty = given(
            {
                "torque": rng.uniform(0.3, 3.5) * part.number("Mt_kNm"),
                "keyway": rng.random() < 0.2,
                "hub_yield": rng.choice(YIELDS),
                "hub_od": sometimes(rng, 0.5, round(rng.uniform(1.3, 2.5) * D)),
                **side_loads(rng, d),
                **shaft_steel(rng, d),
            }
        )
        try:
            design = design_hydraulic(part, **duty)
        except NoFit:
            continue
        designed.update(list(duty))
        row = {key: cell.value for key, cell in find_row("d1", d=d, oil_MPa=design.oil_MPa).items()}
        assert_no_slip(duty, d, row["Mt_kNm"])
        pressure, bore = peak(duty, d, width, [row["p_shaft_MPa"]], 50), duty.get("shaft_bore", 0)
        assert_shaft_holds(duty, d, bore, duty.get("shaft_yield", design.shaft_yield_min_MPa), pressure, 0.9)
        # Table D.1 rounds its own hubs down by up to 1 %.
        outside = design.hub_od_mm * (1.01 if design.hub_given else 1)
        assert_hub_holds(D, outside, duty["hub_yield"], peak(duty, D, width, [row["p_hub_MPa"]], 30), 1)
    assert min(designed[name] for name in ("radial", "bending", "shaft_bore", "hub_od")) > 5
