"""A site's own part, or its correction of a built-in one, from what a person typed.

`typed` maps a column to its text. A blank leaves the value as it is, or unknown. Nonsense is refused by field name;
what is merely unlikely is left to `checks.check_part`.
"""

import re
import unicodedata
from collections.abc import Mapping

from lockfit.procedures.catalogue.designation import MAX_LENGTH, Typed, designate, designation_key, parse
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import SIZE_KEYS, Family, Part, column_name, column_unit
from lockfit.procedures.catalogue.screw_order import MAX_SCREWS
from lockfit.procedures.catalogue.series import BUILT_IN_TYPES, family_of
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count, require_between, show_number
from lockfit.procedures.quantities.units import parse_quantity
from lockfit.procedures.quantities.values import Scalar, Value
from lockfit.procedures.text.typed import normal_width, require_length

NAMING_FIELDS = ("designation", "type", "family")
"""What `typed` may hold besides columns."""

_SCREWS = ("screw", "screws", "Ma_Nm")
_RATINGS = ("Ft_kN", "Mt_kNm")
_OPTIONAL = ("p_shaft_MPa", "p_hub_MPa", "l", "L", "L1", "mass_kg")
_FAMILY_COLUMNS: dict[Family, tuple[str, ...]] = {
    "screws": (*_SCREWS, *_RATINGS),
    "flange": _RATINGS,
    "nut": ("nut", "Ma_Nm", *_RATINGS),
    "hydraulic": (*_SCREWS, "Mt_kNm", "dm", "S0", "S1"),
    "shrink_disc": ("dw", *_SCREWS, *_RATINGS),
}
FAMILIES = tuple(_FAMILY_COLUMNS)

_RANGES = {"kN": (0.01, 1e6), "kNm": (1e-4, 1e6), "Nm": (0.1, 50_000), "MPa": (1, 5000), "kg": (1e-4, 50_000)}
_LENGTHS = (0.1, 10_000)
_THREAD = re.compile(r"M? ?([0-9]{1,3}(?:\.[0-9]{1,2})?)(?: ?[X×*] ?([0-9](?:\.[0-9]{1,2})?))?")
_METRIC_SIZE = re.compile(
    r"(?<![0-9.,])(?P<d>[0-9]+(?:[.,][0-9]+)?) ?[x×*] ?(?P<D>[0-9]+(?:[.,][0-9]+)?)(?: ?mm)?", re.I
)
_INCH_SIZE = re.compile(
    r"(?<![\w.])(?P<d>(?:[0-9]{1,2}[ -])?[0-9]+/[0-9]+|[0-9.]+(?= ?(?:[\"”]|in\b))) ?(?:[\"”]|in\b)?"
)


def read_off_designation(designation: str) -> dict[str, str]:
    """What a form may start from for another maker's part: `TLK 200 100x145` gives its type and both diameters."""
    text = " ".join(normal_width(designation).split())
    size = _METRIC_SIZE.search(text) or _INCH_SIZE.search(text)
    if size is None:
        return {"designation": text}
    diameters = size.groupdict() if size.re is _METRIC_SIZE else {"d": f"{size['d']} in"}
    type = text[: size.start()].strip(" -/") or text[size.end() :].strip(" -/")
    return {"designation": text, "type": parse(text).type or type, **diameters}


def columns_of(family: Family) -> list[str]:
    """What a form for a new part of this family asks, the most needed first."""
    return ["d", "D", *_FAMILY_COLUMNS[family], *_OPTIONAL]


def correctable_columns(part: Part) -> list[str]:
    """What a form to correct this part asks, the most needed first. Another size would be another part."""
    usual = columns_of(part.family) if part.maker == "site" else _FAMILY_COLUMNS[part.family]
    return [key for key in dict.fromkeys([*usual, *part.values]) if key not in SIZE_KEYS]


def is_optional(family: Family, column: str) -> bool:
    """Whether neither a job nor the check of a torque needs this column."""
    return column not in (*SIZE_KEYS, *_FAMILY_COLUMNS[family])


def site_part(typed: Mapping[str, str], by: str, source: str, catalogue: Catalogue) -> Part:
    """A correction if the catalogue has the part that `typed` names, and a new part otherwise."""
    known = catalogue.get(typed.get("designation", ""))
    if known is None:
        size = {key: text for key, text in typed.items() if key in NAMING_FIELDS + SIZE_KEYS}
        known = catalogue.get(new_part(size, by, source).designation)
    return corrected_part(known, typed, by, source) if known else new_part(typed, by, source)


