"""A whole job in words: its heading, facts, outcome and entries. Shared by the screen and every document."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.rules import STEP_KINDS
from lockfit.procedures.job.state import ACCEPTED, JobState
from lockfit.procedures.job.step_wording import (
    entry_text,
    step_title,
    why_corrected,
)
from lockfit.procedures.job.steps import Step
from lockfit.procedures.messages import Text
from lockfit.procedures.times import moment
from lockfit.procedures.units import TORQUE

_REMARKS = ("note", "correction", "handover", "replan", "paper", "tools", "clock", "amend", "resolve", "abandon")


def outcome_label(outcome: str, procedure: str = "") -> Text:
    if (procedure, outcome) == ("removal", "conforming"):  # which must not read as a verdict on the part
        return Text("job.outcome.removed")
    return Text(f"job.outcome.{outcome}")


def short_outcome_label(outcome: str, procedure: str = "") -> Text:
    """For a column of a list."""
    return Text("ui.deviations") if outcome == "deviations" else outcome_label(outcome, procedure)


def procedure_label(procedure: str) -> Text:
    return Text(f"job.procedure.{procedure}")


def described_entries(state: JobState) -> list[tuple[Entry, Text]]:
    """Every entry of the job in words, each against the plan that stood when it was made."""
    steps: dict[str, Step] = {}
    described = []
    for entry in state.entries:
        if entry.kind in ("start", "replan", "paper", "tools"):
            steps = {step["id"]: Step.from_json(step) for step in entry.data["plan"]["steps"]}
        step = steps.get(entry.data.get("step", ""))
        text = entry_text(step, entry)
        described.append((entry, Text("job.named", name=step_title(step), value=text) if step else text))
    return described


def remarks(state: JobState) -> list[tuple[Entry, Text]]:
    """The entries that no step's result shows: notes, corrections, changes, and all that came before a fresh start.

    A note gets only its label here; its words are in its entry.
    """
    described = described_entries(state)
    shown = []
    replanned = max((entry.seq for entry in state.of_kind("replan")), default=0)
    for entry, text in described:
        if entry.kind == "correction":
            text = Text("job.taken_back", what=described[entry.data["undoes"]][1], reason=why_corrected(entry))
        if entry.kind == "note":
            step = next((step for step in state.plan.steps if step.id == entry.data["step"]), None)
            text = Text("job.note_at", step=step_title(step)) if step else Text("job.note")
        if entry.kind in _REMARKS or (entry.kind in STEP_KINDS and entry.seq < replanned):
            shown.append((entry, text))
    return shown


def job_heading(state: JobState) -> Text:
    place = " / ".join(filter(None, (state.joint.get("machine"), state.joint.get("position"))))
    kind = procedure_label(state.plan.procedure)
    if state.mode != "real":
        kind = Text("job.marked", mark=Text(f"job.mode.{state.mode}"), kind=kind)
    return Text(
        "job.heading", kind=kind, part=state.plan.part.designation, place=place or state.joint.get("serial", "")
    )


def full_load_notice(state: JobState, now: datetime) -> Text | None:
    allowed = state.full_load_at
    if allowed is None or allowed <= now or state.outcome not in ACCEPTED:
        return None
    return Text("document.full_load_from", time=moment(allowed.astimezone(now.tzinfo), round_up=True))


def joint_facts(state: JobState) -> list[tuple[Text, Text | str]]:
    names = ("machine", "position", "work_order", "serial")
    return [(Text(f"job.joint.{name}"), state.joint[name]) for name in names if state.joint.get(name)]


def job_facts(state: JobState) -> list[tuple[Text, Text | str]]:
    start, end = state.entries[0], state.ended
    period = moment(start.local_time) + (f"  –  {moment(end.local_time)}" if end else "")
    facts: list[tuple[Text, Text | str]] = [
        (Text("document.procedure"), Text("job.named", name=procedure_label(state.plan.procedure), value=state.id)),
        (Text("document.period"), period),
        (Text("document.people"), Text("job.plain", text=state.people)),
        *((Text(f"tool.kinds.{tool['kind']}"), tool_description(tool)) for tool in state.tools),
    ]
    if state.plan.settings.units > 1:
        facts.append((Text("document.units"), str(state.plan.settings.units)))
    return facts + [(Text(f"document.link.{name}"), target) for name, target in state.links.items()]


def tool_description(tool: Mapping[str, Any]) -> Text:
    if not tool["expires"]:
        return Text("tool.unregistered", id=tool["id"])
    return Text("tool.described", **tool, unit=TORQUE if tool["kind"] == "wrench" else "mm")
