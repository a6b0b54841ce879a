"""What a step asks for, in words. 100 h8 is 0 to −54 µm (ISO 286), and 125 N·m is 92.2 lbf·ft."""

from dataclasses import replace

import pytest

from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.steps import Acknowledge, Choose, Field, Figure, Measure, Option, is_vital
from lockfit.procedures.job.wording.steps import (
    doubtful_readings,
    field_limits,
    figure_value,
    limit_figures,
    step_basis,
    step_requirements,
    step_title,
)
from lockfit.procedures.messages import Frozen
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.values import Value
from tests.procedures.job.pure_job import NUT, ZJ19, plan_of, words
from tests.workshop import CATALOGUE

CLEAN = Acknowledge("clean", "step.clean")
RADIAL = Field("radial_runout", "mm", high=0.002, high_per="radius")


def test_a_title_names_its_assembly_or_end():
    steps = (CLEAN, replace(CLEAN, unit=2), replace(CLEAN, unit=2, end="drive"))
    assert words(map(step_title, steps)) == ["Clean the seats", "Unit 2: Clean the seats", "Drive end: Clean the seats"]


@pytest.mark.parametrize(
    ("origin", "alone", "with_clause"),
    [
        ({}, "", "B.1"),
        ({"practice": True}, "makers' practice", "B.1 + makers' practice"),
        ({"by_method": True}, "method", "B.1 + method"),
    ],
)
def test_a_step_says_who_asks_for_it(origin, alone, with_clause):
    assert words(step_basis(replace(CLEAN, clause=clause, **origin)) for clause in ("", "B.1")) == [alone, with_clause]


@pytest.mark.parametrize(
    ("name", "value", "unit", "shown"),
    [
        ("part.name.oil_MPa", 150, "MPa", "150 MPa (1500 bar)"),
        ("part.name.p_hub_MPa", 135, "MPa", "135 MPa"),
        ("part.name.Ma_Nm", 125, "N·m", "125 N·m (92.2 lbf·ft)"),
        ("part.name.p_hub_MPa", None, "MPa", "? MPa"),
        ("part.name.screws", None, "", "?"),
        ("part.name.nut", "M20x1", "", "M20×1"),
    ],
)
def test_a_figure(name, value, unit, shown):
    assert figure_value(Figure(name, Value(value), unit), "lbf·ft") == shown


@pytest.mark.parametrize(
    ("field", "limits"),
    [
        (Field("a", "mm"), ""),
        (Field("a", "mm", 3.9), "≥ 3.9 mm"),
        (Field("a", "mm", high=0.05), "≤ 0.05 mm"),
        (Field("a", "%", 85, 100), "85 – 100 %"),
        (Field("a", "mm", 1.75, 2), "1.75 – 2.00 mm"),
        (Field("a", "mm", 99.95, 100, fit="h8"), "99.950 – 100.000 mm (h8)"),
        (Field("a", "mm", 1, 2, basis="drawing"), "1 – 2 mm (drawing)"),
        (Field("a", "mm", 1, 3, 2), "target 2 mm; 1 – 3 mm"),
        (
            Field("a", "MPa", 95, 105, 100, basis="site"),
            "target 100 MPa (1000 bar); 95 – 105 MPa (tolerance: site setting)",
        ),
        (RADIAL, "≤ 0.002 × Radius R at the dial"),
    ],
)
def test_limits(field, limits):
    assert words([field_limits(field)]) == [limits]


def test_a_limit_that_rests_on_another_reading_is_worked_out_once_that_is_there():
    assert field_limits(RADIAL, {"radius": "150"}) == "≤ 0.3 mm"
    assert limit_figures(RADIAL, {"radius": "150"}) == ("", "0.3")
    assert [RADIAL.accepts({"radius": "150", "radial_runout": reading}) for reading in ("0.3", "0.301")] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("plan", "step", "asked"),
    [
        ({}, "match", []),
        ({}, "shaft", ["99.946 – 100.000 mm (h8)"]),
        ({}, "roughness", ["Roughness Ra, at most: 3.2 µm"]),
        ({}, "measured_ra", ["Ra of the shaft: ≤ 3.2 µm", "Ra of the bore: ≤ 3.2 µm"]),
        ({}, "pass_full", ["125 N·m (92.2 lbf·ft), crosswise"]),
        ({"procedure": "removal"}, "loosen", ["crosswise"]),
        ({"procedure": "check"}, "slip_distance", []),
        ({"designation": ZJ19}, "confirm_values", []),
        ({"designation": ZJ19}, "drain", ["30 min"]),
    ],
)
def test_what_a_step_asks_for(plan, step, asked):
    assert words(step_requirements(plan_of(**plan).step(step), None, "lbf·ft")) == asked


def test_requirements_use_the_readings_so_far_and_the_sites_second_unit():
    assert step_requirements(Measure("a", "", fields=(RADIAL,)), {"radius": "50"}) == ["≤ 0.1 mm"]
    torque = replace(CLEAN, figures=(Figure("field.form", Value(125), "N·m"),))
    assert words(step_requirements(torque, None, "lbf·ft")) == ["Assembly form: 125 N·m (92.2 lbf·ft)"]


def test_a_reading_that_passes_but_is_far_too_large_is_doubted():
    step = Measure("gap_x", "", fields=(Field("gap_x", "mm", 5.9, 99, doubt_above=12), Field("radius", "mm")))
    doubted = {gap: words(doubtful_readings(step, {"gap_x": gap, "radius": "500"})) for gap in ("12", "25", "100")}
    assert doubted["12"] == doubted["100"] == [] and doubted["25"][0].startswith("Gap X: 25 mm is far more")


def test_a_reading_may_be_negative_only_where_a_limit_is():
    fields = (Field("a", "°C", -0.5), Field("a", "°C", high=-5), Field("a", "mm", 0, 1), Field("a", "mm"))
    assert [field.signed for field in fields] == [True, True, False, False]


def test_a_second_direction_repeats_no_limit_unless_it_stands_alone():
    first, second = Field("shaft", "mm", high=1), Field("shaft_2", "mm", high=2, optional=True)
    assert [step_requirements(Measure("a", "", fields=fields)) for fields in ((first, second), (second,))] == [
        ["≤ 1 mm"],
        ["≤ 2 mm"],
    ]


def test_a_nut_is_tightened_in_words_of_its_own():
    plan = make_plan("installation", CATALOGUE.find(NUT), Settings())
    assert words(plan.step("pass_half").say(name) for name in ("title", "body")) == [
        "Pass 2, at 1/2 M_a",
        "Tighten the round nut to this torque.",
    ]
    assert replace(plan.step("pass_half"), words={"body": Frozen("Old", "旧")}).say("body").render() == "Old"
    assert plan.step("check_nut").say("body").key == "step.check_nut.body"


def test_a_job_keeps_every_word_of_a_step():
    plan = plan_of()
    assert set(plan.step("check_pass").words) == {"title", "body", "question", "again", "enough"}
    assert plan.step("shaft").fields[0].words.render() == "Shaft diameter"
    assert plan_of(ZJ19).step("pump").say("again").render().startswith("Not yet, and still below p_m")


@pytest.mark.parametrize(("verdict", "vital"), [("stuck", True), ("cut_out", True), ("out", False)])
def test_an_answer_that_decides_the_outcome_has_to_be_given(verdict, vital):
    assert is_vital(Choose("a", "", options=(Option("b", verdict),))) == vital
