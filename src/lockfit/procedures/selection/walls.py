"""How thin and how weak a hub may be (A.3.2, D.1.2)."""

import math

from lockfit.procedures.messages import Text
from lockfit.procedures.selection.loads import carries
from lockfit.procedures.selection.working import NoFit, Working, practice_of, put, readable

HUB_FORMS = {"A": 1.0, "B": 0.8, "C": 0.6}
YIELD_OVER_PRESSURE = 1.4
"""However thick a shaft or hub is, its yield strength must be this many times the pressure on it."""


def round_up(number: float, places: int = 0) -> float:
    return float(math.ceil(round(number * 10**places, 6)) / 10**places)


def room_for_holes(circle: float, screw: float) -> float:
    """The smallest outside diameter that leaves a quarter of the screw's diameter outside each tapped hole."""
    return circle + 1.5 * screw


def require_hub_material(working: Working, pressure: float, strength: float) -> None:
    needed = YIELD_OVER_PRESSURE * pressure
    if not carries(strength, needed):
        raise NoFit("selection.no.weak_hub", strength=strength, pressure=readable(pressure), needed=round_up(needed))
    formula, numbers = f"{YIELD_OVER_PRESSURE}·p'", put("{} × {}", YIELD_OVER_PRESSURE, pressure)
    working.add("selection.line.hub_yield_min", formula, numbers, round_up(needed), "MPa", practice_of("Tsubaki"))


def smallest_hub(
    working: Working, D: float, pressure: float, strength: float, factor: float, clause: Text, hole: float = 0
) -> float:
    """`hole` is the diameter of screw holes in the hub's wall (A.8)."""
    require_hub_material(working, pressure, strength)
    stress = pressure * factor
    diameter = round_up(D * math.sqrt((strength + stress) / (strength - stress)) + 2 * hole, 1)
    formula = "D_a = D·√((R_eH + p'·C) / (R_eH − p'·C))"
    numbers = put("{0} × √(({1} + {2} × {3}) / ({1} − {2} × {3}))", D, strength, pressure, factor)
    if hole:
        formula, numbers = f"{formula} + 2·d_1", numbers + put(" + 2 × {}", hole)
    working.add("selection.line.hub_od_min", formula, numbers, diameter, "mm", clause)
    working.note("selection.note.hub_at_yield")
    return diameter
