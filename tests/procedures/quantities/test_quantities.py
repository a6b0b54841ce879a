import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.quantities.units import parse_quantity, require_plain_unit
from tests.refusals import error_of


@pytest.mark.parametrize(
    ("typed", "unit", "number", "as_typed"),
    [
        ('3-15/16"', "mm", "100.0125", "3-15/16 in"),
        ("3 15/16 in", "mm", "100.0125", "3-15/16 in"),
        ("３－１５／１６”", "mm", "100.0125", "3-15/16 in"),
        ("3½″", "mm", "88.9", "3-1/2 in"),
        ("3/4", "mm", "19.05", "3/4 in"),
        ("3.9365 in", "mm", "99.9871", "3.9365 in"),
        ("3,9365英寸", "mm", "99.9871", "3.9365 in"),
        ('.002"', "mm", "0.0508", "0.002 in"),
        ("50 IN.", "mm", "1270", "50 in"),
        ("99.980 mm", "mm", "99.980", ""),
        ("99.980", "mm", "99.980", ""),
        ("1500 bar", "MPa", "150", "1500 bar"),
        ("92 ft-lb", "N·m", "124.735", "92 lbf·ft"),
    ],
)
def test_a_typed_unit_is_converted(typed, unit, number, as_typed):
    quantity = parse_quantity(typed, "field", unit)
    assert (f"{quantity.number:f}", quantity.as_typed) == (number, as_typed)


@pytest.mark.parametrize("typed", ['315/16"', "3-15/0", "100/145", "3-15/16 mm", "99 bar", "3.9 ft", "1e2", '"', "3'"])
def test_what_is_no_length_is_refused(typed):
    with pytest.raises(LockfitError) as refused:
        parse_quantity(typed, "field", "mm")
    assert refused.value.key == "number.invalid"


def asked(typed, unit, low, high):
    try:
        require_plain_unit(parse_quantity(typed, "field", unit), "field", unit, low, high)
    except LockfitError as error:
        return error.text.params["other"]


def test_a_bare_reading_that_fits_only_in_another_unit_is_asked_about():
    shaft = [asked(typed, "mm", 99.946, 100) for typed in ("3.9365", "3.9365 mm", "3.9365 in", "99.9", "9.998")]
    assert shaft == ["in", None, None, None, None]
    assert [asked(typed, "MPa", 142.5, 157.5) for typed in ("1500", "21750", "150", "60")] == ["bar", "psi", None, None]
    assert asked("0.25", "mm", 6, None) == "in" and asked("0.002", "mm", None, 0.05) is None


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        ("12.50", "mm", ("12.50", "", "")),
        ("12.50mm", "mm", ("12.50", "mm", "")),
        ("12.50", "HRC", ("12.50", "", "")),
        ("1/2", "mm", ("12.7", "in", "1/2 in")),
        (" ½ ", "mm", ("12.7", "in", "1/2 in")),
        ("1 + 1/128", "mm", ("25.5984375", "in", "1-1/128 in")),
        ("0.000001 in", "mm", ("0.0000254", "in", "0.000001 in")),
        ("25 µm", "mm", ("0.025", "µm", "25 µm")),
        ("1000 kgf/cm²", "MPa", ("98.0665", "kgf/cm²", "1000 kgf/cm²")),
    ],
)
def test_a_quantity_keeps_the_unit_that_was_typed(typed, unit, expected):
    quantity = parse_quantity(typed, "field", unit)
    assert (f"{quantity.number:f}", quantity.typed_unit, quantity.as_typed) == expected


@pytest.mark.parametrize(
    ("typed", "unit"), [("2/2", "mm"), ("1/2", "N·m"), ("1/2", "MPa"), ("45 HRC", "HRC"), ("abc", "mm"), ("5 kg", "mm")]
)
def test_a_refusal_names_the_field_and_what_was_typed(typed, unit):
    assert str(error_of(parse_quantity, typed, "Shaft", unit)) == f"Shaft: “{typed}” is not a number."


@pytest.mark.parametrize(
    ("typed", "unit", "low", "high", "other"),
    [
        # Near is within a fifth of the limits: here from 80 to 240 MPa, or from 800 to 2400 bar.
        *[(typed, "MPa", 100, 200, "bar") for typed in ("800", "2400")],
        *[(typed, "MPa", 100, 200, None) for typed in ("799", "2401")],
        # With no upper limit, up to four times the lower one.
        ("4000", "MPa", 100, None, "bar"),
        ("4001", "MPa", 100, None, None),
        # A number that is itself near them is taken as it stands.
        ("1200", "MPa", 100, 1000, None),
        ("1201", "MPa", 100, 1000, "bar"),
        ("8", "mm", 10, 200, None),
        ("7.9", "mm", 10, 200, "in"),
        ("0.02", "mm", 0.5, 0.6, "in"),
        ("0.02", "mm", 0, 0.6, None),
        ("-0.45", "mm", -20, -0.5, None),
        ("-0.5", "mm", -20, -0.5, None),
        ("92", "N·m", 120, 130, None),
    ],
)
def test_how_near_the_limits_a_reading_must_come_in_the_other_unit(typed, unit, low, high, other):
    assert asked(typed, unit, low, high) == other


def test_the_question_gives_both_readings():
    error = error_of(require_plain_unit, parse_quantity("3.9365", "Shaft", "mm"), "Shaft", "mm", 99.946, 100)
    assert str(error) == "Shaft: does 3.9365 mean 3.9365 in or 3.9365 mm? Type it with its unit."
