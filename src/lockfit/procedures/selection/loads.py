"""The loads on a joint, and holding a capacity against them."""

import math
from typing import Any, NamedTuple

from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import rounded
from lockfit.procedures.selection.working import NoFit, Working, at_formula, practice_of, put, readable

# Torque, axial force and bending moment taken together.


def combined_force(working: Working, d: float, torque: float, axial: float, bending: float = 0) -> float:
    torque = _with_bending(working, torque, bending)
    force = math.hypot(axial, 2000 * torque / d)
    numbers = put("√({}² + (2000 × {} / {})²)", axial, torque, d)
    working.add("selection.line.required_force", "F = √(F_x² + (2000·M / d)²)", numbers, force, "kN", at_formula("A.3"))
    if torque:
        working.note("selection.note.formula_a3")
    return force


def combined_torque(working: Working, d: float, torque: float, axial: float, bending: float = 0) -> float:
    torque = _with_bending(working, torque, bending)
    if not axial:
        return torque
    combined = math.hypot(torque, axial * d / 2000)
    numbers = put("√({}² + ({} × {} / 2000)²)", torque, axial, d)
    formula = "M = √(M_x² + (F_x·d / 2000)²)"
    working.add("selection.line.required_torque", formula, numbers, combined, "kN·m", at_formula("D.3"))
    working.note("selection.note.formula_d3")
    return combined


def torque_with_bending(torque: float, bending: float) -> float:
    return math.sqrt(torque**2 + 2 * bending**2)


def _with_bending(working: Working, torque: float, bending: float) -> float:
    if not bending:
        return torque
    combined, numbers = torque_with_bending(torque, bending), put("√({}² + 2 × {}²)", torque, bending)
    working.add("selection.line.with_bending", "√(M² + 2·M_b²)", numbers, combined, "kN·m", practice_of("TAS"))
    return combined


def carries(capacity: float, demand: float) -> bool:
    """A load exactly on its limit passes, whatever binary fractions make of it."""
    return capacity >= demand or math.isclose(capacity, demand)


# A capacity held against a demand, and the refusal where it falls short.

_FACTORED_CHECKS = ("torque", "axial", "combined")
_MATERIAL_CHECKS = ("hub", "bore", "shaft")


class Overloaded(NoFit):
    """A refusal that more grip might cure: one more unit, or more oil."""


class Check(NamedTuple):
    key: str
    """The name of a `selection.check.*` message."""
    capacity: float
    demand: float
    unit: str

    @property
    def name(self) -> Text:
        return Text(f"selection.check.{self.key}")

    @property
    def margin(self) -> float:
        """0.25 for a quarter to spare."""
        return rounded(self.capacity / self.demand - 1, 4) + 0.0

    def required(self, key: str, refusal: type[NoFit] = NoFit, **more: object) -> "Check":
        """Itself if it holds. `key` is the message that says why not."""
        if carries(self.capacity, self.demand):
            return self
        most, needed = readable(self.capacity), readable(self.demand)
        raise refusal(key, name=self.name, most=most, needed=needed, unit=self.unit, **more)


def load_margin(checks: list[Check]) -> float:
    return min(check.margin for check in checks if check.key not in _MATERIAL_CHECKS)


def load_reserve(checks: list[Check], service_factor: float) -> float:
    """How many times the loads as they were given, before any service factor, the joint holds."""
    return min(
        check.capacity / check.demand * (service_factor if check.key in _FACTORED_CHECKS else 1)
        for check in checks
        if check.key not in _MATERIAL_CHECKS
    )


def checks_json(checks: list[Check]) -> dict[str, Any]:
    return {
        check.key: {
            "capacity": readable(check.capacity),
            "demand": readable(check.demand),
            "unit": check.unit,
            "margin": check.margin,
        }
        for check in checks
    }
