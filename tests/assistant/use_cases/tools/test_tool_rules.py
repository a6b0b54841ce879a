"""Whether a tool may be used: its dates, its range, its multiplier, and how finely it can be set."""

from dataclasses import replace
from datetime import date

import pytest

from lockfit.assistant.use_cases.jobs.job_tools import (
    SECOND_FITTER,
    SECOND_WRENCH,
    frozen_tools,
    second_fitter_named,
    with_tools,
)
from lockfit.assistant.use_cases.tools.named_tools import named_tools, require_still_usable, tool_warnings
from lockfit.assistant.use_cases.tools.register import Tool, get_tool, parse_tool, save_tool
from lockfit.procedures.job.entry_kinds import Partner
from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.tools import JobTool, SingleTool
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.tools.dial import Dial
from tests.crew import colleague
from tests.refusals import error_of, refusal
from tests.workshop import CATALOGUE, FITTER

TODAY = date(2026, 3, 2)  # as on the workspace's clock
WRENCH = Tool("TW-1", "wrench", 40, 200, "2026-01-15", "2027-01-15")
MULTIPLIER = Tool("MX-5", "wrench", 100, 2700, "2026-01-15", "2027-01-15", dial=Dial(ratio=5))
GAUGE = Tool("M-7", "gauge", 75, 100, "2026-01-15", "2027-01-15")
PLAN = make_plan("installation", CATALOGUE.find("ZJ2-100x145"), Settings())
"""Passes at 41.7, 62.5 and twice 125 N·m; a shaft of 100 mm and a bore of 145."""
WRENCH_FIELD = Text("tool.kinds.wrench")


def typed(**changes):
    return {"id": "TW-1", "kind": "wrench", "low": "40", "high": "200", "calibrated": "2026-01-15", **changes}


def registered(workspace, *tools):
    for tool in tools:
        save_tool(workspace, tool)
    return workspace


def wrenches_given(*tools):
    return [step.wrench for step in with_tools(PLAN, list(tools), TODAY).torque_passes]


def test_a_range_includes_its_ends_and_an_unknown_one_everything():
    assert [WRENCH.covers(torque) for torque in (39.9, 40, 200, 200.1)] == [False, True, True, False]
    assert Tool("TW-9").covers(0.1) and Tool("TW-9").covers(1e6)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"expires": "2026-03-01"}, "expired"),
        ({"expires": "2026-03-02"}, "expiring"),
        ({"expires": "2026-03-31"}, "expiring"),
        ({"expires": "2026-04-01"}, "valid"),
        ({"expires": ""}, "valid"),
        ({"retired": True}, "retired"),
        ({"retired": True, "expires": "2026-03-01"}, "retired"),
    ],
)
def test_a_tool_may_be_used_to_the_end_of_its_last_day_unless_it_is_retired(changes, status):
    tool = replace(WRENCH, **changes)
    assert tool.status_on(TODAY) == status
    if status in ("valid", "expiring"):
        assert wrenches_given(tool) == ["TW-1"] * 4
    else:
        error = error_of(wrenches_given, tool)
        words = "TW-1 has been taken out of use" if status == "retired" else "of TW-1 ran out on 2026-03-01"
        assert words in str(error) and error.text.params["field"] == WRENCH_FIELD


@pytest.mark.parametrize(
    ("changes", "expires"),
    [
        ({}, "2027-01-15"),
        ({"calibrated": "2025-12-31", "expires": " "}, "2026-12-31"),
        ({"calibrated": "2024-02-29"}, "2025-02-28"),
        ({"expires": "2026-01-15"}, "2026-01-15"),
    ],
)
def test_a_calibration_lasts_a_year_unless_its_end_is_given(changes, expires):
    calibrated = typed(**changes)["calibrated"]
    assert parse_tool(typed(**changes)) == replace(WRENCH, calibrated=calibrated, expires=expires)


