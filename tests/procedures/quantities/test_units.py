"""Each unit's size is worked out here from the definitions of the pound, the inch and standard gravity."""

from decimal import Decimal
from fractions import Fraction

import pytest

from lockfit.procedures.quantities.units import base_of, converted, quantity, second_unit, size_of, unit_named, units_of

KILOGRAM_FORCE = Fraction("9.80665")  # newtons
POUND_FORCE = Fraction("0.45359237") * KILOGRAM_FORCE
INCH, CENTIMETRE = Fraction("0.0254"), Fraction(1, 100)  # metres
MEGA = 10**6
SIZES = {
    "N·m": {
        "N·m": 1,
        "lbf·ft": POUND_FORCE * 12 * INCH,
        "lbf·in": POUND_FORCE * INCH,
        "kgf·m": KILOGRAM_FORCE,
        "kgf·cm": KILOGRAM_FORCE * CENTIMETRE,
        "ozf·in": POUND_FORCE / 16 * INCH,
        "N·cm": CENTIMETRE,
    },
    "mm": {"mm": 1, "µm": Fraction(1, 1000), "in": INCH * 1000},
    "MPa": {
        "MPa": 1,
        "bar": Fraction(100_000, MEGA),
        "kPa": Fraction(1000, MEGA),
        "psi": POUND_FORCE / INCH**2 / MEGA,
        "kgf/cm²": KILOGRAM_FORCE / CENTIMETRE**2 / MEGA,
    },
}
SPELLINGS = {
    "N·m": ["Nm", "N m", "N.m", "N*m", "N⋅m", "n_m", "Ｎ·ｍ", "牛米", "牛·米"],
    "lbf·ft": ["lb-ft", "ft-lb", "ft.lbs", "FT LBF"],
    "lbf·in": ["lb-in", "in-lb", "in.lbs", "in·lbf"],
    "kgf·m": ["kg·m", "kpm"],
    "kgf·cm": ["kg-cm"],
    "ozf·in": ["oz-in", "in-oz"],
    "N·cm": ["cN·m"],
    "mm": ["MM", "毫米"],
    "µm": ["um", "μm"],
    "in": ["in.", "inch", "inches", '"', "″", "”", "“", "′′", "''", "英寸", "吋"],
    "MPa": ["mpa"],
    "bar": ["Bar"],
    "kPa": ["KPA"],
    "psi": ["P.S.I."],
    "kgf/cm²": ["kg/cm2", "kgf/cm2"],
}
EVERY_UNIT = [(base, unit) for base, units in SIZES.items() for unit in units]


def test_no_unit_is_missing_from_this_table():
    assert {base: units_of(base) for base in SIZES} == {base: list(units) for base, units in SIZES.items()}


@pytest.mark.parametrize(("base", "unit"), EVERY_UNIT)
def test_a_unit_has_the_size_of_its_definition(base, unit):
    size = float(SIZES[base][unit])
    assert base_of(unit) == base and size_of(unit) == pytest.approx(size, rel=1e-10, abs=0)
    assert converted(Decimal(20_000), unit) == pytest.approx(20_000 * size, abs=0.0005)


@pytest.mark.parametrize(("base", "unit"), EVERY_UNIT)
def test_a_unit_is_known_by_its_spellings_and_only_for_its_own_quantity(base, unit):
    for spelling in (unit, *SPELLINGS[unit]):
        assert {other: unit_named(spelling, other) for other in SIZES} == dict.fromkeys(SIZES) | {base: unit}


@pytest.mark.parametrize("spelling", ["", "lb", "kg", "N", "m", "ft", "kN·m", "Pa", "XXXX"])
def test_what_is_no_unit_of_ours_is_not_guessed_at(spelling):
    assert [unit_named(spelling, base) for base in SIZES] == [None] * 3


@pytest.mark.parametrize(
    ("figure", "unit", "expected"),
    [
        ("1", "lbf·ft", 1.356),
        ("0.25", "N·cm", 0.003),
        ("0.025", "µm", 0.00003),
        ("1", "psi", 0.0069),
        ("1.23456789", "N·m", 1.23456789),
        ("-5", "bar", -0.5),
    ],
)
def test_only_a_converted_figure_is_rounded_and_its_halves_go_up(figure, unit, expected):
    assert converted(Decimal(figure), unit) == expected


def test_a_figure_that_rounds_to_nothing_has_no_sign():
    assert str(converted(Decimal("-0.01"), "N·cm")) == "0.0"


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ((125, "N·m"), "125 N·m"),
        ((125, "N·m", "none"), "125 N·m"),
        ((125, "N·m", "N·m"), "125 N·m"),
        ((125, "N·m", "lbf·ft"), "125 N·m (92.2 lbf·ft)"),
        ((97, "N·m", "kgf·m"), "97 N·m (9.89 kgf·m)"),
        ((103.5, "N·m", "kgf·m"), "103.5 N·m (10.6 kgf·m)"),
        ((142.537, "MPa"), "142.537 MPa (1425.4 bar)"),
        ((100, "mm", "lbf·ft"), "100 mm"),
        ((14, ""), "14"),
    ],
)
def test_a_second_unit_stands_beside_a_torque_or_a_pressure(arguments, shown):
    assert quantity(*arguments) == shown
    assert second_unit(*arguments) == shown.partition("(")[2].removesuffix(")")
