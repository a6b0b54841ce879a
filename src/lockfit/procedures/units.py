"""Quantities as they are shown: the standard's unit first, a site's second unit beside it."""

from lockfit.procedures.numbers import show_number

TORQUE = "N·m"
PRESSURE = "MPa"
_NM_PER = {"lbf·ft": 1.3558179483314004, "kgf·m": 9.80665}


def second_unit(number: float, unit: str, second_torque_unit: str = "none") -> str:
    """`92.2 lbf·ft` for 125 N·m, `1500 bar` for 150 MPa, or nothing."""
    if unit == PRESSURE:
        return f"{show_number(number * 10, 1)} bar"
    if unit == TORQUE and second_torque_unit in _NM_PER:
        converted = number / _NM_PER[second_torque_unit]
        return f"{show_number(converted, 2 if converted < 10 else 1)} {second_torque_unit}"
    return ""


def quantity(number: float, unit: str, second_torque_unit: str = "none") -> str:
    beside = second_unit(number, unit, second_torque_unit)
    return f"{show_number(number)} {unit}".strip() + (f" ({beside})" if beside else "")