@pytest.mark.parametrize(
    ("changes", "kind", "sort", "low", "high"),
    [
        ({"scale": "kgf·m", "low": "2", "high": "10 kgf·m"}, "wrench", "wrench", 19.6133, 98.0665),
        ({"scale": "kgf·m", "low": "20 Nm", "high": "100 ft-lb"}, "wrench", "wrench", 20, 135.582),
        ({"kind": "multiplier", "ratio": "5", "high": "100000"}, "wrench", "multiplier", 40, 100_000),
        (
            {"kind": "hydraulic", "scale": "kgf·m", "pressure_scale": "bar", "table": "10=10 50=50 100=100"},
            *("wrench", "hydraulic", 98.0665, 980.665),
        ),
        ({"kind": "gauge", "low": "0", "high": "1 in"}, "gauge", "gauge", 0, 25.4),
        ({"kind": "pressure", "low": "0", "high": "2500 bar"}, "pressure", "pressure", 0, 250),
    ],
)
def test_a_range_is_kept_in_the_standards_units(changes, kind, sort, low, high):
    tool = parse_tool(typed(**changes))
    assert (tool.kind, tool.sort, tool.low, tool.high) == (kind, sort, low, high)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (typed(id=" "), "Tool id is required."),
        (typed(kind="hammer"), "Kind must be one of: wrench, gauge, pressure, multiplier, hydraulic."),
        (typed(low="-1"), "Range from: give a value from 0 to 100000, not -1."),
        (typed(high="39"), "Range to: give a value from 40 to 100000, not 39."),
        (typed(high="much"), "Range to: “much” is not a number."),
        ({"id": "TW-1", "kind": "wrench"}, "Range from: enter"),
        (typed(calibrated="soon"), "Calibrated on: "),
        (typed(expires="never"), "Valid until: "),
        (typed(expires="2026-01-14"), "The calibration cannot expire before it was made."),
    ],
)
def test_a_tool_that_makes_no_sense_is_refused(given, words):
    assert str(error_of(parse_tool, given)).startswith(words)


def test_a_tool_is_stored_with_a_dial_only_if_it_has_one():
    plain = {"id": "TW-1", "kind": "wrench", "low": 40, "high": 200, "retired": False}
    plain |= {"calibrated": "2026-01-15", "expires": "2027-01-15"}
    for tool, stored in ((WRENCH, plain), (replace(WRENCH, dial=Dial(ratio=5)), plain | {"dial": {"ratio": 5}})):
        assert (tool.to_stored(), Tool.from_stored(stored)) == (stored, tool)


def test_a_stored_tool_cannot_be_a_pair():
    with pytest.raises(TypeError):
        Tool.from_stored(WRENCH.to_stored() | {"parts": []})


def test_a_calibration_may_be_of_today_but_not_of_tomorrow(workspace):
    save_tool(workspace, today := replace(WRENCH, calibrated="2026-03-02"))
    error = error_of(save_tool, workspace, replace(WRENCH, calibrated="2026-03-03"))
    assert str(error) == "TW-1: the calibration date, 2026-03-03, has not come yet."
    assert get_tool(workspace, "TW-1") == today


@pytest.mark.parametrize("ids", [("TW-1", "TW–1"), ("TW–1", "TW-1")])
@pytest.mark.parametrize(
    "counts",
    [
        {"retired": True, "calibrated": "2025-01-15"},
        {"calibrated": "2026-02-01", "expires": "2027-02-01"},
        {"expires": "2026-07-15"},
    ],
    ids=["a retirement", "the later calibration", "the earlier expiry"],
)
def test_which_of_two_records_of_one_tool_counts(workspace, ids, counts):
    records = replace(WRENCH, id=ids[0]), replace(WRENCH, id=ids[1], **counts)
    for record in records:
        workspace.put("tool", record.id.lower(), record.to_stored())
    assert get_tool(workspace, "TW-1") == records[1]


@pytest.mark.parametrize(
    ("own", "together"),
    [((100, 2700), (200, 1000)), ((300, 800), (300, 800)), ((0, 800), (200, 800)), ((300, 2700), (300, 1000))],
)
def test_a_wrench_with_a_multiplier_reaches_only_what_both_can(workspace, own, together):
    """Five times the wrench's range is 200 to 1000 N·m."""
    registered(workspace, WRENCH, replace(MULTIPLIER, low=own[0], high=own[1]))
    (pair,) = named_tools(workspace, ["TW-1 + MX-5"], "wrench")
    assert (pair.low, pair.high) == together


@pytest.mark.parametrize("highs", [(0, 2700), (200, 0)])
def test_a_pair_has_no_range_if_either_tool_has_none(workspace, highs):
    registered(workspace, replace(WRENCH, low=0, high=highs[0]), replace(MULTIPLIER, low=0, high=highs[1]))
    (pair,) = named_tools(workspace, ["TW-1 + MX-5"], "wrench")
    assert (pair.low, pair.high) == (0, 0)


@pytest.mark.parametrize("older", [0, 1])
@pytest.mark.parametrize("named", ["TW-1 + MX-5", "mx-5＋tw-1"])
def test_a_pair_has_the_wrenchs_scale_and_the_older_calibration(workspace, older, named):
    parts = [replace(WRENCH, dial=Dial("lbf·ft", 2)), MULTIPLIER]
    parts[older] = replace(parts[older], calibrated="2025-03-01", expires="2026-03-01")
    (pair,) = named_tools(registered(workspace, *parts), [named], "wrench")
    facts = ("TW-1 + MX-5", "wrench", 200, 1000, "2025-03-01", "2026-03-01", False, Dial("lbf·ft", 2, 5))
    assert pair == Tool(*facts, tuple(parts))
    assert f"of {parts[older].id} ran out" in str(error_of(pair.require_usable_on, TODAY))
    singles = (SingleTool(t.id, "wrench", t.low, t.high, t.calibrated, t.expires, False, t.dial) for t in parts)
    assert frozen_tools([pair]) == (JobTool(*facts, tuple(singles)),)


