"""Torque and axial force taken together."""

import math

from lockfit.procedures.selection.working import Working, at_formula, put


def combined_force(working: Working, d: float, torque: float, axial: float) -> float:
    force = math.hypot(axial, 2000 * torque / d)
    numbers = put("√({}² + (2000 × {} / {})²)", axial, torque, d)
    working.add("selection.line.required_force", "F = √(F_x² + (2000·M / d)²)", numbers, force, "kN", at_formula("A.3"))
    if torque:
        working.note("selection.note.formula_a3")
    return force


def combined_torque(working: Working, d: float, torque: float, axial: float) -> float:
    if not axial:
        return torque
    combined = math.hypot(torque, axial * d / 2000)
    numbers = put("√({}² + ({} × {} / 2000)²)", torque, axial, d)
    formula = "M = √(M_x² + (F_x·d / 2000)²)"
    working.add("selection.line.required_torque", formula, numbers, combined, "kN·m", at_formula("D.3"))
    working.note("selection.note.formula_d3")
    return combined


def carries(capacity: float, demand: float) -> bool:
    """A load exactly on its limit passes, whatever binary fractions make of it."""
    return capacity >= demand or math.isclose(capacity, demand)
