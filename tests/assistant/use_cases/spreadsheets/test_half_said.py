"""What a list says only in passing: a sign after a number, a verdict beside the readings, a unit in one row."""

import pytest

TOOLS = "Tool id,Kind,Range,Unit,Calibrated on,Valid until\n"
DATES = "2026-01-15,2026-07-15"


@pytest.fixture
def batch(workspace, cli):
    options = "--serials U1 --maker W --occasion routine --drawing D --length-tolerance 0.1 --limits L1=46.5..47 --json"
    return cli("batch", "create", "ZJ2-100x145", *options.split()).json["id"]


@pytest.mark.parametrize("typed", ["85-", "85 —", "85%-", "85/", "85 N/A"])
def test_a_stroke_after_a_reading_is_not_dropped(read, batch, typed):
    table = read("measurements", f"Serial,contact\nU1,{typed}", batch=batch)
    assert table.rows == [] and f"“{typed}” is not a number" in table.problems[0].cause.render()


@pytest.mark.parametrize(
    ("heading", "said"), [("Verdict", "hold"), ("结论", "待定"), ("Remarks", "crack found"), ("备注", "需返工")]
)
def test_a_verdict_that_is_no_pass_stops_the_import(reviewed, batch, heading, said):
    [doubt] = reviewed("measurements", f"Serial,contact,{heading}\nU1,90,{said}", batch=batch).open_doubts
    assert doubt.selected == "2=skip" and said in doubt.question.render()


@pytest.mark.parametrize("said", ["OK", "合格", "✓", "Passed"])
def test_a_pass_beside_the_readings_raises_no_question(reviewed, batch, said):
    assert (
        reviewed("measurements", f"Serial,contact,Result\nU1,90,{said}", batch=batch).rows[0].values["contact"] == "90"
    )


def test_another_remark_beside_the_readings_is_only_shown(reviewed, batch):
    review = reviewed("measurements", "Serial,contact,Remarks\nU1,90,measured twice", batch=batch)
    assert review.doubts == [] and review.remarks[2][0].text == "measured twice"


@pytest.mark.parametrize(("note", "asked"), [("Note: U1 fell", 1), ("注：u1摔过", 1), ("Note: U12 fell", 0)])
def test_a_footnote_that_names_a_unit_is_a_doubt_on_its_row(reviewed, batch, note, asked):
    review = reviewed("measurements", f"Readings of U1\nSerial,contact\nU1,90\n{note}", batch=batch)
    assert [doubt.selected for doubt in review.open_doubts] == ["3=skip"] * asked


def test_diameters_under_each_others_headings_reject_no_unit(imported, batch):
    [problem] = imported("measurements", "Serial,D,d\nU1,100.08,144.97", batch=batch).problems
    assert "Check the two headings" in problem.cause.render()


@pytest.mark.parametrize("foreign", ["30-150 ft-lb,", "30-150,ft-lb", "4-20,kgf·m"])
def test_a_bare_number_among_foreign_ones_is_warned_of(imported, foreign):
    rows = f"A,wrench,50-250,,{DATES}\nB,wrench,{foreign},{DATES}\nC,wrench,50-250,N·m,{DATES}"
    [(row, warning)] = imported("tools", TOOLS + rows).warnings()
    assert row == 2 and "Range has no unit" in warning.render()


def test_a_bare_number_among_metric_ones_is_not(imported):
    assert not imported("tools", f"{TOOLS}A,wrench,50-250,,{DATES}\nB,wrench,1-3,kN·m,{DATES}").warnings()