@pytest.mark.parametrize(
    "named", ["TW-1+MX-9", "TW-1+big", "TW-8+MX-9", "red + big", "M-7 + MX-5", "TW-1 + M-7", "TW-1 + MX-5 + TW-2"]
)
def test_anything_else_with_a_plus_is_not_taken_for_one_unknown_wrench(workspace, named):
    registered(workspace, WRENCH, replace(WRENCH, id="TW-2"), MULTIPLIER, GAUGE)
    assert str(error_of(named_tools, workspace, [named], "wrench")).startswith(f"“{named}” must name one torque wrench")


def test_a_tool_is_named_once_as_its_own_kind_and_need_not_be_registered(workspace):
    registered(workspace, WRENCH, MULTIPLIER, GAUGE, pressure := replace(GAUGE, id="P-1", kind="pressure"))
    assert named_tools(workspace, ["tw-1", "", "TW-1", "Pro+"], "wrench") == [WRENCH, Tool("Pro+", "wrench")]
    assert named_tools(workspace, ["M-7", "P-1", "A + B"], "gauge") == [GAUGE, pressure, Tool("A + B", "gauge")]
    for named, kind, words in [
        ("M-7", "wrench", "M-7 is registered, but not as: Torque wrench."),
        ("TW-1", "gauge", "TW-1 is registered, but not as: Gauge."),
        ("MX-5", "wrench", "MX-5 is a multiplier."),
        ("x" * 1000, "gauge", "Gauge"),
    ]:
        assert str(error_of(named_tools, workspace, [named], kind)).startswith(words)


@pytest.mark.parametrize(
    ("named", "kind", "words"),
    [
        ("TW-1+TW-2", "wrench", "“TW-1+TW-2” names more than one wrench."),
        ("AB-8 AB-90", "wrench", "“AB-8 AB-90” names more than one wrench."),
        ("M-7 M-9/B-2", "gauge", "“M-7 M-9/B-2” names more than one gauge."),
        ("TW1", "wrench", "“TW1” is not in the tool register, but is very like TW-1."),
        ("TW1 + MX-5", "wrench", "“TW1” is not in the tool register, but is very like TW-1."),
        ("M7", "gauge", "“M7” is not in the tool register, but is very like M-7."),
    ],
)
def test_a_doubtful_id_is_refused_at_its_own_field(workspace, named, kind, words):
    registered(workspace, WRENCH, replace(WRENCH, id="TW-2"), MULTIPLIER, GAUGE)
    error = error_of(named_tools, workspace, [named], kind)
    assert str(error).startswith(words) and error.text.params["field"] == Text(f"tool.kinds.{kind}")


def test_a_registered_gauge_with_a_comma_in_its_id_is_no_list(workspace):
    registered(workspace, gauge := replace(GAUGE, id="Micrometer, large"))
    assert named_tools(workspace, ["Micrometer, large"], "gauge") == [gauge]


def test_an_unregistered_tool_is_warned_of_only_where_a_register_is_kept(workspace):
    tools = [WRENCH, Tool("TW-9")]
    assert tool_warnings(workspace, tools, "real") == []
    assert tool_warnings(registered(workspace, WRENCH), tools, "real") == [Text("tool.not_registered", id="TW-9")]


def test_the_tools_of_an_open_job_are_held_against_the_register_as_it_is_now(workspace):
    require_still_usable(registered(workspace, WRENCH), ["TW-9", "TW-1"], date(2027, 1, 15))
    assert refusal(require_still_usable, workspace, ["TW-9", "TW-1"], date(2027, 1, 16)) == "tool.out_of_date"


def test_the_first_wrench_makes_the_full_passes_and_a_second_what_it_can_of_the_low_ones():
    assert wrenches_given(GAUGE, WRENCH, Tool("TW-2", low=10, high=50)) == ["TW-2", "TW-1", "TW-1", "TW-1"]
    assert wrenches_given(Tool("TW-1"), Tool("TW-2")) == ["TW-2", "TW-2", "TW-1", "TW-1"]


