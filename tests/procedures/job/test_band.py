from decimal import Decimal

import pytest

from lockfit.procedures.job.pulls import Band


@pytest.mark.parametrize(
    ("low", "high", "shown"),
    [
        ("40.032", "43.368", "40.04–43.36"),
        ("120", "130", "120–130"),
        ("113.568", "123.032", "113.6–123"),
        ("1596.48", "1729.52", "1597–1729"),
        ("4.512", "4.888", "4.52–4.88"),
        ("4.567", "4.567", "4.567–4.567"),
        ("4.561", "4.579", "4.57–4.57"),
        ("11995.2", "12994.8", "11996–12994"),
    ],
)
def test_limits_are_shown_as_a_wrench_shows_them_and_never_wider(low, high, shown):
    assert str(Band(Decimal(low), Decimal(high))) == f"{shown} N·m"
