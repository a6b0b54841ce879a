"""The values that a job adds to its part: from the joint's design, or entered from a label or a maker's sheet."""

from collections.abc import Mapping
from dataclasses import replace

from lockfit.assistant.use_cases.new_job import JobRequest
from lockfit.procedures.catalogue.columns import column_name
from lockfit.procedures.catalogue.flanges import flange_for
from lockfit.procedures.catalogue.part import SIZE_KEYS
from lockfit.procedures.catalogue.site import parse_value
from lockfit.procedures.messages import Text
from lockfit.procedures.numbers import parse_number, require_between
from lockfit.procedures.plans import make_plan
from lockfit.procedures.selection.flange import FlangeDesign
from lockfit.procedures.selection.hydraulic import HydraulicDesign
from lockfit.procedures.typed_text import clean_line
from lockfit.procedures.values import Scalar, Value


def needs_design(request: JobRequest) -> bool:
    """A flange's bolts, and a hydraulic unit's oil pressure and travel, belong to the joint and not to the part."""
    wanted = {"flange": "Ma_Nm", "hydraulic": "Se"}.get(request.part.family)
    return request.procedure == "installation" and wanted is not None and wanted not in request.part.values


def unknown_values(request: JobRequest) -> list[str]:
    return make_plan(request.procedure, request.part, request.settings).unknown_values


def enterable_values(request: JobRequest) -> list[str]:
    """What the steps rest on, but for the size: another size is another part."""
    return [key for key in make_plan(request.procedure, request.part, request.settings).uses if key not in SIZE_KEYS]


def with_entered(request: JobRequest, typed: Mapping[str, str], by: str, source: str) -> JobRequest:
    """A blank leaves a value as it is."""
    values = {key: _parsed(key, text) for key, text in typed.items() if text.strip()}
    source = clean_line(source, Text("part.entered_from"), required=bool(values))
    return _with_values(request, {key: Value.entered(value, by, source) for key, value in values.items()})


def with_flange_design(request: JobRequest, design: FlangeDesign, inputs: Mapping[str, float]) -> JobRequest:
    request = replace(request, part=design.part, settings=replace(request.settings, units=design.count))
    return _with_values(request, design_inputs(inputs) | design.job_values())


def with_makers_flange(request: JobRequest, kind: str) -> JobRequest:
    flange = flange_for(request.part, kind)
    return _with_values(request, {key: flange[key] for key in ("screw", "screws", "Ma_Nm")})


def with_hydraulic_design(request: JobRequest, design: HydraulicDesign, inputs: Mapping[str, float]) -> JobRequest:
    return _with_values(replace(request, part=design.part), design_inputs(inputs) | design.job_values())


def without_design(request: JobRequest) -> JobRequest:
    """For a joint whose drawing gives the values: they are all unknown, and so get entered."""
    keys = ("screw", "screws", "Ma_Nm", "X") if request.part.family == "flange" else ("Se", "oil_MPa")
    return _with_values(request, {key: Value(None, "unknown", "absent") for key in keys})


def design_inputs(inputs: Mapping[str, float | None]) -> dict[str, Value]:
    """What a design was asked for (`load_kNm`, `load_kN`, `hub_od`, `hub_yield_MPa`), to stand on the certificate."""
    return {key: Value(number, "read", "job_setting") for key, number in inputs.items() if number}


def _parsed(key: str, typed: str) -> Scalar:
    if key == "position_a":  # flush with the hub's face is a = 0
        return require_between(parse_number(typed, column_name(key)), column_name(key), 0, 10_000)
    return parse_value(key, typed)


def _with_values(request: JobRequest, values: Mapping[str, Value]) -> JobRequest:
    return replace(request, part=request.part.with_values(values))
