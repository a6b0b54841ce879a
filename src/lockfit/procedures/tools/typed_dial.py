"""A tool's dial as a person types it, and back."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_number, require_between, show_number
from lockfit.procedures.quantities.units import PRESSURE, TORQUE, base_of, size_of, unit_named
from lockfit.procedures.text.typed import normal_width
from lockfit.procedures.tools.dial import PRESSURE_SCALES, SCALES, Dial, TableRow

DIAL_FIELDS = ("scale", "graduation", "ratio", "pressure_scale", "table")
FIELDS_OF: dict[str, tuple[str, ...]] = {
    "wrench": ("scale", "graduation"),
    "multiplier": ("scale", "ratio"),
    "hydraulic": ("scale", "pressure_scale", "table", "graduation"),
}

_BETWEEN_ROWS = re.compile(r"[;、\s]+|,\s+|,(?=[0-9.]+=)")
_MOST_ROWS, _HIGHEST_PUMP_MPA = 100, 200
_FARTHEST_FROM_THE_LINE = 0.25
"""A hydraulic wrench's torque is all but proportional to the pressure, so a row that is not has been mistyped."""


def parse_dial(drive: str, typed: Mapping[str, str]) -> Dial:
    """A kind of tool that is not in `FIELDS_OF`, such as a gauge, has an empty dial."""
    given = {name: text for name in DIAL_FIELDS if (text := typed.get(name, "").strip())}
    for name in sorted(given.keys() - FIELDS_OF.get(drive, ())):
        raise LockfitError("dial.not_for_kind", field=_label(name), kind=Text(f"tool.kinds.{drive}"))
    needed = {"multiplier": ("ratio",), "hydraulic": ("pressure_scale", "table")}.get(drive, ())
    for name in (name for name in needed if name not in given):
        raise LockfitError("error.required", field=_label(name))
    pressure_scale = _unit(given, "pressure_scale", PRESSURE_SCALES)
    ratio = re.sub(r"^1\s*:|:\s*1$", "", normal_width(given["ratio"])) if "ratio" in given else None
    scale = _unit(given, "scale", SCALES) or (TORQUE if "graduation" in given else "")
    return Dial(
        scale,
        _graduation(given["graduation"], pressure_scale or scale) if "graduation" in given else 0.0,
        _number(ratio, "ratio", 1.1, 1000),
        pressure_scale,
        _table(given["table"], pressure_scale) if "table" in given else (),
    )


def typed_dial(dial: Dial) -> dict[str, str]:
    numbers = {"graduation": dial.graduation, "ratio": dial.ratio}
    return {
        "scale": dial.scale,
        "pressure_scale": dial.pressure_scale,
        "table": "; ".join(f"{show_number(row.pressure)}={show_number(row.torque)}" for row in dial.table),
        **{name: show_number(number) if number else "" for name, number in numbers.items()},
    }


def _label(name: str) -> Text:
    return Text(f"dial.field.{name}")


def _number(typed: str | None, name: str, low: float, high: float) -> float:
    return 0.0 if typed is None else require_between(parse_number(typed, _label(name)), _label(name), low, high)


def _graduation(typed: str, unit: str) -> float:
    number, named = re.split(r"(?=[^0-9\s.,+-])|$", normal_width(typed), maxsplit=1)
    if number and named and unit_named(named, base_of(unit)) != unit:
        raise LockfitError("dial.bad_unit", field=_label("graduation"), typed=named[:40], units=[unit])
    return _number(number or typed, "graduation", 0.001, 1000)


def _unit(given: Mapping[str, str], name: str, units: Sequence[str]) -> str:
    unit = unit_named(given[name], TORQUE if name == "scale" else PRESSURE) if name in given else ""
    if unit is None or unit not in ("", *units):
        raise LockfitError("dial.bad_unit", field=_label(name), typed=given[name][:40], units=list(units))
    return unit


def _table(typed: str, pressure_scale: str) -> tuple[TableRow, ...]:
    field = _label("table")
    pairs = [row.split("=") for row in _BETWEEN_ROWS.split(re.sub(r"\s*[=:]\s*", "=", normal_width(typed))) if row]
    if not 2 <= len(pairs) <= _MOST_ROWS or any(len(pair) != 2 for pair in pairs):
        raise LockfitError("dial.bad_table", field=field)
    highest = round(_HIGHEST_PUMP_MPA / size_of(pressure_scale))
    rows = sorted(
        (
            TableRow(_number(pressure, "table", 0.1, 1e6), _number(torque, "table", 0.1, 1e6))
            for pressure, torque in pairs
        ),
        key=lambda row: row.pressure,
    )
    if rows[-1].pressure > highest:
        raise LockfitError("dial.pressure_too_high", field=field, pressure=rows[-1].pressure, unit=pressure_scale)
    usual = median(row.torque / row.pressure for row in rows)
    odd = [row for row in rows if abs(row.torque / row.pressure / usual - 1) > _FARTHEST_FROM_THE_LINE]
    odd += [b for a, b in pairwise(rows) if a.pressure == b.pressure or a.torque >= b.torque]
    if odd:
        raise LockfitError("dial.odd_row", field=field, pressure=odd[0].pressure, torque=odd[0].torque)
    return tuple(rows)
