"""Which entries a job accepts, and when. An entry that breaks a rule is never written, and never replayed."""

import re
from typing import TYPE_CHECKING

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.progress import Progress
from lockfit.procedures.job.steps import Plan

if TYPE_CHECKING:
    from lockfit.procedures.job.state import JobState

STEP_KINDS = {
    "answer": ("answer", "decide"),
    "wrench_set": ("set_wrench", "screws"),
    "screw": ("screws",),
    "whole_pass": ("screws",),
    "round": ("ask_again",),
    "deviation": ("answer", "decide"),
    "reject": ("answer", "decide", "set_wrench", "screws", "ask_again"),
}
"""The entries that act on the current step, and the phases in which each is allowed."""

_READING = re.compile(r"[0-9]{1,12}(\.[0-9]{1,20})?")
_REQUIRED_TEXT = {
    "deviation": ("reason", "accepted_by"),
    "abandon": ("reason",),
    "amend": ("reason",),
    "resolve": ("reason",),
    "note": ("text",),
    "paper": ("date", "by"),
}


def check_entry(state: "JobState", entry: Entry) -> None:
    kind, data = entry.kind, entry.data
    _require(entry.stream == state.id and entry.prev == state.head.hash and entry.seq == state.head.seq + 1)
    _require(all(isinstance(data.get(name), str) and data[name].strip() for name in _REQUIRED_TEXT.get(kind, ())))
    if kind == "clock":
        _require(isinstance(data["seconds"], int) and abs(data["seconds"]) < 10**10)
    elif kind == "correction":
        _check_correction(state, entry)
    elif kind not in ("amend", "resolve", "note"):
        if state.ended:
            raise LockfitError("job.closed")
        _check_work(state, entry)


def _check_work(state: "JobState", entry: Entry) -> None:
    progress = state.current
    if entry.kind == "finish":
        _require(progress is None)
    elif entry.kind == "replan":
        _require(progress is not None and progress.phase == "mismatch")
    elif entry.kind in ("paper", "tools"):
        done = [item.step for item in state.progress.values() if item.done]
        _require(set(done) <= set(Plan.from_json(entry.data["plan"]).steps))
        _require(not state.paper if entry.kind == "paper" else progress is not None and not progress.begun)
    elif entry.kind in STEP_KINDS:
        if progress is None or entry.data["step"] != progress.step.id or progress.phase not in STEP_KINDS[entry.kind]:
            raise LockfitError("job.out_of_turn")
        _check_step(state, progress, entry)
    else:
        _require(entry.kind in ("handover", "abandon"))


def _check_step(state: "JobState", progress: Progress, entry: Entry) -> None:
    step, data = progress.step, entry.data
    deadline = state.deadline(step)
    early = deadline is not None and entry.time < deadline
    if entry.kind == "screw":
        _require(data["screw"] == progress.next_screw)
    elif entry.kind == "round":
        _require(isinstance(data["again"], bool))
    elif entry.kind == "deviation":
        _require(isinstance(data.get("waited", 0), int))
        _require(not state.plan.inspects and (progress.phase == "decide" or early))
    elif entry.kind == "answer":
        if early and not step.holds_load:
            raise LockfitError("job.wait_not_over")
        _require(not step.objection and not (step.final and progress.answers))
        _require(step.kind != "choose" or any(option.key == data["choice"] for option in step.options))
        readings = data.get("readings", {})
        _require(set(readings) == {field.name for field in step.fields})
        _require(all(_READING.fullmatch(reading) for reading in readings.values()))


def _check_correction(state: "JobState", entry: Entry) -> None:
    last = state.last_action
    if last is None:
        raise LockfitError("job.nothing_to_take_back")
    if state.ended and state.plan.inspects:
        raise LockfitError("job.inspection_is_final")
    _require(entry.data["undoes"] == last.seq and bool(entry.data.get("slip") or entry.data["reason"].strip()))


def _require(condition: bool) -> None:
    if not condition:
        raise LockfitError("job.out_of_turn")
