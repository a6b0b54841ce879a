"""A finished calculation as it is presented: what was asked, the answer, and the working between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from lockfit.procedures.catalogue.part import column_name
from lockfit.procedures.messages import Text, in_words
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.choice import Selection
from lockfit.procedures.selection.duty import Duty, field
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.wording import no_candidate
from lockfit.procedures.selection.working import Working, not_read
from lockfit.procedures.text.typed import clean_line

if TYPE_CHECKING:
    from lockfit.procedures.selection.flange import FlangeDesign
    from lockfit.procedures.selection.hydraulic import HydraulicDesign

Given = Mapping[str, Any]
"""The arguments that `select`, `design_zj1` or `design_hydraulic` was called with, and any of `FILED_UNDER`."""
FILED_UNDER = ("project", "drawing")
"""What the printed calculation belongs to. They change no figure."""

_INPUT_ORDER = (
    *("shaft", "torque", "power", "speed", "axial", "radial", "bending", "service_factor", "keyway", "temperature"),
    *("oil", "hub_yield", "hub_od", "hub_form", "shaft_yield", "shaft_bore", "assembly_form"),
    *("bolt", "grade", "clamp", "to_load", "flange_yield", "max_count", "type"),
)


class Section(NamedTuple):
    title: Text
    working: Working
    checks: Sequence[Check] = ()


@dataclass(frozen=True)
class Calculation:
    title: Text
    designation: str
    """Empty where nothing fits."""
    inputs: list[tuple[Text, Text | str]]
    result: Text
    cautions: list[Text]
    """What must be known by someone who reads no further than the result."""
    sections: list[Section]
    unchecked: list[Text]
    filed_under: dict[str, str]
    """Each of `FILED_UNDER`; empty where it was not given."""
    selection: Selection | None = None

    def notes(self, section: Section) -> list[Text]:
        """Without those that already stand beside the result, which belong to the first candidate."""
        is_result = any(section is each for each in self.sections[:2])
        return [note for note in section.working.notes if not (is_result and note in self.cautions)]


def selection_calculation(given: Given, selection: Selection, shown: Sequence[Candidate]) -> Calculation:
    """With the working of each candidate in `shown`, of which the first is the result."""
    duty, hub_form = selection.duty, selection.duty.hub_form if selection.duty.hub_yield else None
    inputs = _inputs({"service_factor": 1, "max_count": 4, **given, "keyway": duty.keyway, "hub_form": hub_form})
    sections = [Section(Text("calculation.load"), selection.working)]
    sections += [Section(_counted(candidate), candidate.working, candidate.checks) for candidate in shown]
    title = Text("calculation.title.selection")
    if not shown:
        result = no_candidate(selection)
        return Calculation(title, "", inputs, result, [], sections, selection.unchecked, filed_under(given), selection)
    chosen = shown[0]
    cautions = [Text("calculation.marked", names=[column_name(key) for key in chosen.marks])] if chosen.marks else []
    cautions += chosen.warnings
    said = any(warning.key == "selection.note.shaft_unchecked" for warning in chosen.warnings)
    cautions += [each for each in strength_unchecked(duty) if not (said and each.key == "calculation.shaft_unchecked")]
    if chosen.part.family in ("flange", "hydraulic"):
        cautions.append(Text("calculation.needs_design"))
    name, result = chosen.part.designation, _counted(chosen)
    return Calculation(title, name, inputs, result, cautions, sections, chosen.unchecked, filed_under(given), selection)


def filed_under(given: Given) -> dict[str, str]:
    return {name: clean_line(given.get(name) or "", field(name)) for name in FILED_UNDER}


def arguments(given: Given) -> dict[str, Any]:
    """Those that the calculation itself takes."""
    return {name: value for name, value in given.items() if name not in FILED_UNDER}


def strength_unchecked(duty: Duty) -> list[Text]:
    strengths = {"calculation.hub_unchecked": duty.hub_yield, "calculation.shaft_unchecked": duty.shaft_yield}
    return [Text(key) for key, strength in strengths.items() if strength is None]


def flange_calculation(given: Given, design: "FlangeDesign") -> Calculation:
    bolting = {"bolts": design.bolts, "bolt": design.bolt, "grade": design.grade, "torque": design.Ma_Nm}
    clamp = Text(f"calculation.clamp.{design.clamp}")
    lower = [note for note in design.working.notes if note.key == "selection.note.could_be_lower"]
    return Calculation(
        Text("calculation.title.zj1"),
        design.part.designation,
        _inputs({**given, "shaft": design.part.d, "bolt": design.bolt, "grade": design.grade, "clamp": clamp}),
        Text("selection.show.zj1", count=design.count, designation=design.part.designation, **bolting),
        [*_unconfirmed(design.job_values()), *design.warnings, *lower],
        [Section(Text("calculation.working"), design.working, design.checks)],
        design.unchecked,
        filed_under(given),
    )


def hydraulic_calculation(given: Given, design: "HydraulicDesign") -> Calculation:
    name = design.part.designation
    hub = {"smallest": design.hub_od_min_mm, "hub": design.hub_od_mm, "travel": design.Se_mm}
    return Calculation(
        Text("calculation.title.hydraulic"),
        name,
        [(Text("document.part"), name), *_inputs(given)],
        Text("selection.show.hydraulic", designation=name, oil=design.oil_MPa, torque=design.Mt_kNm, **hub),
        [*_unconfirmed(design.job_values()), *design.warnings],
        [Section(Text("calculation.working"), design.working, design.checks)],
        design.unchecked,
        filed_under(given),
    )


def _counted(candidate: Candidate) -> Text:
    return Text("calculation.counted", count=candidate.count, designation=candidate.part.designation)


def _unconfirmed(values: dict[str, Value]) -> list[Text]:
    names = [Text(f"selection.job.{key}") for key in not_read(values)]
    return [Text("selection.show.confirm", names=names)] if names else []


def _inputs(given: Given) -> list[tuple[Text, Text | str]]:
    return [(field(name), _shown(given[name])) for name in _INPUT_ORDER if given.get(name) is not None]


def _shown(value: object) -> Text | str:
    if isinstance(value, bool):
        return Text("ui.yes" if value else "ui.no")
    return value if isinstance(value, Text) else in_words(value, "en")
