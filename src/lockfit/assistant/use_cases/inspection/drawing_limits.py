"""The limits of a batch's sizes and form, from what was typed and back."""

import re
from collections.abc import Mapping
from decimal import Decimal

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.grades import FORM_ITEMS, grade_limits
from lockfit.procedures.messages import Text
from lockfit.procedures.plans.inspection import lengths, sizes_from_drawing
from lockfit.procedures.quantities.numbers import exact, parse_decimal, require_between, show_number
from lockfit.procedures.text.typed import folded

_WIDEST_TOLERANCE_MM, _WIDEST_FORM_MM = 10, 1


def drawing_limits(part: Part, typed: Mapping[str, str]) -> dict[str, list[float]]:
    """A blank limit of form is the grade's. For a part outside the standard, it is not inspected."""
    limits, graded = {key: _size_limits(part, key, typed) for key in sizes_from_drawing(part)}, grade_limits(part)
    for name in FORM_ITEMS:
        if typed.get(name, "").strip() or (part.is_standard and name not in graded):
            limits[name] = [0.0, _tolerance(typed, name, Text(f"field.{name}"), _WIDEST_FORM_MM)]
        elif name in graded:
            limits[name] = [0.0, graded[name]]
    return limits


def typed_limits(part: Part, limits: Mapping[str, list[float]]) -> dict[str, str]:
    typed = {name: show_number(limits[name][1]) for name in FORM_ITEMS if name in limits}
    for key in sizes_from_drawing(part):
        low, high = map(exact, limits[key])
        half = show_number(float((high - low) / 2))
        if key in lengths(part) and low + high == 2 * exact(part.number(key) or 0) and low < high:
            typed.setdefault("length_tolerance", half)
            if typed["length_tolerance"] == half:
                continue
        typed[f"limits:{key}"] = "..".join(map(show_number, limits[key]))
    return typed


def _size_limits(part: Part, key: str, typed: Mapping[str, str]) -> list[float]:
    nominal, label = exact(part.number(key) or 0), Text("batch.limits_of", symbol=key)
    text = folded(typed.get(f"limits:{key}", ""))
    if not text and key in lengths(part):
        tolerance = exact(_tolerance(typed, "length_tolerance", Text("batch.length_tolerance"), _WIDEST_TOLERANCE_MM))
        return [float(max(nominal - tolerance, Decimal(0))), float(nominal + tolerance)]
    ends = [parse_decimal(end, label) for end in re.split(r"\.\.|[~–至]|(?<=[0-9 ])-", text)] if text else []
    if len(ends) != 2 or not 0 <= ends[0] <= ends[1] or any(abs(end - nominal) > _WIDEST_TOLERANCE_MM for end in ends):
        raise LockfitError("batch.bad_limits", field=label, nominal=float(nominal), most=_WIDEST_TOLERANCE_MM)
    return [float(end) for end in ends]


def _tolerance(typed: Mapping[str, str], name: str, label: Text, widest: float) -> float:
    if not (text := typed.get(name, "").strip()):
        raise LockfitError("inspection.needs_limit", field=label)
    return require_between(float(parse_decimal(text.lstrip("±≤"), label)), label, 0.0001, widest)
