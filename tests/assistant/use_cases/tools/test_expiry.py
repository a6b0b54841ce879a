import pytest

from lockfit.assistant.use_cases.tools.register import Tool, expiry_warnings


@pytest.mark.parametrize(
    ("calibrated", "expires", "is_doubted"),
    [
        ("2026-03-01", "2027-03-01", False),
        ("2026-03-01", "2029-03-01", False),
        ("2026-03-01", "2029-03-02", True),
        ("2024-02-29", "2027-02-28", False),
        ("2026-03-01", "2072-03-01", True),
        ("", "", False),
    ],
)
def test_an_expiry_more_than_three_years_on_is_doubted(calibrated, expires, is_doubted):
    warnings = expiry_warnings(Tool("TW-1", calibrated=calibrated, expires=expires))
    assert [expires in warning.render("en") for warning in warnings] == [True] * is_doubted
