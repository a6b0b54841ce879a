"""How thin a hub or a hollow shaft may be (A.3, D.1.2)."""

import math

from lockfit.procedures.messages import Text
from lockfit.procedures.selection.working import NoFit, Working, at_formula, put, readable

HUB_FORMS = {"A": 1.0, "B": 0.8, "C": 0.6}


def round_up(number: float, places: int = 0) -> float:
    return float(math.ceil(round(number * 10**places, 6)) / 10**places)


def smallest_hub(
    working: Working, D: float, pressure: float, strength: float, factor: float, clause: Text, hole: float = 0
) -> float:
    """`hole` is the diameter of screw holes in the hub's wall (A.8)."""
    stress = pressure * factor
    if strength <= stress:
        raise NoFit("selection.no.weak_hub", strength=strength, needed=readable(stress))
    diameter = round_up(D * math.sqrt((strength + stress) / (strength - stress)) + 2 * hole, 1)
    formula = "D_a = D·√((R_eH + p'·C) / (R_eH − p'·C))"
    numbers = put("{0} × √(({1} + {2} × {3}) / ({1} − {2} × {3}))", D, strength, pressure, factor)
    if hole:
        formula, numbers = f"{formula} + 2·d_1", numbers + put(" + 2 × {}", hole)
    working.add("selection.line.hub_od_min", formula, numbers, diameter, "mm", clause)
    return diameter


def largest_bore(working: Working, d: float, pressure: float, strength: float, factor: float) -> float:
    """Zero where the shaft must be solid."""
    bore = abs(round_up(-d * math.sqrt(max(0, strength - 2 * pressure * factor) / strength), 1))
    if bore:
        formula = "d_i = d·√((R_eH − 2·p·C) / R_eH)"
        numbers = put("{0} × √(({1} − 2 × {2} × {3}) / {1})", d, strength, pressure, factor)
        working.add("selection.line.bore_max", formula, numbers, bore, "mm", at_formula("A.6"))
    else:
        working.note("selection.note.solid_shaft", needed=readable(2 * pressure * factor))
    return bore
