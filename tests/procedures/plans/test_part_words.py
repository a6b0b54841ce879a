import re

import pytest

from lockfit.procedures.catalogue.describe import marked_fastening, value_lines
from lockfit.procedures.catalogue.series import BUILT_IN_TYPES, CAPT_TYPES
from lockfit.procedures.inspection.grades import FORM_ITEMS
from lockfit.procedures.inspection.wording import marking
from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.wording.steps import figure_value
from lockfit.procedures.messages import area_messages, has_message
from lockfit.procedures.plans import registry
from lockfit.procedures.plans.inspection import sizes_from_drawing
from tests.workshop import CATALOGUE


def all_steps(part):
    settings = Settings(drawing_limits={name: [1, 2] for name in (*sizes_from_drawing(part), *FORM_ITEMS)})
    return [step for procedure in registry().values() for step in procedure.plan(part, settings).steps]


@pytest.mark.parametrize("series", BUILT_IN_TYPES)
def test_steps_name_the_parts_own_fastener_in_one_word_and_cite_only_for_the_standards_parts(series):
    steps = all_steps(CATALOGUE.parts(series)[0])
    texts = (text for step in steps for text in step.with_frozen_words().words.values())
    wrong = r"\bbolts?\b|螺栓" + r"|screw|螺钉" * series.startswith("ZJ17")
    assert [line for text in texts if re.search(wrong, line := text.render("en") + text.render("zh"), re.I)] == []
    assert any(step.clause for step in steps) == (series not in CAPT_TYPES)


def test_each_word_for_a_nut_replaces_one_that_exists():
    assert [key for key in area_messages("nut") if not has_message(key)] == []


def test_a_thread_is_shown_with_a_times_sign_and_stored_without():
    part = CATALOGUE.find("ZJ17A-15x25")
    figures = [figure_value(figure) for step in all_steps(part) for figure in step.figures]
    shown = [part.fastening(), marked_fastening(part), *(line.shown for line in value_lines([part])), *figures]
    assert {text for text in shown if text.startswith("M20")} == {"M20×1"}
    assert part.to_json()["values"]["nut"]["value"] == "M20x1"


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_a_marking_can_be_typed_as_a_designation(lang):
    part = CATALOGUE.find("ZJ9A-120x165")
    assert marking(part).render("zh") == "胀紧套 ZJ9A-120×165 GB/T 28701—2012"
    assert CATALOGUE.find(marking(part).render(lang)) == part
