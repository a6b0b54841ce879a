"""What is said beside a result."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.series import traits_of
from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.working import Working

# What must be said of a candidate because of its type, whatever its figures are.


def remark_on(working: Working, part: Part, duty: Duty, other_form: Part | None) -> None:
    working.notes.append(traits_of(part).in_words())
    warn_of_centring(working, part)
    if part.form:
        _assembly_form(working, part, duty, other_form)
    if duty.bending:
        working.leave("selection.unchecked.screws_in_bending")
    if part.maker == "site":
        working.leave("selection.unchecked.site_part")
    if part.family == "shrink_disc":
        working.warn("selection.note.shrink_disc", seat=part.d)
        working.leave("selection.unchecked.disc_hub")
    elif duty.hub_yield:
        wide = duty.hub_form != "A" and part.family != "hydraulic"
        working.leave("selection.unchecked.wide_hub" if wide else "selection.unchecked.hub_width")
    if part.family == "flange":
        working.note("selection.note.zj1" if part.type == "ZJ1" else "selection.note.makers_flange")
        working.leave("selection.unchecked.flange_and_bolts")
    elif part.family == "hydraulic":
        working.note("selection.note.zj19")


def warn_of_centring(working: Working, part: Part) -> None:
    if traits_of(part).self_centring is False:
        working.warn("selection.note.needs_guide", length=part.shaft / 2)


def _assembly_form(working: Working, part: Part, duty: Duty, other_form: Part | None) -> None:
    if part.form == "A":
        working.warn("selection.note.form_a")
    elif duty.assembly_form is None and other_form:
        working.note("selection.note.either_form")
    else:
        working.warn("selection.note.form_b")
    working.note("catalogue.note.zj8_forms")


# What a result does not answer for, so that whoever signs it knows what is left to do.


def list_unchecked(working: Working, duty: Duty) -> None:
    """What follows from the inputs alone. A part or a design adds its own."""
    applies = {
        "hub": duty.hub_yield is None,
        "shaft": duty.shaft_yield is None,
        "shocks": duty.service_factor == 1,
        "radial": not duty.radial,
        "bending": not duty.bending,
        "deflection": bool(duty.radial or duty.bending),
        "keyway": duty.keyway,
        "temperature": duty.temperature is None,
        "fatigue": True,
        "speed": True,
    }
    for name in (name for name, open_question in applies.items() if open_question):
        working.leave(f"selection.unchecked.{name}")
