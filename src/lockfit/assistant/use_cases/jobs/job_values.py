"""A job's own values: designed, entered, or from the drawing."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from lockfit.assistant.laptop.language import t
from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.logbook.planned import SPECIFICATION_REGISTER
from lockfit.assistant.use_cases.jobs.new_job import JobRequest
from lockfit.assistant.use_cases.jobs.specified import specified_values
from lockfit.assistant.use_cases.methods.files import named_or_read
from lockfit.assistant.use_cases.methods.register import default_method
from lockfit.assistant.use_cases.parts.catalogue import PART_REGISTER
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.capt import flange_for
from lockfit.procedures.catalogue.fits import parse_fit
from lockfit.procedures.catalogue.part import DESIGN_INPUTS, SIZE_KEYS, Part, column_name
from lockfit.procedures.catalogue.site import parse_value
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.serials import listed
from lockfit.procedures.job.as_fitted import LISTED_TORQUE, with_torque
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.steps import End
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.numbers import parse_number, require_between, rounded, show_number
from lockfit.procedures.quantities.units import parse_quantity
from lockfit.procedures.quantities.values import Scalar, Value
from lockfit.procedures.selection.calculation import Given
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.flange import FlangeDesign
from lockfit.procedures.selection.hydraulic import HydraulicDesign
from lockfit.procedures.selection.working import derived, job_setting, readable
from lockfit.procedures.text.typed import clean_line, normal_width

# The values that a job adds to its part: from the joint's design, or entered from a label or a maker's sheet.

DESIGNED_TYPES = ("ZJ1", "ZJ19")


class Designed(NamedTuple):
    part: Part
    """With the design's inputs and results among its values."""
    units: int


def needs_design(request: JobRequest) -> bool:
    """A flange's bolts, and a hydraulic unit's oil pressure and travel, belong to the joint and not to the part."""
    wanted = {"flange": "Ma_Nm", "hydraulic": "Se"}.get(request.part.family)
    return request.work == "fit" and wanted is not None and wanted not in request.part.values


def unknown_values(request: JobRequest) -> list[str]:
    return make_plan(request.procedure, request.part, request.settings).unknown_values


def enterable_values(request: JobRequest) -> list[str]:
    """What the steps rest on, but for the size: another size is another part."""
    return [key for key in make_plan(request.procedure, request.part, request.settings).uses if key not in SIZE_KEYS]


def with_entered(request: JobRequest, typed: Mapping[str, str], by: str, source: str) -> JobRequest:
    """A blank leaves a value as it is."""
    values = {key: _parsed(key, text) for key, text in typed.items() if text.strip()}
    source = clean_line(source, Text("part.entered_from"), required=bool(values))
    if any(request.part.value(key).value not in (None, value) for key, value in values.items()):
        # What the design said the joint carries rested on the value that is now replaced.
        kept = {key: value for key, value in request.part.values.items() if key != "joint_Mt_kNm"}
        request = replace(request, part=replace(request.part, values=kept))
    entered = {key: Value.entered(value, by, source) for key, value in values.items()}
    part = with_torque(request.part, entered["Ma_Nm"]) if "Ma_Nm" in entered else request.part
    return replace(request, part=part.with_values(entered))


def selected_part(candidate: Candidate, duty: Duty) -> Part:
    """With the loads, service factor included, and the hub that it was chosen for."""
    part = candidate.part
    values = _design_inputs({**vars(duty), "torque": readable(duty.torque), "axial": readable(duty.axial)})
    if candidate.hub_od_min_mm:
        not_for_the_hub = ("Mt_kNm", "Mb_kNm", "Ft_kN", "p_shaft_MPa")
        sources = [part.value(key) for key in ("D", "p_hub_MPa", *candidate.marks) if key not in not_for_the_hub]
        clause = f"A.3.2 (C1 = {candidate.hub_factor})"
        values["hub_od_min"] = derived(candidate.hub_od_min_mm, clause, sources)
    return replace(part.with_values(values), cautions=tuple(candidate.warnings))


def designed(design: FlangeDesign | HydraulicDesign, given: Given) -> Designed:
    """`given` is what the design was called with."""
    if isinstance(design, HydraulicDesign) and not design.hub_given:
        raise LockfitError("calculation.design.needs_hub")
    inputs = _design_inputs(given)
    values = design.job_values()
    if isinstance(design, FlangeDesign):
        values["bolt_grade"] = job_setting(design.grade)
        carried = derived(readable(design.Mt_kNm), "C.4", [values["Ma_Nm"]])
    else:  # from the same row of Table D.1 as the oil pressure
        carried = values["oil_MPa"]._replace(value=design.Mt_kNm)
    part = design.part.with_values(inputs | values | {"joint_Mt_kNm": carried})
    part = replace(part, cautions=tuple(design.warnings))
    return Designed(part, design.count if isinstance(design, FlangeDesign) else 1)


