"""Whether the tools named for a job are fit for it, and which wrench gets which pass."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields
from datetime import date
from typing import Any

from lockfit.assistant.use_cases.tools.named_tools import named_tools
from lockfit.assistant.use_cases.tools.register import Tool
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import Partner
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.steps import Tighten, fields_of
from lockfit.procedures.job.tools import JobTool, SingleTool
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import rounded
from lockfit.procedures.text.typed import clean_line, folded

SECOND_FITTER, SECOND_WRENCH = Text("rework.second_fitter"), Text("tool.second_fitters_wrench")
_FEWEST_FOR_TWO = 4
_WRENCH = Text("tool.kinds.wrench")
"""As a refusal's `field`, it takes a form's cursor there."""
_MOST_OFF_AT_FULL_TORQUE, _MOST_OFF_BELOW = 0.04, 0.2
"""The share of a pass's torque by which the nearest mark on a wrench's scale may miss it."""


def frozen_tools(tools: Iterable[Tool]) -> tuple[JobTool, ...]:
    def facts(tool: Tool) -> dict[str, Any]:
        return {item.name: getattr(tool, item.name) for item in fields(SingleTool)}

    return tuple(
        JobTool(**facts(tool), parts=tuple(SingleTool(**facts(part)) for part in tool.parts)) for tool in tools
    )


def with_tools(plan: Plan, tools: list[Tool], day: date) -> Plan:
    """Gives each pass its wrench. Refuses a tool out of date or range."""
    sizes = sorted({field.high for step in plan.steps for field in fields_of(step) if field.fit and field.high})
    for tool in tools:
        tool.require_usable_on(day)
        if tool.kind == "gauge" and sizes and not any(tool.covers(round(size)) for size in sizes):
            raise LockfitError("tool.gauge_range", id=tool.id, low=tool.low, high=tool.high, sizes=sizes)
    wrenches = [tool for tool in tools if tool.kind == "wrench"]
    passes = (step for step in plan.torque_passes if step.newton_metres is not None)
    return plan.with_wrenches({step.id: wrench_for(step, wrenches, plan).id for step in passes})


def second_fitter_named(
    workspace: Workspace, plan: Plan, name: str, wrench_id: str, in_use: Collection[str], day: date
) -> Partner:
    """Whoever turns the opposite screws. Their wrench is held to the same rules as the first."""
    name, has_wrench = clean_line(name, SECOND_FITTER), wrench_id.strip()
    if not (name or has_wrench):
        return Partner()
    if not name:
        raise LockfitError("error.required", field=SECOND_FITTER)
    if all(len(step.order) < _FEWEST_FOR_TWO for step in plan.torque_passes):
        raise LockfitError("problem.too_few_for_two", field=SECOND_FITTER, fewest=_FEWEST_FOR_TWO)
    try:
        frozen = _second_wrench(workspace, plan, wrench_id, in_use, day)
    except LockfitError as error:  # or the form's cursor would go to the first fitter's wrench
        raise LockfitError(error.key, **{**error.text.params, "field": SECOND_WRENCH}) from error
    if folded(name) == folded(workspace.author.name):
        raise LockfitError("problem.same_fitter", field=SECOND_FITTER, name=name)
    known = next(
        (item for item in workspace.registers.items("person") if folded(item.value["name"]) == folded(name)), None
    )
    return Partner(known.value["name"], frozen, known.key) if known else Partner(name, frozen)


def wrench_for(step: Tighten, wrenches: Sequence[Tool | JobTool], plan: Plan) -> Tool | JobTool:
    """The first, or a second one for a low pass."""
    if not wrenches:
        raise LockfitError("error.required", field=_WRENCH)
    torque = step.newton_metres or 0
    # A second wrench is named for the low passes, so it gets them even where the main one's range is not on record.
    is_low = torque < (plan.part.number("Ma_Nm") or 0)
    wrenches = wrenches[::-1] if is_low else wrenches[:1]
    wrench = next((tool for tool in wrenches if tool.covers(torque)), None)
    if wrench is None:
        ranges = [
            Text("tool.with_range", id=tool.id, low=_short(tool.low), high=_short(tool.high)) for tool in wrenches
        ]
        raise LockfitError("tool.out_of_range", torque=torque, ranges=ranges, field=_WRENCH)
    setting = wrench.dial.setting(torque)
    if abs(setting.delivers - torque) > torque * (_MOST_OFF_BELOW if is_low else _MOST_OFF_AT_FULL_TORQUE):
        facts = {"id": wrench.id, "torque": torque, "setting": str(setting), "gives": setting.delivers}
        raise LockfitError("tool.too_coarse", field=_WRENCH, **facts)
    return wrench


def _second_wrench(workspace: Workspace, plan: Plan, typed: str, in_use: Collection[str], day: date) -> JobTool:
    """Its caller names the field in any refusal."""
    if not (wrenches := named_tools(workspace, [typed], "wrench")):
        raise LockfitError("error.required")
    (wrench,), (frozen,) = wrenches, frozen_tools(wrenches)
    taken = {folded(piece) for tool_id in in_use for piece in tool_id.split(" + ")}
    if any(folded(single.id) in taken for single in frozen.singles):
        raise LockfitError("problem.same_wrench", id=wrench.id)
    wrench.require_usable_on(day)
    passes = {torque: step for step in plan.torque_passes if (torque := step.newton_metres)}
    for torque, step in passes.items():
        if torque == max(passes) or wrench.covers(torque):
            wrench_for(step, wrenches, plan)
    return frozen


def _short(newton_metres: float | None) -> float:
    return rounded(newton_metres or 0, 2)
