from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_decimal
from lockfit.procedures.quantities.units import quantity
from lockfit.procedures.text.typed import clean_line, clean_note, parse_date

FIELD = Text("field.shaft")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (" 99.98 ", "99.98"),
        ("99,98", "99.98"),
        ("０，０５", "0.05"),
        ("９９。９８", "99.98"),
        ("0,250", "0.250"),
        ("1 250", "1250"),
        ("1,250.5", "1250.5"),
        ("1.250,5", "1250.5"),
        ("1000,050", "1000.050"),
    ],
)
def test_numbers_as_people_type_them(typed, expected):
    assert str(parse_decimal(typed, FIELD)) == expected


def test_a_number_that_reads_two_ways_is_asked_about():
    with pytest.raises(LockfitError, match=r"Shaft diameter: does 1,250 mean 1250 or 1\.250"):
        parse_decimal("1,250", FIELD)


@pytest.mark.parametrize("typed", ["", "nan", "inf", "1e3", "10²", "½", "1.2.3", "12 5", "9" * 40, "1_000"])
def test_what_is_no_plain_number_is_refused_by_field(typed):
    with pytest.raises(LockfitError, match="Shaft diameter"):
        parse_decimal(typed, FIELD)


@settings(max_examples=400)
@given(st.text() | st.text("0123456789,. -+e１，。/年月日", max_size=14))
def test_any_text_gives_a_value_or_a_clean_refusal(typed):
    for parse, kind in ((parse_decimal, Decimal), (parse_date, date), (clean_line, str), (clean_note, str)):
        try:
            assert isinstance(parse(typed, FIELD), kind)
        except LockfitError as error:
            assert "轴径" in error.text.render("zh")


@pytest.mark.parametrize("typed", ["2026-03-01", "2026/3/1", "2026.3.1", "20260301", "2026年3月1日"])
def test_dates_with_the_year_first(typed):
    assert parse_date(typed, FIELD) == date(2026, 3, 1)


def test_terminal_escapes_and_direction_overrides_do_not_reach_a_record():
    assert clean_line("a\x1b[31m\u202eb\n c\ud800", FIELD) == "a[31mb c"


def test_second_units():
    assert quantity(125, "N·m", "lbf·ft") == "125 N·m (92.2 lbf·ft)"
    assert quantity(125, "N·m", "kgf·m") == "125 N·m (12.7 kgf·m)"
    assert quantity(150, "MPa") == "150 MPa (1500 bar)"
