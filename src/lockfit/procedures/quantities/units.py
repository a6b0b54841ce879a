"""Units of torque, length and pressure. Lockfit works in the standard's, and shows a site's second unit beside them."""

import re
import unicodedata
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import exact, parse_decimal, show_number
from lockfit.procedures.text.typed import normal_width

TORQUE = "N·m"
PRESSURE = "MPa"
LENGTH = "mm"

_FACTORS = {
    TORQUE: {
        "N·m": "1",
        "lbf·ft": "1.3558179483314004",
        "lbf·in": "0.1129848290276",
        "kgf·m": "9.80665",
        "kgf·cm": "0.0980665",
        "ozf·in": "0.0070615518142",
        "N·cm": "0.01",
    },
    LENGTH: {"mm": "1", "µm": "0.001", "in": "25.4"},
    PRESSURE: {"MPa": "1", "bar": "0.1", "kPa": "0.001", "psi": "0.006894757293", "kgf/cm²": "0.0980665"},
}
_OTHER_SPELLINGS = {
    "lbf·ft": "lbft ftlb ftlbs ftlbf",
    "lbf·in": "lbin inlb inlbs inlbf",
    "kgf·m": "kgm kpm",
    "kgf·cm": "kgcm",
    "ozf·in": "ozin inoz",
    "N·cm": "cnm",
    "µm": "um μm",
    "in": "inch inches \" ″ ” “ ′′ '' 英寸 吋",
    "mm": "毫米",
    "N·m": "牛米",
    "kgf/cm²": "kg/cm2 kgf/cm2",
}
_PLACES_AFTER_CONVERTING = {TORQUE: 3, LENGTH: 5, PRESSURE: 4}


def units_of(base: str) -> list[str]:
    """The units that can be converted to N·m, mm or MPa."""
    return list(_FACTORS[base])


def unit_named(spelling: str, base: str) -> str | None:
    """`lbf·ft` for `ft-lb`. None if it is no unit of that quantity."""
    wanted = _bare(spelling)
    spellings = {unit: [_bare(unit), *_OTHER_SPELLINGS.get(unit, "").split()] for unit in _FACTORS[base]}
    return next((unit for unit, known in spellings.items() if wanted in known), None)


def base_of(unit: str) -> str:
    return next(base for base, factors in _FACTORS.items() if unit in factors)


def converted(figure: Decimal, unit: str) -> float:
    base = base_of(unit)
    if unit != base:
        last_place = Decimal(1).scaleb(-_PLACES_AFTER_CONVERTING[base])
        figure = (figure * Decimal(_FACTORS[base][unit])).quantize(last_place, ROUND_HALF_UP)
    return float(figure) + 0.0  # adding zero turns −0.0 into 0.0


def size_of(unit: str) -> float:
    """In N·m, mm or MPa."""
    return float(_FACTORS[base_of(unit)][unit])


def second_unit(number: float, unit: str, second_torque_unit: str = "none") -> str:
    """`92.2 lbf·ft` for 125 N·m, `1500 bar` for 150 MPa, or nothing."""
    if unit == PRESSURE:
        return f"{show_number(number * 10, 1)} bar"
    if unit == TORQUE != second_torque_unit and second_torque_unit in _FACTORS[TORQUE]:
        shown = number / size_of(second_torque_unit)
        return f"{show_number(shown, 2 if shown < 10 else 1)} {second_torque_unit}"
    return ""


def quantity(number: float, unit: str, second_torque_unit: str = "none") -> str:
    beside = second_unit(number, unit, second_torque_unit)
    return f"{show_number(number)} {unit}".strip() + (f" ({beside})" if beside else "")


def _bare(spelling: str) -> str:
    return re.sub(r"[\s·⋅.*_-]", "", normal_width(spelling).casefold())


# A number typed with its unit, such as `3-15/16"`, `3.9365 in` or `92 lbf·ft`, in the standard's own unit.

_NUMBER_THEN_UNIT = re.compile(r"(.*?[0-9.。])\s*([^0-9\s.,。/+-].*)?")
_FRACTION = re.compile(r"(?:([0-9]{1,3})[ +-]+)?([0-9]{1,3})/(2|4|8|16|32|64|128)")
_LIKELY_OTHERS = {LENGTH: ("in",), PRESSURE: ("bar", "psi")}
_NEAR = 0.2


class Quantity(NamedTuple):
    number: Decimal
    typed_unit: str
    """Empty for a bare number."""
    as_typed: str
    """Tidied, with its unit, where that was another than the standard's."""


def parse_quantity(typed: str, field: Text | str, unit: str) -> Quantity:
    """A fraction is of an inch. Inches become millimetres exactly, so that a reading on a limit stays on it."""
    found = _NUMBER_THEN_UNIT.fullmatch(_spelt_out(typed)) if unit in (LENGTH, PRESSURE, TORQUE) else None
    if not found:
        return Quantity(parse_decimal(typed, field), "", "")
    digits, named = found[1], unit_named(found[2], unit) if found[2] else ""
    fraction = _FRACTION.fullmatch(digits) if unit == LENGTH and named in ("", "in") else None
    if fraction and int(fraction[2]) < int(fraction[3]):
        inches = int(fraction[1] or 0) + Decimal(fraction[2]) / Decimal(fraction[3])
        return Quantity(_in_millimetres(inches), "in", f"{re.sub('[ +-]+', '-', digits)} in")
    number = parse_decimal(digits if named else typed, field)
    if not named or named == unit:
        return Quantity(number, named or "", "")
    ours = _in_millimetres(number) if named == "in" else Decimal(f"{exact(converted(number, named)).normalize():f}")
    return Quantity(ours, named, f"{number:f} {named}")


def require_plain_unit(reading: Quantity, field: Text | str, unit: str, low: float | None, high: float | None) -> None:
    """Asks about a bare number that is far from these limits as it stands, but near them in another unit."""
    if reading.typed_unit or not low or low < 0:
        return
    least, most = low * (1 - _NEAR), high * (1 + _NEAR) if high else low * 4
    for other in _LIKELY_OTHERS.get(unit, ()):
        number = float(reading.number)
        if least <= number * size_of(other) <= most and not least <= number <= most:
            typed = f"{reading.number:f}"
            raise LockfitError("number.which_unit", field=field, typed=typed, other=other, unit=unit)


def _in_millimetres(inches: Decimal) -> Decimal:
    return Decimal(f"{(inches * exact(size_of('in'))).normalize():f}")


def _spelt_out(typed: str) -> str:
    """`3½` as `3 1/2`."""
    parts = (f" {unicodedata.normalize('NFKC', c)}" if c in "¼½¾⅛⅜⅝⅞" else c for c in normal_width(typed))
    return "".join(parts).replace("⁄", "/").strip()
