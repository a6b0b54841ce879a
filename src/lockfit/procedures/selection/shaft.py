"""The shaft under the unit's pressure and the loads together, and how large a bore it may have (A.3.1)."""

import math
from bisect import bisect_left
from typing import NamedTuple

from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.loads import Check, carries
from lockfit.procedures.selection.walls import YIELD_OVER_PRESSURE, round_up
from lockfit.procedures.selection.working import MECHANICS, NoFit, Working, at_formula, practice_of, put, readable

# A shaft that needs more than this many MPa is not of just any steel, so whoever builds the joint is told.
_ORDINARY_YIELD = 280


class Section(NamedTuple):
    """A round bar or tube under a duty's loads. Stresses are in MPa, at the surface."""

    duty: Duty
    d: float
    bore: float = 0

    @property
    def shear(self) -> float:
        return 16e6 * self.duty.torque * self.d / (math.pi * (self.d**4 - self.bore**4))

    @property
    def lengthwise(self) -> float:
        bending = 32e6 * self.duty.bending * self.d / (math.pi * (self.d**4 - self.bore**4))
        return bending + 4000 * self.duty.axial / (math.pi * (self.d**2 - self.bore**2))

    def hoop_per_pressure(self, factor: float) -> float:
        """Formula A.6 turned round. No bore makes the stress less than a solid shaft's."""
        return max(1, 2 * factor / (1 - (self.bore / self.d) ** 2)) if self.bore else 1

    def equivalent(self, hoop: float) -> float:
        """By von Mises, with each stress at its worst, which is on the safe side for a tube."""
        return math.hypot(hoop + self.lengthwise, math.sqrt(3) * self.shear)

    def show(self, working: Working, key: str, hoop: float) -> float:
        """Writes out `equivalent`, under the name `key`."""
        d, bore, duty = self.d, self.bore, self.duty
        fourth = put("({}⁴ − {}⁴)", d, bore) if bore else put("{}⁴", d)
        if duty.torque:
            numbers = put("16000000 × {} × {} / (π × ", duty.torque, d) + f"{fourth})"
            formula = "τ = 16000000·M·d / (π·(d⁴ − d_i⁴))"
            working.add("selection.line.shear", formula, numbers, self.shear, "MPa", MECHANICS)
        if duty.bending or duty.axial:
            numbers = put("32000000 × {} × {} / (π × ", duty.bending, d) + f"{fourth}) + "
            numbers += put("4000 × {} / (π × ({}² − {}²))", duty.axial, d, bore)
            formula = "σ = 32000000·M_b·d / (π·(d⁴ − d_i⁴)) + 4000·F_x / (π·(d² − d_i²))"
            working.add("selection.line.lengthwise", formula, numbers, self.lengthwise, "MPa", MECHANICS)
        numbers = put("√(({} + {})² + 3 × {}²)", hoop, self.lengthwise, self.shear)
        working.add(key, "σ_v = √((σ_t + σ)² + 3·τ²)", numbers, self.equivalent(hoop), "MPa", MECHANICS)
        return self.equivalent(hoop)


def shaft_of(duty: Duty) -> Section:
    return Section(duty, duty.shaft, duty.shaft_bore or 0)


def require_shaft_for_loads(duty: Duty) -> None:
    """Refuses a shaft that the loads alone would yield, whatever part is put on it."""
    shaft = shaft_of(duty)
    if duty.shaft_yield and not carries(duty.shaft_yield, shaft.equivalent(0)):
        figures = {"shear": readable(shaft.shear), "needed": round_up(shaft.equivalent(0))}
        raise NoFit("selection.no.shaft_loads", strength=duty.shaft_yield, **figures)


def highest_shaft_pressure(duty: Duty, strength: float, factor: float) -> float:
    """The pressure at which `check_shaft` would just pass."""
    shaft = shaft_of(duty)
    hoop = math.sqrt(max(0, strength**2 - 3 * shaft.shear**2)) - shaft.lengthwise
    return min(strength / YIELD_OVER_PRESSURE, hoop / shaft.hoop_per_pressure(factor))


def check_shaft(working: Working, duty: Duty, pressure: float, factor: float, checks: list[Check]) -> float:
    """The lowest yield strength that the shaft may have. `factor` is Table A.2's C, which only a hollow one needs."""
    require_shaft_for_loads(duty)
    shaft = shaft_of(duty)
    hoop = pressure * shaft.hoop_per_pressure(factor)
    if shaft.bore:
        numbers = put("max({0}, 2 × {0} × {1} / (1 − ({2} / {3})²))", pressure, factor, shaft.bore, shaft.d)
        formula = "σ_t = max(p, 2·p·C / (1 − (d_i / d)²))"
        working.add("selection.line.shaft_hoop", formula, numbers, hoop, "MPa", at_formula("A.6"))
    stress = shaft.show(working, "selection.line.shaft_stress", hoop)
    needed = max(YIELD_OVER_PRESSURE * pressure, stress)
    formula, numbers = (
        f"max({YIELD_OVER_PRESSURE}·p, σ_v)",
        put("max({} × {}, {})", YIELD_OVER_PRESSURE, pressure, stress),
    )
    working.add("selection.line.shaft_yield_min", formula, numbers, round_up(needed), "MPa", practice_of("Tsubaki"))
    if duty.shaft_yield is None:
        if needed > _ORDINARY_YIELD:
            working.warn("selection.note.shaft_unchecked", pressure=readable(pressure), needed=round_up(needed))
    elif carries(duty.shaft_yield, needed):
        checks.append(Check("shaft", duty.shaft_yield, needed, "MPa"))
    else:
        raise _too_weak(duty, duty.shaft_yield, pressure, factor, needed)
    return round_up(needed)


def _too_weak(duty: Duty, strength: float, pressure: float, factor: float, needed: float) -> NoFit:
    solid = max(YIELD_OVER_PRESSURE * pressure, Section(duty, duty.shaft).equivalent(pressure))
    if not carries(strength, solid):
        return NoFit("selection.no.weak_shaft", pressure=readable(pressure), needed=round_up(needed), strength=strength)
    most = _largest_bore(duty, strength, pressure, factor)
    return NoFit("selection.no.thin_shaft", most=most) if most else NoFit("selection.no.solid_shaft")


def largest_bore(working: Working, duty: Duty, strength: float, pressure: float, factor: float) -> float:
    """Zero where the shaft must be solid."""
    bore = _largest_bore(duty, strength, pressure, factor)
    if not bore:
        needed = Section(duty, duty.shaft).equivalent(2 * pressure * factor)
        working.note("selection.note.solid_shaft", needed=readable(needed))
        return bore
    by_pressure = duty.shaft * math.sqrt(1 - 2 * pressure * factor / strength)
    numbers = put("{0} × √(({1} − 2 × {2} × {3}) / {1})", duty.shaft, strength, pressure, factor)
    formula = "d_i = d·√((R_eH − 2·p·C) / R_eH)"
    working.add("selection.line.bore_by_pressure", formula, numbers, by_pressure, "mm", at_formula("A.6"))
    working.add("selection.line.bore_max", "d_i (σ_v ≤ R_eH)", "", bore, "mm", MECHANICS)
    return bore


def _largest_bore(duty: Duty, strength: float, pressure: float, factor: float) -> float:
    def yields(tenths: int) -> bool:
        tube = Section(duty, duty.shaft, tenths / 10)
        return not carries(strength, tube.equivalent(pressure * tube.hoop_per_pressure(factor)))

    return bisect_left(range(1, int(10 * duty.shaft)), True, key=yields) / 10
