"""Annex A: every part for a shaft, ranked, or the reason it will not do."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.candidate import Candidate, Overloaded, assess
from lockfit.procedures.selection.duty import Duty, drive_torque, factored
from lockfit.procedures.selection.factors import stack_factor
from lockfit.procedures.selection.inputs import checked, field, force, one_of, optional
from lockfit.procedures.selection.loads import combined_force
from lockfit.procedures.selection.walls import HUB_FORMS
from lockfit.procedures.selection.working import NoFit, Working, readable

_MORE_BY_DESIGN = {"ZJ1": "selection.no.try_zj1", "ZJ19": "selection.no.try_hydraulic"}


class Rejection(NamedTuple):
    type: str
    part: Part | None
    """None where the type has no size for the shaft."""
    reason: Text


@dataclass(frozen=True)
class Selection:
    duty: Duty
    candidates: list[Candidate]
    """The best first."""
    rejected: list[Rejection]
    working: Working
    """From the inputs to the required force. Each candidate's own working follows on from it."""

    @property
    def required_kN(self) -> float:
        return readable(self.duty.required_kN)

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        rejected = [
            {"type": type, "designation": part and part.designation, "reason": reason.render(lang)}
            for type, part, reason in self.rejected
        ]
        return {
            "required_kN": self.required_kN,
            "torque_kNm": readable(self.duty.torque),
            "axial_kN": readable(self.duty.axial),
            "candidates": [candidate.to_json(lang) for candidate in self.candidates],
            "rejected": rejected,
            **self.working.to_json(lang),
        }


def select(
    shaft: float,
    torque: float | None = None,
    axial: float = 0,
    *,
    radial: float = 0,
    power: float | None = None,
    speed: float | None = None,
    service_factor: float = 1,
    keyway: bool = False,
    temperature: float | None = None,
    hub_yield: float | None = None,
    hub_od: float | None = None,
    hub_form: str = "A",
    shaft_yield: float | None = None,
    shaft_bore: float | None = None,
    max_count: int = 4,
    type: str | None = None,
    catalogue: Catalogue | None = None,
) -> Selection:
    """Lengths in mm, torque in kN·m, forces in kN, power in kW, speed in r/min, strengths in MPa, °C."""
    working, shaft, radial = Working(), checked("shaft", shaft), force("radial", radial)
    torque, axial = drive_torque(working, torque, power, speed), force("axial", axial)
    if not (torque or axial or radial):
        raise LockfitError("selection.bad.no_load", field=field("torque"))
    torque, axial = factored(working, checked("service_factor", service_factor), torque, axial)
    duty = Duty(
        shaft=shaft,
        torque=torque,
        axial=axial,
        radial=radial,
        required_kN=combined_force(working, shaft, torque, axial),
        keyway=keyway,
        temperature=optional("temperature", temperature),
        hub_yield=optional("hub_yield", hub_yield),
        hub_od=optional("hub_od", hub_od),
        hub_form=one_of("hub_form", hub_form, list(HUB_FORMS)),
        shaft_yield=optional("shaft_yield", shaft_yield),
        shaft_bore=optional("shaft_bore", shaft_bore),
    )
    most = int(one_of("max_count", f"{checked('max_count', max_count):g}", "1234"))
    if duty.hub_yield is None:
        working.note("selection.note.hub_unchecked")
    return _sift(duty, most, catalogue or Catalogue(), type, working)


def _sift(duty: Duty, most: int, catalogue: Catalogue, type: str | None, working: Working) -> Selection:
    types = catalogue.types() if type is None else list(dict.fromkeys(part.type for part in catalogue.parts(type)))
    parts = catalogue.for_shaft(duty.shaft)
    candidates, rejected = [], []
    for name in types:
        sizes = [part for part in parts if part.type == name]
        if not sizes:
            rejected.append(Rejection(name, None, Text("selection.no.size", shaft=duty.shaft)))
        for part in sizes:
            try:
                candidates.append(_fewest_units(part, duty, most))
            except NoFit as refusal:
                rejected.append(Rejection(name, part, _reason(part, refusal)))
    if not any(part.type in types for part in parts):
        shafts = {part.shaft for name in types for part in catalogue.parts(name)}
        nearest = sorted(sorted(shafts), key=lambda size: abs(size - duty.shaft))[:2]
        working.note("selection.note.nearest_shafts", shaft=duty.shaft, nearest=sorted(nearest))
    return Selection(duty, sorted(candidates, key=_rank), rejected, working)


def _fewest_units(part: Part, duty: Duty, most: int) -> Candidate:
    count = 1
    while True:
        try:
            return assess(part, count, duty)
        except Overloaded:
            count += 1
            if count > most or stack_factor(part, count) is None:
                raise


def _reason(part: Part, refusal: NoFit) -> Text:
    if isinstance(refusal, Overloaded) and part.type in _MORE_BY_DESIGN:
        return Text(_MORE_BY_DESIGN[part.type], reason=refusal.text)
    return refusal.text


def _rank(candidate: Candidate) -> tuple[float, ...]:
    """Fewest units; then ready to fit, trusted values, the standard's own parts, small and light."""
    part = candidate.part
    return (
        candidate.count,
        part.family in ("flange", "hydraulic", "shrink_disc"),
        any(part.value(key).status == "inferred" for key in candidate.marks),
        part.maker == "CAPT",
        part.D,
        part.number("mass_kg") or math.inf,
    )
