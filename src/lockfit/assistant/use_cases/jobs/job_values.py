"""The values that a job adds to its part: from the joint's design, or entered from a label or a maker's sheet."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from lockfit.assistant.use_cases.jobs.new_job import JobRequest
from lockfit.procedures.catalogue.capt import flange_for
from lockfit.procedures.catalogue.part import DESIGN_INPUTS, SIZE_KEYS, Part, column_name
from lockfit.procedures.catalogue.site import parse_value
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.as_fitted import with_torque
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import make_plan
from lockfit.procedures.quantities.numbers import require_between
from lockfit.procedures.quantities.units import parse_quantity
from lockfit.procedures.quantities.values import Scalar, Value
from lockfit.procedures.selection.calculation import Given
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.flange import FlangeDesign
from lockfit.procedures.selection.hydraulic import HydraulicDesign
from lockfit.procedures.selection.working import derived, job_setting, readable
from lockfit.procedures.text.typed import clean_line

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
        not_for_the_hub = ("Mt_kNm", "Ft_kN", "p_shaft_MPa")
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
