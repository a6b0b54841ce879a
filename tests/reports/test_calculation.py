"""The calculation's PDF, as the command line writes it. The figures are example C.5's and Table D.1's."""

import pytest

from lockfit.assistant.use_cases.parts.site_parts import save_part
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.site import site_part
from tests.pdf_tools import assert_says, body_text, pdf_text, squeezed
from tests.workshop import FITTER, ORGANISATION

SELECT = "select --shaft 100 --torque 9 --axial 100"
ZJ1 = "design zj1 --shaft 100 --torque 7.8 --hub-od 175 --hub-yield 315 --bolt m12 --grade 8.8"


@pytest.fixture
def printed(cli, tmp_path):
    def run(line, status=0):
        path = tmp_path / "out" / "calculation.pdf"
        ran = cli(*line.split(), "-o", path, "--json")
        assert (ran.status, ran.json["file"]) == (status, str(path))
        return path.read_bytes()

    return run


def test_a_selection_has_inputs_formula_numbers_clause_notes_and_the_other_parts(printed, workspace):
    pdf = printed(f"{SELECT} --hub-yield 355")
    assert_says(pdf, FITTER, "Axial force (kN) 100", "Service factor K 1", "Hub form A", "(2000·M / d)²)")
    assert_says(pdf, "= √(100² + (2000 × 9 / 100)²)", "205.9 kN", "Formula A.3", "The printed term is not a force")
    assert_says(pdf, "Not checked", "Fatigue of shaft and hub", "+6.8 % !", "the makers' lowest service factor")
    assert_says(pdf, "ZJ2-100×145 2 9.6 192 +67.8 %", "No size for a 100 mm shaft.")
    assert ORGANISATION in pdf_text(pdf)


def test_every_candidates_working_is_printed_only_when_asked_for(printed):
    assert squeezed("2 × ZJ2-100×145") not in body_text(printed(SELECT))
    assert_says(printed(f"{SELECT} --working"), "2 × ZJ2-100×145", "17.28 kN·m 9 kN·m +92 %", "was not checked")


def test_a_selection_without_a_result_prints_its_reasons(printed):
    assert_says(printed("select --shaft 100 --torque 900", status=1), "Nothing fits.", "and 900 is needed")


def test_an_entered_rating_is_not_put_down_to_the_standard(printed, workspace):
    typed = {"designation": "ZJ2-100x145", "Mt_kNm": "9.5", "Ft_kN": "190"}
    save_part(workspace, site_part(typed, "Li", "sheet 7", Catalogue()))
    pdf = printed("select --shaft 100 --torque 9 --type ZJ2")
    assert_says(pdf, "9.5 kN·m entered", "entered by Li from sheet 7", "Rests on values that are not read")
    assert body_text(pdf).count("Table3") == 1  # the pressure, which was not entered


def test_example_c5_in_both_languages(printed):
    pdf = printed(f"{ZJ1} --doc-lang both")
    assert_says(pdf, "clamped by 16 × M12 (class 8.8) at 83.5 N·m", "拧紧力矩 83.5 N·m", "On the hub", "135.1 MPa")
    assert_says(pdf, "= 114 + 10 + 12", "Clause C.3.3", "confirm before fitting", "use socket head screws")
    assert "_" not in pdf_text(pdf)


def test_a_hydraulic_design_says_that_its_travel_is_for_the_smallest_hub(printed):
    pdf = printed("design hydraulic ZJ19-200x260 --oil 200 --hub-yield 400")
    assert_says(pdf, "238 kN·m", "Formula D.7", "give the real diameter before fitting")


def test_no_file_is_left_without_a_design_and_a_bad_path_is_named(cli, tmp_path):
    path = tmp_path / "none.pdf"
    assert cli(*ZJ1.replace("7.8", "78").split(), "-o", path).status == 1
    assert not path.exists()
    refused = cli(*ZJ1.split(), "-o", tmp_path)
    assert refused.status == 2 and str(tmp_path) in refused.err


@pytest.mark.parametrize(
    "line", [f"{SELECT} --hub-yield 355", ZJ1, "design hydraulic ZJ19-200x260 --oil 200 --hub-yield 400"]
)
def test_a_calculation_can_be_filed_signed_and_traced_to_its_makers(printed, line):
    pdf = printed(f"{line} --project P<b>17 --drawing 12-345 --doc-lang both")
    assert_says(pdf, "P<b>17", "12-345", "设计/日期", "校对/日期", "审核/日期", "has a safety factor of 1", "(Tsubaki)")
