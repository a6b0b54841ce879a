"""No new work freezes one side of a tool or a part, where the other side may be the right one."""

from dataclasses import replace

import pytest

from lockfit.assistant.use_cases.backups.restoring import restore
from lockfit.assistant.use_cases.backups.taking import back_up
from lockfit.assistant.use_cases.exchange.conflicts import item_conflicts, settle
from lockfit.assistant.use_cases.inspection.batches import batches_of
from lockfit.assistant.use_cases.jobs.revising import change_hands, change_wrenches
from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
from lockfit.assistant.use_cases.tools.register import retire_tool, save_tool
from lockfit.procedures.tools.dial import Dial
from tests.assistant.use_cases.exchange.register_examples import PUMP, WRENCH, tool, torque
from tests.assistant.use_cases.exchange.tools import swap
from tests.inspection_tools import inspect_round, new_batch
from tests.refusals import refusal
from tests.workshop import run_to, start

SETTLE_FIRST, FOOT_POUNDS = "conflict.settle_first", Dial("lbf·ft")


def changed_apart(crew, here, there):
    one, other, _ = crew
    here(one)
    there(other)
    swap(one, other)
    assert len(item_conflicts(one)) == 1
    return one, other


@pytest.mark.parametrize(
    "differs",
    [{"dial": FOOT_POUNDS}, {"dial": PUMP}, {"high": 300}, {"dial": FOOT_POUNDS, "expires": "2026-12-01"}],
)
def test_a_wrench_with_two_dials_or_ranges_starts_no_job_on_either_laptop(crew, differs):
    for laptop in changed_apart(crew, tool(), tool(**differs)):
        assert refusal(start, laptop, wrenches=("tw-9",)) == SETTLE_FIRST
        assert not laptop.jobs.search("")


def test_once_it_is_settled_a_job_has_the_dial_that_was_kept(crew):
    one, _ = changed_apart(crew, tool(), tool(dial=FOOT_POUNDS))
    (conflict,) = item_conflicts(one)
    side = next(number for number, side in enumerate(conflict.sides) if "dial" in side.value)
    settle(one, conflict.id, side, "read off the wrench")
    assert start(one, wrenches=("TW-9",)).state.tools[0].dial == FOOT_POUNDS


def test_where_only_the_dates_differ_a_job_goes_by_the_earlier_expiry(crew):
    one, _ = changed_apart(crew, tool(), tool(expires="2026-12-01"))
    assert start(one, wrenches=("TW-9",)).state.tools[0].expires == "2026-12-01"


def test_a_retirement_is_named_as_the_cause_whatever_the_other_side_says(crew):
    tool()(crew[0])
    one, _ = changed_apart(crew, lambda laptop: retire_tool(laptop, "TW-9"), tool(dial=FOOT_POUNDS))
    assert refusal(start, one, wrenches=("TW-9",)) == "tool.is_retired"


def test_a_multiplier_with_two_ratios_is_refused_in_a_pair(crew):
    save_tool(crew[0], replace(WRENCH, id="TW-2", low=5))
    one, _ = changed_apart(crew, tool(id="MX-5", dial=Dial(ratio=5)), tool(id="MX-5", dial=Dial(ratio=4)))
    assert refusal(start, one, wrenches=("TW-2 + MX-5",)) == SETTLE_FIRST


def test_a_job_that_has_begun_keeps_its_wrench_and_no_other_job_changes_to_it(crew):
    tool()(crew[0])
    begun, beside = start(crew[0], wrenches=("TW-9",)), start(crew[0], joint={"position": "tail pulley"})
    changed_apart(crew, tool(), tool(dial=FOOT_POUNDS))
    change_hands(begun, ["TW-9"], "Omar", "TW-3")
    assert begun.state.partner.name == "Omar" and begun.state.wrenches[0].dial == Dial()
    assert refusal(change_wrenches, beside, ["TW-9"]) == SETTLE_FIRST
    assert refusal(change_hands, beside, ["TW-1"], "Omar", "TW-9") == SETTLE_FIRST


def test_a_part_in_conflict_starts_no_batch_until_it_is_settled(crew):
    one, other = changed_apart(crew, torque("120"), torque("130"))
    assert refusal(new_batch, one) == refusal(new_batch, other) == SETTLE_FIRST
    assert not batches_of(one)
    settle(one, item_conflicts(one)[0].id, 0, "read off the label")
    assert new_batch(one).batch == batches_of(one)[0]


def test_a_batch_that_has_begun_goes_on(crew):
    state = new_batch(crew[0], "1..1", reason="routine")
    one, _ = changed_apart(crew, torque("120"), torque("130"))
    assert inspect_round(one, state).standing.outcome == "conforming"


def test_a_part_in_conflict_has_no_entered_value_and_is_checked_only_as_installed(crew):
    fitted = run_to(start(crew[0]))
    one, _ = changed_apart(crew, torque("120"), torque("130"))
    disputed = load_catalogue(one.folder).find("ZJ2-100x145").value("Ma_Nm")
    assert disputed.value is None and "settle the conflict" in disputed.origin().render()
    assert refusal(start, one, procedure="check", joint={"position": "tail pulley"}) == SETTLE_FIRST
    assert start(one, procedure="check", links={"installation": fitted.id}).state.plan.part.number("Ma_Nm") == 125


def test_a_restore_keeps_both_sides_of_a_conflict(crew):
    tool(expires="2026-12-01")(crew[0])
    swap(*crew[:2])
    backup = back_up(crew[0]).path
    one, _ = changed_apart(crew, tool(high=300, expires="2026-11-01"), tool())
    one.close()
    restore(one.folder, backup, one.clock, replace=True)
    with one.reopened() as restored:
        assert refusal(start, restored, wrenches=("TW-9",)) == SETTLE_FIRST
