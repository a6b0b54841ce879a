"""Inspection by what a drawing asks: of a maker's part, or of a standard part besides the standard."""

from dataclasses import replace

from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.requirement import Requirement
from lockfit.procedures.job.steps import Option
from lockfit.procedures.job.wording.steps import step_requirements, step_title
from lockfit.procedures.plans import make_plan
from lockfit.procedures.plans.inspection import FORM_ITEMS, lengths, sizes_from_drawing
from lockfit.procedures.quantities.values import Value
from tests.procedures.job.pure_job import words
from tests.workshop import CATALOGUE

MAKERS, ZJ2 = CATALOGUE.find("CL60x90B"), CATALOGUE.find("ZJ2-100x145")
FORM = {name: [0, 0.01] for name in FORM_ITEMS}


def inspected(part, limits=(), **settings):
    limits = {name: [1, 2] for name in sizes_from_drawing(part)} | dict(limits)
    return make_plan("inspection", part, Settings(drawing_limits=limits, **settings)).with_frozen_words()


def test_a_makers_part_is_asked_only_what_its_drawing_was_said_to_ask():
    bare = replace(MAKERS, values={key: MAKERS.values[key] for key in ("d", "D")})
    assert [step.id for step in inspected(bare).steps] == ["label", "bore", "outside"]
    plan = inspected(MAKERS, {"cylindricity": [0, 0.02]}, materials="45")
    assert [step.id for step in plan.steps] == ["label", "bore", "outside", "lengths", "form", "material", "fasteners"]
    assert {(step.clause, step.practice) for step in plan.steps} == {("", False)}
    assert words(field.label for field in plan.step("form").fields) == ["Cone cylindricity"]


def test_the_standard_gives_d_and_capital_d_their_limits_and_the_drawing_the_rest():
    assert sizes_from_drawing(ZJ2) == lengths(ZJ2) == ("l", "L", "L1")
    assert words(field.label for field in inspected(ZJ2, FORM).step("lengths").fields)[0] == "Dimension l"
    assert "D3" in words(f.label for f in inspected(MAKERS.with_values({"D3": Value(9)})).step("lengths").fields)[-1]


def test_a_limit_of_form_is_the_drawings_only_where_it_is_not_the_grades():
    """Cylindricity of grade 7 is 10 µm at 100 mm."""
    assert [field.basis for field in inspected(ZJ2, FORM).step("form").fields] == ["", "drawing", "drawing"]
    assert inspected(ZJ2, FORM | {"cylindricity": [0, 0.02]}).step("form").clause == ""


def test_a_makers_materials_are_offered_as_they_were_typed():
    step = inspected(MAKERS, materials="C45 E, X_5").step("material")
    assert step.options == (Option("C45 E"), Option("X_5"), Option("other", "out"))
    assert step.say("X_5").to_json() == ["X_5", "X_5", "verbatim"]
    assert words(step_requirements(step)) == ["Allowed (drawing): C45 E, X_5"]
    standard = inspected(ZJ2, FORM, materials="45").step("material")
    assert step.figures[0].value[1:3] == standard.figures[0].value[1:3] == ("read", "job_setting")


def test_a_further_requirement_is_measured_if_it_has_a_limit_and_else_met_or_not():
    asked = (
        Requirement("Ring hardness", 28, 32, "HRC"),
        Requirement("No cracks"),
        Requirement("Coat", high=9, unit="µm"),
    )
    hardness, cracks, coat = inspected(ZJ2, FORM, requirements=asked).steps[-3:]
    assert (hardness.id, hardness.fields[0].name, cracks.id) == (*["further_ring_hardness"] * 2, "further_no_cracks")
    assert words([step_title(hardness), hardness.fields[0].label, step_title(cracks)]) == [
        *["Ring hardness"] * 2,
        "No cracks",
    ]
    assert words([*step_requirements(hardness), *step_requirements(coat)]) == [
        "28 – 32 HRC (drawing)",
        "≤ 9 µm (drawing)",
    ]
    assert cracks.options == (Option("good"), Option("bad", "out"))