@pytest.mark.parametrize(
    ("tools", "words"),
    [
        ([GAUGE], "Torque wrench is required."),
        (
            [replace(WRENCH, low=0, high=124.994), replace(WRENCH, id="TW-2")],
            "A pass at 125 N·m is outside the range of TW-1 (0–124.99 N·m). ",
        ),
        (
            [replace(WRENCH, low=60), replace(WRENCH, id="TW-2", low=42)],
            "A pass at 41.7 N·m is outside the range of TW-2 (42–200 N·m), TW-1 (60–200 N·m). ",
        ),
        (
            [replace(WRENCH, dial=Dial(graduation=130.1)), Tool("TW-2")],
            "TW-1 cannot be set near enough to 125 N·m: its nearest mark, 130.1 N·m, gives 130.1 N·m.",
        ),
        ([replace(WRENCH, dial=Dial(graduation=119.9)), Tool("TW-2")], "TW-1 cannot be set near enough to 125 N·m"),
        ([WRENCH, Tool("TW-2", high=50, dial=Dial(graduation=50.1))], "TW-2 cannot be set near enough to 41.7 N·m"),
    ],
)
def test_a_pass_for_which_no_wrench_is_fit_is_refused(tools, words):
    error = error_of(wrenches_given, *tools)
    assert str(error).startswith(words) and error.text.params["field"] == WRENCH_FIELD


def test_a_mark_may_miss_the_full_torque_by_4_per_cent_and_a_lower_one_by_20():
    coarse = replace(WRENCH, dial=Dial(graduation=130)), Tool("TW-2", dial=Dial(graduation=50))
    assert wrenches_given(*coarse) == ["TW-2", "TW-2", "TW-1", "TW-1"]


def test_a_gauge_must_reach_one_of_the_jobs_sizes():
    for fit in (GAUGE, replace(GAUGE, low=125, high=145), replace(GAUGE, kind="pressure", high=80)):
        assert wrenches_given(WRENCH, fit) == ["TW-1"] * 4
    error = error_of(wrenches_given, WRENCH, replace(GAUGE, high=99))
    assert str(error).startswith("Gauge M-7 (75–99 mm) cannot measure")
    assert set(error.text.params["sizes"]) == {100, 145.063}  # the upper limits of h8 and H8


def second_fitter(workspace, name, wrench, screws=14, in_use=("TW-1",)):
    plan = make_plan("installation", PLAN.part.with_values({"screws": Value(screws)}), Settings())
    return second_fitter_named(workspace, plan, name, wrench, in_use, TODAY)


def test_a_second_fitter_is_named_as_the_register_has_them_and_needs_to_reach_only_the_full_torque(workspace):
    person, _ = colleague(workspace, "Omar Diaz", "technician")
    high = replace(WRENCH, id="TW-2", low=100)
    registered(workspace, WRENCH, high)
    assert second_fitter(workspace, "omar  diaz", "tw-2") == Partner("Omar Diaz", *frozen_tools([high]), person.id)
    assert second_fitter(workspace, "Bo", "TW-2", screws=4) == Partner("Bo", *frozen_tools([high]))
    assert second_fitter(workspace, " ", " ", screws=1) == Partner()


@pytest.mark.parametrize(
    ("name", "wrench", "more", "key", "field", "said"),
    [
        ("", "TW-2", {}, "error.required", SECOND_FITTER, "Second fitter"),
        ("B" * 999, "TW-2", {}, None, SECOND_FITTER, "Second fitter"),
        ("Bo", "", {}, "error.required", SECOND_WRENCH, "Second fitter's wrench"),
        ("Bo", "TW-2", {"screws": 3}, "problem.too_few_for_two", SECOND_FITTER, "at least 4 screws"),
        (FITTER, "TW-2", {}, "problem.same_fitter", SECOND_FITTER, FITTER),
        ("Bo", "tw-1", {}, "problem.same_wrench", SECOND_WRENCH, "TW-1"),
        ("Bo", "TW-2", {"in_use": ["TW-2 + MX-5"]}, "problem.same_wrench", SECOND_WRENCH, "TW-2"),
        ("Bo", "big one", {"in_use": ["Big one"]}, "problem.same_wrench", SECOND_WRENCH, "big one"),
        ("Bo", "OLD", {}, "tool.out_of_date", SECOND_WRENCH, "2026-03-01"),
        ("Bo", "SMALL", {}, "tool.out_of_range", SECOND_WRENCH, "125"),
        ("Bo", "COARSE", {}, "tool.too_coarse", SECOND_WRENCH, "41.7"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_second_fitter_is_refused_at_the_field_at_fault(workspace, name, wrench, more, key, field, said):
    others = {"TW-2": {}, "OLD": {"expires": "2026-03-01"}, "SMALL": {"high": 100}, "COARSE": {"dial": Dial("", 62.5)}}
    registered(workspace, WRENCH, MULTIPLIER, *(replace(WRENCH, id=tool, **own) for tool, own in others.items()))
    error = error_of(second_fitter, workspace, name, wrench, **more)
    assert key in (None, error.key) and error.text.params["field"] == field and said in error.text.render()
