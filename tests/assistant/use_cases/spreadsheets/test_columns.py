"""Columns that are not recognised: the questions about them, and the user's word."""

import pytest

from lockfit.assistant.spreadsheet_files.sheet import Ambiguous
from lockfit.procedures.errors import LockfitError
from tests.workbook_tools import merged, workbook


def tools(heading, cell):
    return f"id,kind,range,calibrated,{heading}\nA,wrench,40-200,2026-01-15,{cell}"


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("Recheck", "2026-07-15", "expires", "2026-07-15"),
        ("Good thru", "15 July 2026", "expires", "2026-07-15"),
        ("复校日", "2026年7月15日", "expires", "2026-07-15"),
        ("Calibration (next)", "2026-07-15", "expires", "2026-07-15"),
        ("Check every", "6 months", "interval", "6 months"),
    ],
)
def test_an_unread_expiry_is_asked_about_and_selected(reviewed, heading, cell, key, value):
    [doubt] = reviewed("tools", tools(heading, cell)).open_doubts
    assert list(doubt.choices) == [doubt.selected, "5=ignore"] and f"row 2 has “{cell}”" in doubt.question.render()
    mapped, ignored = (reviewed("tools", tools(heading, cell), said).rows[0].values for said in doubt.choices)
    assert mapped[key] == value and key not in ignored


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Condition", "B"),
        ("Scrapped", "yes"),
        ("Recal", "Sep 2026"),
        ("ft-lb?", "yes"),
        ("Scale", "furlongs"),
        ("Valid until,Recal by", "2027-01-15,2026-07-15"),
    ],
)
def test_other_columns_that_may_matter(reviewed, heading, cell):
    assert len(reviewed("tools", tools(heading, cell)).open_doubts) == 1


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Keeper", "T. Ng"), ("Store", "Repair bay"), ("Condition", "ok"), ("Bought", "2019-04-01")],
)
def test_a_harmless_column_raises_no_question(reviewed, heading, cell):
    assert reviewed("tools", tools(heading, cell)).doubts == []


def test_any_column_is_mapped_by_heading_or_number_with_its_unit(read):
    content = "Werkzeuge\nNr;Art;Bereich (ft-lb);Bis;Geprüft;Max\nA;wrench;10;100;2026-01-15;7"
    said = "nr=id", "2=Kind", "Bereich (ft-lb)=low", "Bis=Range to (kgf·m)", "Geprüft=校准日期"
    table = read("tools", content, *said)
    expected = {"id": "A", "kind": "wrench", "low": "13.5582", "high": "980.665", "calibrated": "2026-01-15"}
    assert table.rows[0].values == expected
    assert list(table.layout.found) == list(expected)


def test_the_last_word_counts(read):
    assert read("joints", "A,B\nx,y", "1=machine", "2=machine", "1=machine").rows[0].values == {"machine": "x"}


def test_a_missing_column_and_one_that_is_there_twice_are_asked_for(read):
    with pytest.raises(Ambiguous, match="no row of headings") as asked:
        read("joints", "Anlage,Stelle\nF1,DE")
    assert list(asked.value.choices) == ["Anlage=machine", "Stelle=machine"]
    with pytest.raises(Ambiguous, match="both mean Machine") as asked:
        read("joints", "Machine,Asset\nFan,1042")
    machines = [read("joints", "Machine,Asset\nFan,1042", said).rows[0].values for said in asked.value.choices]
    assert machines == [{"machine": "Fan"}, {"machine": "1042"}]


@pytest.mark.parametrize(
    ("said", "refusal"), [("Due", "then ="), ("Nope=expires", "no column “Nope”"), ("kind=colour", "Choose from: id")]
)
def test_a_mistaken_word_is_refused(read, said, refusal):
    with pytest.raises(LockfitError, match=refusal):
        read("tools", tools("x", ""), said)


def test_a_name_may_run_over_two_rows(read):
    rows = ["Tool", "Calibration"], [None, "Date", "Due"], ["A", "2026-01-15", "2026-07-15"]
    [row] = read("tools", workbook(*rows, edit=merged("B1:C1"))).rows
    assert row.values == {"id": "A", "calibrated": "2026-01-15", "expires": "2026-07-15"}


def test_a_serial_number_names_a_tool_only_for_want_of_another(read):
    assert read("tools", "计量编号,检定(校准)日期\nJL-1,20260115").rows[0].values["id"] == "JL-1"
    assert read("tools", "出厂编号,管理编号,检定日期\n88,NB-1,20260115").rows[0].values["id"] == "NB-1"


@pytest.mark.parametrize("make", [lambda *rows: "\n".join(map(",".join, rows)), workbook], ids=["csv", "xlsx"])
def test_columns_past_the_limit_are_said_to_be_dropped(read, make):
    table = read("serials", make(["Serial", *[""] * 199, "More"], ["A1", *[""] * 199, "x"]))
    assert [note.render() for note in table.notes] == ["Columns past the first 200 were not read."]


def test_the_command_offers_the_option_and_takes_it(cli, workspace, tmp_path):
    (path := tmp_path / "tools.csv").write_text(tools("Good thru", "2026-07-15"), encoding="utf-8")
    assert '--column "5=expires"' in cli("table", "import", "tools", path, "--apply").err
    assert "Valid until: 2026-07-15" in cli("table", "import", "tools", path, "--column", "Good thru=expires").out
