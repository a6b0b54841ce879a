import pytest

from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.entered_values import entry_warnings
from tests.workshop import CATALOGUE


def challenged(designation, **entered):
    values = {key: Value.entered(value, "a fitter", "the drawing") for key, value in entered.items()}
    return [warning.key for warning in entry_warnings(CATALOGUE.find(designation).with_values(values))]


@pytest.mark.parametrize(
    ("designation", "key", "right", "slips", "others"),
    [
        ("ZJ19-200x260", "Se", 3.95, (39.5, 0.395), {"oil_MPa": 150}),
        ("ZJ19-200x260", "Se", 3.95, (39.5, 0.395), {}),
        ("ZJ19-100x145", "Se", 2, (20, 0.2), {"oil_MPa": 150}),
        ("ZJ19-200x260", "S1", 15, (150, 1.5), {}),
        ("ZJ1-100x114", "X", 6, (25, 0.6), {}),
        ("ZJ2-100x145", "screws", 12, (41, 4), {}),
        ("ZJ2-100x145", "Ma_Nm", 142, (200, 62), {}),
        ("ZJ2-100x145", "Ma_Nm", 75, (1250, 12.5), {}),
    ],
)
def test_an_entered_value_is_challenged_once_if_it_is_far_from_its_table(designation, key, right, slips, others):
    assert challenged(designation, **{key: right}, **others) == []
    assert [len(challenged(designation, **{key: slip}, **others)) for slip in slips] == [1, 1]


def test_bar_for_mpa_is_named_as_such():
    assert challenged("ZJ19-200x260", oil_MPa=1500) == ["job.odd_oil"]
