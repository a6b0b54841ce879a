"""A new job against what is expected of it: its joint's specification, or else the last job with the same part."""

from collections.abc import Mapping
from typing import NamedTuple

from lockfit.assistant.laptop.language import say
from lockfit.assistant.logbook.job_index import JobSummary, joint_id
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.job_values import LABELS, own_torque, torque_meant, typed_drawing_values
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.assistant.use_cases.jobs.specified import specified_values
from lockfit.assistant.use_cases.methods.register import STANDARD, all_methods
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method
from lockfit.procedures.quantities.numbers import show_number
from lockfit.procedures.text.typed import folded

VALUE_LABELS = {"part": Text("document.part"), "units": Text("document.units"), **LABELS}


class Departure(NamedTuple):
    expected: dict[str, str]
    """The answers that would put it right, by question."""
    lines: list[Text]
    """One for each value that differs."""
    last_job: JobSummary | None = None
    """What it departs from, if that is not the specification."""


def departure_of(workspace: Workspace, request: JobRequest) -> Departure | None:
    if request.work != "fit" or request.mode != "real":
        return None
    joint = joint_id(request.joint["machine"], request.joint.get("position", ""))
    specified = specified_values(workspace, joint)
    return (
        _from_specification(workspace, request, specified) if specified else _from_last_job(workspace, request, joint)
    )


def start_noting_departure(workspace: Workspace, request: JobRequest) -> Job:
    """The record says where the job departs from the specification, since that may change later."""
    with workspace.logbook.transaction():
        departure, job = departure_of(workspace, request), start_job(workspace, request)
        if departure and not departure.last_job:
            job.note("\n".join(map(say, (Text("plan.departure.note"), *departure.lines))))
    return job


def value_in_words(workspace: Workspace, name: str, text: str) -> Text | str:
    if name == "method":
        method = all_methods(workspace).get(text)
        return method.name if method else Text("method.standard") if text == STANDARD else text
    if name == "torque" and text and not text.endswith("%"):
        return f"{text} N·m"
    return text or Text("conflict.side.nothing")


def _from_specification(workspace: Workspace, request: JobRequest, specified: Mapping[str, str]) -> Departure | None:
    expected = dict(specified)
    if "torque" in expected:
        expected["torque"] = torque_meant(request.part, expected["torque"])
    lines = _differences(workspace, expected, _values_of(workspace, request), "plan.departure.specified")
    return Departure(dict(specified), lines) if lines else None


def _from_last_job(workspace: Workspace, request: JobRequest, joint: str) -> Departure | None:
    """Only what would be dropped: whoever types another value has thought about it.

    A joint that was fitted with this part before has values of its own, and is asked about those.
    """
    designation = request.part.designation
    last = workspace.jobs.last_with_part(request.procedure, designation, joint)
    if last is None:
        return None
    plan, settings = workspace.jobs.branches(last.id)[0].plan, request.settings
    had = typed_drawing_values(plan) | {"method": _method_id(workspace, plan.settings.method)}
    has = {"method": settings.method, "shaft_fit": settings.shaft_fit, "bore_fit": settings.bore_fit}
    has_none = [name for name, value in (has | {"torque": own_torque(request.part)}).items() if not value]
    dropped = {name: had[name] for name in has_none if had[name] not in ("", STANDARD)}
    if not dropped:
        return None
    lines = _differences(workspace, dropped, _values_of(workspace, request), "plan.departure.last")
    return Departure(dropped | {"drawing": settings.drawing or had["drawing"]}, lines, last) if lines else None


def _values_of(workspace: Workspace, request: JobRequest) -> dict[str, str]:
    settings, torque = request.settings, request.part.values.get("Ma_Nm")
    return {
        "part": request.part.designation,
        "units": str(settings.units),
        "method": _method_id(workspace, settings.method),
        "torque": show_number(torque.number) if torque and torque.number else "",
        **{name: getattr(settings, name) for name in ("shaft_fit", "bore_fit", "drawing", "lubricant")},
    }


def _method_id(workspace: Workspace, used: Method | None) -> str:
    """Empty for one that is not in the register."""
    if used is None:
        return STANDARD
    return next((id for id, method in all_methods(workspace).items() if method.key == used.key), "")


def _differences(workspace: Workspace, expected: Mapping[str, str], found: Mapping[str, str], key: str) -> list[Text]:
    return [
        Text(
            key,
            name=VALUE_LABELS[name],
            expected=value_in_words(workspace, name, text),
            found=value_in_words(workspace, name, found[name]),
        )
        for name, text in expected.items()
        if folded(text) != folded(found[name])
    ]
