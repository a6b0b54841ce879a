"""A part in words, the same on the command line and on screen."""

from collections.abc import Sequence
from typing import NamedTuple

from lockfit.procedures.catalogue.capt import FLANGES, flange_for, has_flanges, not_a_zj_number, old_number_of
from lockfit.procedures.catalogue.part import Part, column_name, column_unit
from lockfit.procedures.catalogue.series import FORM_COLUMNS, traits_of
from lockfit.procedures.messages import Text, has_message
from lockfit.procedures.quantities.values import Value

_FIRST = ("d", "D", "dw", "screw", "screws", "nut", "Ma_Nm", *FORM_COLUMNS)


class ShownValue(NamedTuple):
    name: Text
    shown: str
    """The value with its unit, or `?`."""
    origin: Text


def value_lines(forms: Sequence[Part]) -> list[ShownValue]:
    """Every value of a part, given as `Catalogue.forms` gives it; what a fitter acts on comes first."""
    part, lines = forms[0], []
    for key in dict.fromkeys([*(key for key in _FIRST if key in part.values), *part.values]):
        if part.form and key in FORM_COLUMNS:
            for form in forms:
                name = Text("catalogue.form", name=column_name(key), form=form.form)
                lines.append(value_line(key, form.value(key))._replace(name=name))
        else:
            lines.append(value_line(key, part.value(key)))
    return lines


def value_line(key: str, value: Value) -> ShownValue:
    shown = "?" if value.value is None else f"{value.shown} {column_unit(key)}".rstrip()
    return ShownValue(column_name(key), shown, value.origin())


def flange_lines(part: Part) -> list[tuple[Text, list[ShownValue]]]:
    """The bolts of each flange that the maker offers for the part."""
    flanges = {kind: flange_for(part, kind) for kind in FLANGES} if has_flanges(part) else {}
    return [
        (Text("catalogue.flange", kind=kind), [value_line(key, flange[key]) for key in ("screw", "screws", "Ma_Nm")])
        for kind, flange in flanges.items()
    ]


def marked(part: Part, key: str) -> str:
    """A value for a list: `*` after one that is not read, `?` if unknown, a dash if it does not apply."""
    if key not in part.values:
        return "—"
    value = part.values[key]
    return "?" if value.value is None else value.shown + ("" if value.status == "read" else "*")


def marked_fastening(part: Part) -> str:
    return f"{marked(part, 'screws')} × {marked(part, 'screw')}" if "screw" in part.values else marked(part, "nut")


def short_source(part: Part) -> Text | str:
    if part.is_entered:
        return Text("catalogue.source.site" if part.maker == "site" else "catalogue.source.corrected")
    return Text("catalogue.source.table", table=part.table) if part.table else part.maker


def notes(part: Part) -> list[Text]:
    """What a reader must know before using the figures."""
    found = []
    if old_number := old_number_of(part.type):
        warning = not_a_zj_number(old_number)
        renamed = Text("catalogue.model_is_old", model=part.type, old=old_number, warning=warning)
        found.append(warning if old_number == part.type else renamed)
    if part.table and has_message(key := f"catalogue.note.{part.type}"):
        found.append(Text(key))
    if part.form:
        found.append(Text("catalogue.note.zj8_forms"))
    if part.maker != "site":
        found.append(traits_of(part).in_words())
    if doubtful := [column_name(key) for key in part.confirm if part.values[key].status != "entered"]:
        found.append(Text("catalogue.confirm", names=doubtful))
    return found
