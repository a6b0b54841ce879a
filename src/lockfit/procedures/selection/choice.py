"""Annex A: every part for a shaft, ranked, or the reason it will not do."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.candidate import TEMPERATURES, Candidate, assess
from lockfit.procedures.selection.drums import DRUM_TYPES
from lockfit.procedures.selection.duty import Duty, checked, drive_torque, factored, field, force, one_of, optional
from lockfit.procedures.selection.hydraulic import design_hydraulic
from lockfit.procedures.selection.loads import Overloaded, combined_force
from lockfit.procedures.selection.oil_table import YIELD_COLUMNS
from lockfit.procedures.selection.remarks import list_unchecked
from lockfit.procedures.selection.tables import stack_factor
from lockfit.procedures.selection.walls import HUB_FORMS
from lockfit.procedures.selection.working import NoFit, Working, readable

ASSEMBLY_FORMS = ("A", "B")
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
    with_oil: Part | None = None
    """A ZJ19 that was rejected at its ratings without oil, and for which Annex D has a design."""

    @property
    def required_kN(self) -> float:
        return readable(self.duty.required_kN)

    @property
    def unchecked(self) -> list[Text]:
        return self.working.unchecked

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
    bending: float = 0,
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
    assembly_form: str | None = None,
    max_count: int = 4,
    type: str | None = None,
    catalogue: Catalogue | None = None,
) -> Selection:
    """Lengths in mm, moments in kN·m, forces in kN, power in kW, speed in r/min, strengths in MPa, °C."""
    working, shaft = Working(), checked("shaft", shaft)
    radial, bending = force("radial", radial), force("bending", bending)
    torque, axial = drive_torque(working, torque, power, speed), force("axial", axial)
    if not (torque or axial or radial or bending):
        raise LockfitError("selection.bad.no_load", field=field("torque"))
    service_factor = checked("service_factor", service_factor)
    torque, axial = factored(working, service_factor, torque, axial)
    duty = Duty(
        shaft=shaft,
        torque=torque,
        axial=axial,
        radial=radial,
        bending=bending,
        service_factor=service_factor,
        required_kN=combined_force(Working(), shaft, torque, axial, bending),
        assembly_form=None if assembly_form is None else one_of("assembly_form", assembly_form, ASSEMBLY_FORMS),
        keyway=keyway,
        temperature=optional("temperature", temperature),
        hub_yield=optional("hub_yield", hub_yield),
        hub_od=optional("hub_od", hub_od),
        hub_form=one_of("hub_form", hub_form, list(HUB_FORMS)),
        shaft_yield=optional("shaft_yield", shaft_yield),
        shaft_bore=optional("shaft_bore", shaft_bore),
    )
    most = int(one_of("max_count", f"{checked('max_count', max_count):g}", "1234"))
    list_unchecked(working, duty)
    return _sift(duty, most, catalogue or Catalogue(), type, working)


def _sift(duty: Duty, most: int, catalogue: Catalogue, type: str | None, working: Working) -> Selection:
    types = catalogue.types() if type is None else list(dict.fromkeys(part.type for part in catalogue.parts(type)))
    parts = catalogue.for_shaft(duty.shaft)
    candidates, rejected = [], []
    for name in types:
        sizes = [part for part in parts if part.type == name]
        if not sizes:
            rejected.append(Rejection(name, None, Text("selection.no.size", shaft=duty.shaft)))
        for part, other_form in _in_assembly_form(sizes, duty):
            try:
                candidates.append(_fewest_units(part, duty, most, other_form))
            except NoFit as refusal:
                rejected.append(Rejection(name, part, _reason(part, duty, refusal, other_form)))
    # A drum type has the moment taken off its ratings, so an answer of such types alone shows the load without it.
    only_drums = {*([each.part.type for each in candidates] or types)} <= {*DRUM_TYPES}
    required = combined_force(working, duty.shaft, duty.torque, duty.axial, 0 if only_drums else duty.bending)
    duty = replace(duty, required_kN=required)
    if not any(part.type in types for part in parts):
        shafts = {part.shaft for name in types for part in catalogue.parts(name)}
        nearest = sorted(sorted(shafts), key=lambda size: abs(size - duty.shaft))[:2]
        working.note("selection.note.nearest_shafts", shaft=duty.shaft, nearest=sorted(nearest))
    with_oil = next((part for _, part, _ in rejected if part and _holds_with_oil(part, duty)), None)
    if with_oil:
        working.note("selection.note.with_oil", designation=with_oil.designation)
    return Selection(duty, sorted(candidates, key=_rank), rejected, working, with_oil)


def _holds_with_oil(part: Part, duty: Duty) -> bool:
    """Where the hub's material was not given, whether it does in the strongest hub of Table D.1."""
    if part.type != "ZJ19" or not TEMPERATURES[0] <= (duty.temperature or 0) <= TEMPERATURES[1]:
        return False
    try:
        design_hydraulic(part, **{"hub_yield": YIELD_COLUMNS[-1], **duty.for_design()})
    except LockfitError:
        return False
    return True


def _in_assembly_form(sizes: list[Part], duty: Duty) -> Iterator[tuple[Part, Part | None]]:
    """Each size once, with its other form. A ZJ8 is rated as B, the weaker, unless A is asked for."""
    for part in sizes:
        other = next((each for each in sizes if each.D == part.D and each.form != part.form), None)
        if other is None or part.form == (duty.assembly_form or "B"):
            yield part, other


def _fewest_units(part: Part, duty: Duty, most: int, other_form: Part | None) -> Candidate:
    count = 1
    while True:
        try:
            return assess(part, count, duty, other_form)
        except Overloaded:
            count += 1
            if count > most or stack_factor(part, count) is None:
                raise


def _reason(part: Part, duty: Duty, refusal: NoFit, other_form: Part | None) -> Text:
    if isinstance(refusal, Overloaded) and part.type in _MORE_BY_DESIGN:
        return Text(_MORE_BY_DESIGN[part.type], reason=refusal.text)
    if other_form and duty.assembly_form is None:
        for form in (other_form, part):
            with suppress(NoFit):
                assess(form, 1, replace(duty, assembly_form=form.form))
                return Text("selection.no.try_form", reason=refusal.text, form=form.form)
    return refusal.text


def _rank(candidate: Candidate) -> tuple[float, ...]:
    """Thin margins last, the widest of them first; otherwise fewest units, ready to fit, trusted, standard, small."""
    part = candidate.part
    return (
        candidate.thin_margin,
        -candidate.margin if candidate.thin_margin else 0,
        candidate.count,
        part.family in ("flange", "hydraulic", "shrink_disc"),
        any(part.value(key).status != "entered" for key in candidate.marks),
        part.maker == "CAPT",
        part.D,
        part.number("mass_kg") or math.inf,
    )
