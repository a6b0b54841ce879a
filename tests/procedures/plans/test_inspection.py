import json
import re

import pytest

from lockfit.procedures.catalogue.series import CAPT_TYPES, STANDARD_TYPES
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.grades import DUTIES, materials, roughness_limits
from lockfit.procedures.job.plan import Plan, Settings
from lockfit.procedures.job.steps import fields_of
from lockfit.procedures.job.stored import dump, load
from lockfit.procedures.job.wording.steps import step_requirements
from lockfit.procedures.plans.inspection import FORM_ITEMS, PROCEDURE, lengths
from tests.workshop import CATALOGUE


def plan_of(part, duty="general"):
    return PROCEDURE.plan(
        part, Settings(duty=duty, drawing_limits={name: [1, 2] for name in ("d", "D", *lengths(part), *FORM_ITEMS)})
    )


def first(series):
    return CATALOGUE.parts(series)[0]


@pytest.mark.parametrize(
    ("d", "limits"),
    [(120, [1.6, 0.8, 0.8]), (125, [2.5, 1.25, 1.25]), (500, [2.5, 1.25, 1.25]), (530, [3.2, 1.6, 1.6])],
)
def test_table_26_bands_include_their_upper_end(d, limits):
    assert list(roughness_limits(d).values()) == [*limits, 6.3]


@pytest.mark.parametrize(
    ("series", "duty", "grades", "status"),
    [
        ("ZJ1", "precision", "42CrMo 60Si2Mn", "read"),
        ("ZJ3", "heavy", "42CrMo 65Mn", "read"),
        ("ZJ8", "general", "45 40Cr", "read"),
        ("ZJ8", "precision", "42CrMo", "inferred"),
        ("ZJ15B", "general", "40Cr 65Mn", "inferred"),
        ("ZJ19", "general", "40Cr", "read"),
    ],
)
def test_table_25(series, duty, grades, status):
    assert materials(first(series), duty)[:2] == (grades, status)


@pytest.mark.parametrize("series", STANDARD_TYPES)
def test_every_type_has_a_plan_that_covers_its_dimensions_and_can_be_worded_and_stored(series):
    part = first(series)
    for plan in (plan_of(part, duty) for duty in DUTIES):
        plan = plan.with_frozen_words()
        assert load(Plan, json.loads(json.dumps(dump(plan))), 2) == plan
        for step in plan.steps:
            texts = [*step.words.values(), *(field.label for field in fields_of(step)), *step_requirements(step)]
            assert all(isinstance(text, str) or text.render("zh") for text in texts)
    dimensions = {key for key in part.values if "_" not in key or key == "oil_port"} - {"S", "S0", "S1"}
    assert set(plan.uses) == dimensions
    assert ("screw_class" in [step.id for step in plan.steps]) == (series not in ("ZJ1", "ZJ17A", "ZJ17B"))


def test_an_inferred_value_is_confirmed_before_any_reading():
    assert [step.id for step in plan_of(CATALOGUE.find("ZJ7-120x165")).steps[:3]] == ["label", "confirm_values", "bore"]


def test_there_is_no_plan_without_the_drawings_limits():
    with pytest.raises(LockfitError, match="Enter it from the drawing"):
        PROCEDURE.plan(first("ZJ2"), Settings())


@pytest.mark.parametrize("series", CAPT_TYPES)
def test_a_makers_part_is_inspected_by_its_drawing_and_by_no_clause(series):
    plan = plan_of(first(series)).with_frozen_words()
    fields = [field for step in plan.steps for field in fields_of(step)]
    assert {field.basis for field in fields} == {"drawing"} and {"d", "D", "L"} <= {field.name for field in fields}
    assert {"D1", "D2", "D3", "LS"} & set(plan.part.values) <= {field.name for field in fields}
    words = " ".join(text.render() for step in plan.steps for text in step.words.values())
    assert not any(step.clause for step in plan.steps) and not re.search("standard|clause|GB/T|Table", words)
