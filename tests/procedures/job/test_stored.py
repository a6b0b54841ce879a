"""Dataclasses as stored JSON: what is left out, which format a field needs, and what is refused."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.plan import Plan, Settings
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.stored import dump, load, since
from tests.procedures.job.pure_job import ANN, PureJob, plan_of

PLAN = replace(plan_of(), steps=(Acknowledge("clean", "step.clean"),))


def test_a_later_field_is_left_out_at_its_default_and_needs_its_format_otherwise():
    @dataclass(frozen=True)
    class Sample:
        size: int = since(2, 5)
        names: Mapping[str, str] = since(2, {})

    assert (Sample().size, Sample().names, dump(Sample())) == (5, {}, {})
    assert hash(Sample()) == hash(Sample(names={"a": "b"}))
    for stored in ({"size": 6}, {"names": {"a": "b"}}):
        assert dump(load(Sample, stored, 2)) == stored
        with pytest.raises(kinds.MALFORMED):
            load(Sample, stored, 1)


def test_settings_write_format_1s_fields_in_full_and_nothing_else_writes_a_default():
    assert dump(kinds.Answer("clean")) == {"step": "clean"}
    assert dump(Settings()) == {
        "units": 1, "runout": False, "jacking_holes": None, "gap_tolerance_mm": 0.1, "oil_tolerance_percent": 5,
        "duty": "", "materials": "", "drawing_limits": {},
    }  # fmt: skip


def test_a_plan_has_words_only_from_format_2_and_may_have_none():
    assert load(Plan, dump(PLAN), 1) == load(Plan, dump(PLAN), 2) == PLAN
    with pytest.raises(kinds.MALFORMED):
        load(Plan, dump(PLAN) | {"texts": []}, 1)


@pytest.mark.parametrize("index", [-1, 1, True])
def test_a_text_is_one_of_the_plans_own(index):
    with pytest.raises(kinds.MALFORMED):
        load(Plan, dump(PLAN) | {"texts": [["a", "b"]], "cautions": [index]}, 2)


@pytest.mark.parametrize("value", [True, "1", float("inf"), float("nan")])
def test_a_figure_is_a_finite_number(value):
    with pytest.raises(TypeError):
        load(kinds.Measurement, {"value": value, "tool": "", "raw": "", "reading": ""}, 2)


def test_a_job_that_is_all_of_format_1_passes_over_keys_that_format_did_not_know():
    job = PureJob(plan=PLAN)
    first = Entry.make("JOB", None, "start", job.state.head.data | {"colour": "red"}, ANN, job.now)
    second = Entry.make("JOB", first, "answer", {"step": "clean", "colour": "red", "approver": "P2"}, ANN, job.now)
    assert JobState([first, second]).last_action.data == kinds.Answer("clean")


@pytest.mark.parametrize(
    ("kind", "stored", "found"),
    [
        (kinds.Paper, {"date": 5, "by": ""}, "int"),
        (kinds.Problem, {"step": "", "what": "melted"}, "str"),
        (kinds.Measurement, {"value": []}, "list"),
        (Plan, {"cautions": [-1]}, "int"),
    ],
)
def test_a_refusal_names_the_type_that_was_found_and_never_the_value(kind, stored, found):
    with pytest.raises(TypeError, match=f"^{found}$"):
        load(kind, stored, 2)
