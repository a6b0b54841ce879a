"""What the drawing or the maker's sheet asks of one installation: its method, fits, torque, lubricant and ends."""

from collections.abc import Mapping
from dataclasses import replace

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.parts import PART_REGISTER
from lockfit.assistant.use_cases.jobs.job_values import needs_design, with_entered
from lockfit.assistant.use_cases.jobs.new_job import JobRequest
from lockfit.assistant.use_cases.methods.defaults import default_method
from lockfit.assistant.use_cases.methods.files import named_or_read
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.fits import parse_fit
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.serials import listed
from lockfit.procedures.job.as_fitted import LISTED_TORQUE
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.steps import End
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method
from lockfit.procedures.quantities.numbers import parse_number, require_between, rounded, show_number
from lockfit.procedures.text.typed import clean_line, normal_width

LABELS = {
    "method": Text("method.label"),
    "shaft_fit": Text("method.form.shaft_fit"),
    "bore_fit": Text("method.form.bore_fit"),
    "torque": Text("part.name.Ma_Nm"),
    "drawing": Text("job.drawing"),
    "lubricant": Text("field.lubricant"),
    "ends": Text("job.ends"),
    "other_serial": Text("method.start.other_serial"),
}
ENDS: dict[str, tuple[End, ...]] = {"": (), "drive": ("drive", "non_drive"), "non_drive": ("non_drive", "drive")}
"""By the one that is tightened first."""


def with_drawing_values(workspace: Workspace, request: JobRequest, typed: Mapping[str, str]) -> JobRequest:
    """`typed` has any of `LABELS`. Without a method, it is the default for the joint or the part."""
    if request.work != "fit":
        return request
    workspace.registers.require_settled(PART_REGISTER, request.part.designation)
    given = {name: clean_line(typed.get(name, ""), label) for name, label in LABELS.items() if name != "method"}
    named = typed.get("method")
    settings = replace(
        request.settings,
        method=named_or_read(workspace, named) if named else _default(workspace, request),
        shaft_fit=given["shaft_fit"] and parse_fit(given["shaft_fit"], LABELS["shaft_fit"], hole=False),
        bore_fit=given["bore_fit"] and parse_fit(given["bore_fit"], LABELS["bore_fit"], hole=True),
        drawing=given["drawing"],
        lubricant=given["lubricant"],
        ends=ENDS[given["ends"]],
    )
    request = _with_both_serials(replace(request, settings=settings), given["other_serial"])
    return _with_torque(workspace, request, given["torque"]) if given["torque"] else request


def with_other_part(workspace: Workspace, request: JobRequest, part: Part) -> JobRequest:
    """After a mismatch. A method that came with the wrong part goes with it."""
    changed = replace(request, part=part)
    if request.work == "fit":
        workspace.registers.require_settled(PART_REGISTER, part.designation)
    if request.work != "fit" or request.settings.method != _default(workspace, request):
        return changed
    return replace(changed, settings=replace(request.settings, method=_default(workspace, changed)))


def typed_drawing_values(plan: Plan) -> dict[str, str]:
    """For fitting the same joint again. A flange's torque stays with the rest of its design."""
    settings, own_torque = plan.settings, LISTED_TORQUE in plan.part.values and plan.part.family != "flange"
    torque = plan.part.value("Ma_Nm")
    return {
        "shaft_fit": settings.shaft_fit,
        "bore_fit": settings.bore_fit,
        "torque": show_number(torque.number or 0) if own_torque else "",
        "drawing": settings.drawing or (torque.source if own_torque else ""),
        "ends": next(iter(settings.ends), ""),
    }


def with_listed_torque(part: Part) -> Part:
    """Undoes the torque that `typed_drawing_values` offers, so that it is entered afresh or not at all."""
    values = dict(part.values)
    if LISTED_TORQUE in values and part.family != "flange":
        values["Ma_Nm"] = values.pop(LISTED_TORQUE)
    return replace(part, values=values)


def _default(workspace: Workspace, request: JobRequest) -> Method | None:
    joint = joint_id(request.joint.get("machine", ""), request.joint.get("position", ""))
    return default_method(workspace, request.part, joint)


def _with_both_serials(request: JobRequest, other: str) -> JobRequest:
    """As one list, the drive end's first, which is how any joint with several assemblies names them."""
    field, serials = LABELS["other_serial"], [*listed(request.joint.get("serial", "")), *listed(other)]
    if other and not request.settings.ends:
        raise LockfitError("method.start.no_other_end", field=field)
    if not request.settings.ends or not serials:
        return request
    if len(serials) != 2 or len(listed(other)) > 1:
        raise LockfitError("method.start.two_serials", field=field)
    return replace(request, joint={**request.joint, "serial": ", ".join(serials)})


def _with_torque(workspace: Workspace, request: JobRequest, typed: str) -> JobRequest:
    field, text, listed_torque = LABELS["torque"], normal_width(typed), request.part.number("Ma_Nm")
    if request.part.family == "flange" and needs_design(request):
        raise LockfitError("method.start.flange_torque", field=field)
    if text.endswith("%") and listed_torque:
        percent = require_between(parse_number(text[:-1], field), field, 10, 150)
        text = show_number(rounded(listed_torque * percent / 100, 2 if listed_torque < 10 else 1))
    source = clean_line(request.settings.drawing, LABELS["drawing"], required=True)
    return with_entered(request, {"Ma_Nm": text}, workspace.author.name, source)
