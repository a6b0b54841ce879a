import pytest

from lockfit.procedures.quantities.values import Value, read_rows


def test_every_kind_of_cell_is_read_and_notes_are_skipped(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(
        "# Notes, in kN·m\r\nd,screw,Mt_kNm,screws\r\n"
        "220,M12 [lost],31.7 [misprint 37.70],? [absent]\r\n8,,0.5,4\r\n\r\n".encode()
    )
    assert read_rows(path) == [
        {
            "d": Value(220),
            "screw": Value("M12", "inferred", "lost"),
            "Mt_kNm": Value(31.7, "inferred", "misprint", "37.70"),
            "screws": Value(None, "unknown", "absent"),
        },
        {"d": Value(8), "Mt_kNm": Value(0.5), "screws": Value(4)},
    ]


def test_a_short_row_is_an_error_rather_than_values_in_the_wrong_columns(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("d,D,L\n20,47\n", encoding="utf-8")
    with pytest.raises(ValueError, match="shorter"):
        read_rows(path)