def new_part(typed: Mapping[str, str], by: str, source: str) -> Part:
    """Needs d and D, and a type. A designation that is written like the standard's supplies all three."""
    designation = _line(typed.get("designation", ""), Text("part.designation"), MAX_LENGTH)
    named = parse(designation)
    named = named if named.type and named.D else Typed()
    if designation and not named.type and not typed.get("type", "").strip():
        raise LockfitError("catalogue.site.unread_designation", field=Text("part.type"), designation=designation)
    type = _type(typed.get("type", ""), named.type)
    family = _family(typed.get("family", ""), type)
    size = {"d": named.d, "D": named.D, "dw": named.suffix if family == "shrink_disc" else ""}
    entered = _entered(size | _filled(typed), columns_of(family), by, source)
    d, D, dw = _diameters(entered, family)
    if named.type and (
        named.type != type or any(text not in ("", now) for text, now in zip(size.values(), (d, D, dw), strict=True))
    ):
        raise LockfitError("catalogue.site.contradiction", designation=designation)
    form = ("B" if named.suffix == "B" else "A") if type == "ZJ8" else ""
    if not designation or named.type or form:
        designation = designate(type, d, D, dw or form or named.suffix)
    if not re.search(r"\w", designation_key(designation)):
        raise LockfitError("error.required", field=Text("part.designation"))
    unknown = dict.fromkeys(_FAMILY_COLUMNS[family], Value(None, "unknown", "absent"))
    return Part(
        type, designation, {"d": entered["d"], "D": entered["D"]} | unknown | entered, family, "site", form=form
    )


def corrected_part(part: Part, typed: Mapping[str, str], by: str, source: str) -> Part:
    """Typing a `read` value again changes nothing; typing an inferred one again confirms it."""
    if _type(typed.get("type", ""), part.type).upper() != part.type.upper():
        raise LockfitError("catalogue.site.contradiction", designation=part.designation)
    entered = _entered(_filled(typed), list(dict.fromkeys([*columns_of(part.family), *part.values])), by, source)
    for key, value in list(entered.items()):
        unchanged = value.value == part.value(key).value
        if key in SIZE_KEYS and not unchanged:
            raise LockfitError("catalogue.site.other_size", field=column_name(key), designation=part.designation)
        if unchanged and part.value(key).status in ("read", "entered"):
            del entered[key]
    return part.with_values(entered)


def parse_value(column: str, typed: str) -> Scalar:
    """One value in its column's unit, such as `125` for `Ma_Nm` or `m12` for `screw`."""
    field = column_name(column)
    if column in ("screw", "nut"):
        return _thread(typed, column)
    if column == "screws":
        return parse_count(typed, field, 1, MAX_SCREWS)
    if column == "oil_port":
        return _line(typed, field, 20)
    number = float(parse_quantity(typed, field, column_unit(column)).number)
    require_between(number, field, *_RANGES.get(column.rpartition("_")[2], _LENGTHS))
    return int(number) if number.is_integer() else number


def _filled(typed: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in typed.items() if text.strip() and key not in NAMING_FIELDS}


def _entered(typed: Mapping[str, str], columns: list[str], by: str, source: str) -> dict[str, Value]:
    by = _line(by, Text("part.entered_by"), 200, required=True)
    source = _line(source, Text("part.entered_from"), 500, required=True)
    for key, text in typed.items():
        if text and key not in columns:
            raise LockfitError("catalogue.site.no_such_column", column=key[:40], columns=columns)
    return {key: Value.entered(parse_value(key, typed[key]), by, source) for key in columns if typed.get(key)}


def _diameters(entered: Mapping[str, Value], family: Family) -> tuple[str, str, str]:
    """d, D and d_w as a designation writes them; d_w is empty but for a shrink disc."""
    for key in SIZE_KEYS if family == "shrink_disc" else ("d", "D"):
        if key not in entered:
            raise LockfitError("error.required", field=column_name(key))
    d, D, dw = ((entered[key].number or 0) if key in entered else 0 for key in SIZE_KEYS)
    for inner, outer, fits in (("d", "D", d < D), ("dw", "d", dw < d)):
        if not fits:
            raise LockfitError("catalogue.site.not_smaller", inner=column_name(inner), outer=column_name(outer))
    return show_number(d), show_number(D), show_number(dw) if dw else ""


def _type(typed: str, from_designation: str) -> str:
    name = _line(typed, Text("part.type"), 40, required=not from_designation) or from_designation
    known = parse(name)
    return known.type if known.type and not known.d else name


def _family(typed: str, type: str) -> Family:
    name = typed.strip().lower() or family_of(type)
    allowed = (family_of(type),) if type in BUILT_IN_TYPES else FAMILIES
    for family in allowed:
        if family == name:
            return family
    if name in FAMILIES:
        raise LockfitError("catalogue.site.other_family", type=type, how=Text(f"part.family.{allowed[0]}"))
    raise LockfitError("catalogue.site.bad_family", field=Text("part.family.name"), choices=allowed)


def _thread(typed: str, column: str) -> str:
    match = _THREAD.fullmatch(unicodedata.normalize("NFKC", typed).strip().upper().replace(",", "."))
    # After a screw's size, "x8" could be its count, its length or its pitch.
    if match is None or not 1 <= float(match[1]) <= (500 if column == "nut" else 100) or (match[2] and column != "nut"):
        example = "M20x1" if column == "nut" else "M12"
        raise LockfitError(
            "catalogue.site.bad_thread", field=column_name(column), typed=typed.strip()[:40], example=example
        )
    return "M" + "x".join(show_number(float(number)) for number in match.groups() if number)


def _line(typed: str, field: Text, limit: int, *, required: bool = False) -> str:
    text = require_length(" ".join(typed.split()), field, limit, required=required)
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise LockfitError("catalogue.site.not_text", field=field)
    return text
