import math

import pytest

from lockfit import Catalogue, find_part
from lockfit.procedures.messages import has_message
from lockfit.procedures.selection import stack_factor
from lockfit.procedures.selection.flange import BOLTS
from lockfit.procedures.selection.tables import DATA, find_row, table, wall_factor


def numbers(name):
    return [{key: cell.value for key, cell in row.items()} for row in table(name)]


def test_every_flag_has_its_reason_in_words():
    names = [path.stem.removeprefix("table-") for path in DATA.glob("*.csv")]
    reasons = {cell.reason for name in names for row in table(name) for cell in row.values() if cell.reason}
    assert len(names) == 8
    assert [reason for reason in reasons if not has_message(f"reason.{reason}")] == []


@pytest.mark.parametrize(
    ("designation", "factors"),
    [
        ("ZJ1-100x114", [1, 1.56, 1.86, 2.03, None]),
        ("ZJ2-100x145", [1, 1.8, 2.7, None, None]),
        ("ZJ5-100x145", [1, 1.8, 2.7, None, None]),
        ("ZJ9C-100x145", [1, 1.8, None, None, None]),
        ("ZJ15B-100x145", [1, 1.8, None, None, None]),
        ("ZJ10-100x145", [1, None, None, None, None]),
        ("Z3-100x145", [1, 1.8, None, None, None]),
        ("CL 60 X 90 B", [1, 1.8, None, None, None]),
        ("CL50x57EP", [1, None, None, None, None]),
    ],
)
def test_table_a1(designation, factors):
    assert [stack_factor(find_part(designation), count) for count in range(1, 6)] == factors


def test_table_a2_covers_every_type_of_the_standard_and_takes_the_safe_side():
    catalogue = Catalogue()
    first = {type: catalogue.parts(type)[0] for type in catalogue.types()}
    assert all(wall_factor(part, 1).status == "read" for part in first.values() if not part.maker)
    assert [wall_factor(first["ZJ1"], count).value for count in (1, 2, 3, 4)] == [0.6, 0.8, 1, 1]
    assert [wall_factor(first[type], 1).value for type in ("ZJ8", "ZJ16", "ZJ15A", "ZJ17B")] == [0.8, 0.85, 0.9, 0.9]
    assert wall_factor(first["ZJ2"], 3)[:2] == wall_factor(first["B"], 1)[:2] == (1, "inferred")


def test_table_c1_keeps_one_nut_factor():
    for row in numbers("c1"):
        for grade in ("8.8", "10.9"):
            assert row[f"Ma_Nm_{grade}"] / row[f"Pv_kN_{grade}"] / int(row["bolt"][1:]) == pytest.approx(
                0.185, abs=0.007
            )


def test_table_c2_has_every_zj1_size_and_its_force_follows_the_ring():
    for part in Catalogue().parts("ZJ1"):
        row = {key: cell.value for key, cell in find_row("c2", d=part.d, D=part.D).items()}
        assert part.d < row["d2"] <= part.d + 1
        assert part.D - 1 <= row["D2"] < part.D
        assert row["X1"] <= row["X2"] < row["X3"] < row["X4"]
        # 8 and 9 have no forces; 100 is the figure that example C.5 uses.
        if part.d not in (8, 9, 100):
            assert row["Py_kN"] / part.number("Ft_kN") == pytest.approx(4.5, rel=0.16 if part.d < 13 else 0.04), part.d
    assert find_row("c2", d=100)["Py_kN"][:2] == (347, "inferred")


@pytest.mark.parametrize("bolt", BOLTS)
def test_table_c3_keeps_one_pitch_per_bolt(bolt):
    pitches = [row[bolt] * math.sin(math.pi / row["a"]) for row in numbers("c3")]
    assert len(pitches) == 28
    assert max(pitches) - min(pitches) < 0.8


def test_table_d1_follows_friction_and_equilibrium():
    for part in Catalogue().parts("ZJ19"):
        rows = [row for row in numbers("d1") if row["d"] == part.d]
        assert [row["oil_MPa"] for row in rows] == [50, 100, 150, 200, 250]
        for row in rows:
            friction = row["p_shaft_MPa"] * math.pi * part.d * part.number("l") * 0.12 / 1000
            assert row["Ft_kN"] == pytest.approx(friction, rel=0.01)
            assert row["Mt_kNm"] == pytest.approx(row["Ft_kN"] * part.d / 2000, rel=0.01)
            assert 2 < row["oil_MPa"] - row["p_hub_MPa"] * part.D / part.number("dm") < 10
            assert row["S0"] == part.number("S0")