def with_design(request: JobRequest, result: Designed) -> JobRequest:
    """A flange's design settles the number of rings."""
    units = result.units if result.part.family == "flange" else request.settings.units
    return replace(request, part=result.part, settings=replace(request.settings, units=units))


def with_makers_flange(request: JobRequest, kind: str) -> JobRequest:
    flange = flange_for(request.part, kind)
    return _with_values(request, {key: flange[key] for key in ("screw", "screws", "Ma_Nm")})


def without_design(request: JobRequest) -> JobRequest:
    """For a joint whose drawing gives the values: they are all unknown, and so get entered."""
    keys = ("screw", "screws", "Ma_Nm", "X") if request.part.family == "flange" else ("Se", "oil_MPa")
    return _with_values(request, {key: Value(None, "unknown", "absent") for key in keys})


def _design_inputs(given: Given) -> dict[str, Value]:
    return {key: job_setting(given[name]) for name, key in DESIGN_INPUTS.items() if given.get(name)}


def _parsed(key: str, typed: str) -> Scalar:
    if key == "position_a":  # flush with the hub's face is a = 0
        return require_between(float(parse_quantity(typed, column_name(key), "mm").number), column_name(key), 0, 10_000)
    return parse_value(key, typed)


def _with_values(request: JobRequest, values: Mapping[str, Value]) -> JobRequest:
    return replace(request, part=request.part.with_values(values))


# What the drawing or the maker's sheet asks of one installation: its method, fits, torque, lubricant and ends.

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
    workspace.registers.require_settled(SPECIFICATION_REGISTER, _joint_of(request))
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
    settings, torque = plan.settings, own_torque(plan.part)
    return {
        "shaft_fit": settings.shaft_fit,
        "bore_fit": settings.bore_fit,
        "torque": show_number(torque.number or 0) if torque else "",
        "drawing": settings.drawing or (torque.source if torque else ""),
        "ends": next(iter(settings.ends), ""),
    }


def own_torque(part: Part) -> Value | None:
    """One that was entered in place of the listed torque."""
    return part.value("Ma_Nm") if LISTED_TORQUE in part.values and part.family != "flange" else None


def torque_meant(part: Part, typed: str) -> str:
    """In N·m, where a percentage of the listed torque was typed."""
    field, text, listed_torque = LABELS["torque"], normal_width(typed), with_listed_torque(part).number("Ma_Nm")
    if not (text.endswith("%") and listed_torque):
        return text
    percent = require_between(parse_number(text[:-1], field), field, 10, 150)
    return show_number(rounded(listed_torque * percent / 100, 2 if listed_torque < 10 else 1))


def with_specified_torque(workspace: Workspace, request: JobRequest) -> JobRequest:
    """For work on a joint whose installation is not on record, and so cannot say how tight it is meant to be."""
    if "torque" not in (specified := _specified_for(workspace, request)):
        return request
    workspace.registers.require_settled(SPECIFICATION_REGISTER, _joint_of(request))
    typed = {"Ma_Nm": torque_meant(request.part, specified["torque"])}
    return with_entered(request, typed, workspace.author.name, specified.get("drawing") or t("plan.torque_source"))


def with_listed_torque(part: Part) -> Part:
    """Undoes the torque that `typed_drawing_values` offers, so that it is entered afresh or not at all."""
    values = dict(part.values)
    if LISTED_TORQUE in values and part.family != "flange":
        values["Ma_Nm"] = values.pop(LISTED_TORQUE)
    return replace(part, values=values)


def _default(workspace: Workspace, request: JobRequest) -> Method | None:
    return default_method(workspace, request.part, _joint_of(request))


def _specified_for(workspace: Workspace, request: JobRequest) -> dict[str, str]:
    """Nothing, if the specification is for another part."""
    specified = specified_values(workspace, _joint_of(request))
    return specified if specified.get("part") in (None, request.part.designation) else {}


def _joint_of(request: JobRequest) -> str:
    return joint_id(request.joint.get("machine", ""), request.joint.get("position", ""))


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
    if request.part.family == "flange" and needs_design(request):
        raise LockfitError("method.start.flange_torque", field=LABELS["torque"])
    text, is_specified = torque_meant(request.part, typed), _specified_for(workspace, request).get("torque") == typed
    source = request.settings.drawing or (t("plan.torque_source") if is_specified else "")
    source = clean_line(source, LABELS["drawing"], required=True)
    return with_entered(request, {"Ma_Nm": text}, workspace.author.name, source)
