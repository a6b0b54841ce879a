"""The design of a ZJ1 joint (Annex C)."""

import math
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import rounded
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.duty import Duty, checked, field, force, one_of, optional
from lockfit.procedures.selection.loads import Check, carries, checks_json, combined_torque
from lockfit.procedures.selection.ratings import ZJ1_PRESSURE
from lockfit.procedures.selection.remarks import list_unchecked, warn_of_centring
from lockfit.procedures.selection.shaft import check_shaft, highest_shaft_pressure, require_shaft_for_loads
from lockfit.procedures.selection.side_loads import LEAST_PRESSURE, RADIAL_SHARE, Face, peak_pressure, radial_pressure
from lockfit.procedures.selection.tables import Row, find_row, stack_factor, table, wall_factor
from lockfit.procedures.selection.walls import YIELD_OVER_PRESSURE, room_for_holes, round_up
from lockfit.procedures.selection.working import (
    MECHANICS,
    NoFit,
    Working,
    at_clause,
    at_table,
    derived,
    job_setting,
    not_read,
    practice_of,
    put,
    readable,
)

# The bolts of a ZJ1's flange: their force (Table C.1) and the room on their circle (Table C.3).

Clamp = Literal["hub", "shaft_end"]

CLAMPS = ("hub", "shaft_end")
BOLTS = ("M5", "M6", "M8", "M10", "M12", "M16", "M20", "M24")
GRADES = ("8.8", "10.9")
_FEWEST_BOLTS = 3
# Example C.5 puts 16 bolts where Table C.3 has room for 14, at 92 % of the table's pitch. We go no closer.
_CLOSEST_PITCH = 0.92


class Bolt(NamedTuple):
    size: str
    grade: str
    diameter: int
    torque: float
    force: float
    flange_factor: float
    flange_yield: float

    @classmethod
    def of(cls, size: str, grade: str | float) -> "Bolt":
        size, grade = one_of("bolt", size, BOLTS), one_of("grade", grade, GRADES)
        row = table("c1")[BOLTS.index(size)]
        torque, force = (row[f"{column}_{grade}"].number or 0 for column in ("Ma_Nm", "Pv_kN"))
        return cls(size, grade, int(size[1:]), torque, force, *((1, 295) if grade == "8.8" else (1.5, 345)))

    def most_on(self, circle: float) -> int:
        return self._room(circle, _CLOSEST_PITCH)

    def hexagons_on(self, circle: float) -> int:
        """How many hexagon heads leave room for a spanner."""
        circles = self._circles()
        if circle > circles[-1][1]:
            return self._room(circle, 1)
        return max((count for count, needed in circles if needed <= circle), default=0)

    def layout_factor(self, circle: float) -> Value:
        """As example C.5 reads the table: the first row whose circle is not smaller."""
        for row, (count, needed) in zip(table("c3"), self._circles(), strict=True):
            if needed >= circle:
                return row[self.size]._replace(value=count)
        return Value(self._room(circle, 1) + 1, "inferred", "beyond_table")

    def _circles(self) -> list[tuple[int, float]]:
        return [(int(row["a"].number or 0), row[self.size].number or 0) for row in table("c3")]

    def _room(self, circle: float, share: float) -> int:
        count, largest = self._circles()[-1]
        pitch = share * largest * math.sin(math.pi / count)
        return int(math.pi / math.asin(pitch / circle)) if circle > pitch else 0


# Table C.4: the pressure that a ZJ1 joint may have, and the rings that it then needs.

_RING_COUNTS = (1, 2, 3, 4)
_STEPS = at_table("C.4")


class Limit(NamedTuple):
    pressure: float
    """On the shaft, as fitted."""
    set_by: Literal["hub", "hub_material", "shaft", "bolts"]


@dataclass(frozen=True)
class Joint:
    """What is settled before the number of rings is."""

    part: Part
    forces: Row
    bolt: Bolt
    clamp: str
    circle: float
    hub_od: float
    hub_yield: float
    duty: Duty

    @property
    def radial_pressure(self) -> float:
        """On the shaft. On the hub it is less by d / D, as the fitted pressure is."""
        if not self.duty.radial:
            return 0
        return radial_pressure(self.duty.radial, self.part.d, Working().use_column(self.part, "l"))

    def highest_pressure(self, working: Working, count: int) -> Limit:
        """The most that hub and shaft bear beside the radial force, or less if the bolts that fit give less."""
        factor = working.use("C", wall_factor(self.part, count))
        limit = self._by_hub(working, factor)
        if strength := self.duty.shaft_yield:
            by_shaft = highest_shaft_pressure(self.duty, strength, factor)
            formula = f"p ({YIELD_OVER_PRESSURE}·p ≤ R_eH, σ_v ≤ R_eH)"
            working.add("selection.line.shaft_pressure_max", formula, "", by_shaft, "MPa", practice_of("Tsubaki"))
            limit = min(limit, Limit(by_shaft, "shaft"))
        if radial := self.radial_pressure:
            left, numbers = max(0.0, limit.pressure - radial), put("{} − {}", limit.pressure, radial)
            working.add("selection.line.beside_radial", "p − p_r", numbers, left, "MPa", practice_of("Tsubaki"))
            limit = limit._replace(pressure=left)
        return self._within_bolts(working, limit)

    def _by_hub(self, working: Working, factor: float) -> Limit:
        d, D = self.part.d, self.part.D
        if self.clamp == "hub":
            outer = self.hub_od - self.bolt.diameter
            symbol, shown = "(D_a − d_1)", put("({} − {})", self.hub_od, self.bolt.diameter)
        else:
            outer, symbol, shown = self.hub_od, "D_a", put("{}", self.hub_od)
        by_wall = self.hub_yield / factor * (outer**2 - D**2) / (outer**2 + D**2)
        formula = f"p' = R_eH / C · ({symbol}² − D²) / ({symbol}² + D²)"
        numbers = put(f"{{0}} / {{1}} × ({shown}² − {{2}}²) / ({shown}² + {{2}}²)", self.hub_yield, factor, D)
        working.add("selection.line.hub_pressure_max", formula, numbers, by_wall, "MPa", _STEPS)
        by_material = self.hub_yield / YIELD_OVER_PRESSURE
        formula, numbers = f"p' = R_eH / {YIELD_OVER_PRESSURE}", put("{} / {}", self.hub_yield, YIELD_OVER_PRESSURE)
        working.add("selection.line.hub_material_max", formula, numbers, by_material, "MPa", practice_of("Tsubaki"))
        on_hub = min(by_wall, by_material)
        on_shaft, numbers = on_hub * D / d, put("{} × {} / {}", on_hub, D, d)
        working.add("selection.line.shaft_pressure_by_hub", "p = p'·D / d", numbers, on_shaft, "MPa", _STEPS)
        return Limit(on_shaft, "hub" if by_wall <= by_material else "hub_material")

    def _within_bolts(self, working: Working, limit: Limit) -> Limit:
        most, (closing, effective) = self.bolt.most_on(self.circle), self.clamping_forces(working)
        by_bolts = max(0, ZJ1_PRESSURE * (most * self.bolt.force - closing) / effective)
        if by_bolts >= limit.pressure:
            return limit
        numbers = put("100 × ({} × {} − {}) / {}", most, self.bolt.force, closing, effective)
        formula = "p = 100·(Z·P_v − P_0) / P_y"
        working.add("selection.line.pressure_by_bolts", formula, numbers, by_bolts, "MPa", at_table("C.3"))
        return Limit(by_bolts, "bolts")

    def clamping_forces(self, working: Working) -> tuple[float, float]:
        closing = working.use(Text("selection.cell.closing"), self.forces["P0_kN"], "kN")
        return closing, working.use(Text("selection.cell.effective"), self.forces["Py_kN"], "kN")

    def torque_at(self, count: int, pressure: float) -> float:
        rating = Working().use_column(self.part, "Mt_kNm")
        return (stack_factor(self.part, count) or 0) * rating * pressure / ZJ1_PRESSURE

    def capacity(self, count: int) -> float:
        return self.torque_at(count, self.highest_pressure(Working(), count).pressure)

    def bolting(self) -> dict[str, object]:
        """For a message about the bolts that fit."""
        return {"bolts": self.bolt.most_on(self.circle), "bolt": self.bolt.size}


def _ring_count(joint: Joint, torque: float) -> int:
    # C grows with the number of rings, so each count is tried at its own pressure.
    for count in _RING_COUNTS:
        if carries(joint.capacity(count), torque):
            return count
    best = max(_RING_COUNTS, key=joint.capacity)
    set_by = joint.highest_pressure(Working(), best).set_by
    most = readable(joint.capacity(best))
    raise NoFit(f"selection.no.rings_{set_by}", torque=readable(torque), most=most, **joint.bolting())


# Annex C: the rings, bolts and flange of a ZJ1 joint.


@dataclass(frozen=True)
class FlangeDesign:
    part: Part
    clamp: str
    count: int
    bolt: str
    grade: str
    bolts: int
    Ma_Nm: float
    clamp_kN: float
    p_hub_MPa: float
    p_shaft_MPa: float
    ring_kNm: float
    """What one ring carries at that pressure."""
    Mt_kNm: float
    """What all the rings carry."""
    bolt_circle_mm: float
    flange_thickness_mm: float
    flange_yield_min_MPa: float
    spacer_bore_mm: float
    spacer_od_mm: float
    gap_mm: float
    p_needed_MPa: float
    """The pressure on the shaft at which these rings would just carry the load."""
    shaft_yield_min_MPa: float
    checks: list[Check]
    working: Working
    _force_cells: tuple[Value, ...]
    _gap: Value

    @property
    def warnings(self) -> list[Text]:
        return self.working.warnings

    @property
    def unchecked(self) -> list[Text]:
        return self.working.unchecked

    def job_values(self) -> dict[str, Value]:
        return {
            "screw": job_setting(self.bolt),
            "screws": derived(self.bolts, "C.4", self._force_cells),
            "Ma_Nm": derived(self.Ma_Nm, "C.5", self._force_cells),
            "X": self._gap,
        }

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        figures = {name: item for name, item in vars(self).items() if isinstance(item, str | int | float)}
        more = {"confirm": not_read(self.job_values()), "checks": checks_json(self.checks)}
        return {"designation": self.part.designation, **figures, **more, **self.working.to_json(lang)}


def design_zj1(
    shaft: float,
    torque: float,
    hub_od: float,
    hub_yield: float,
    bolt: str,
    grade: str | float,
    clamp: Clamp = "hub",
    *,
    part: Part | None = None,
    axial: float = 0,
    radial: float = 0,
    shaft_yield: float | None = None,
    shaft_bore: float | None = None,
    to_load: bool = False,
    flange_yield: float | None = None,
    catalogue: Catalogue | None = None,
) -> FlangeDesign:
    """The fewest rings that carry the load, and their flange. Raises `NoFit` if there is no such design.

    They are clamped as hard as hub and shaft allow, as Table C.4 has it, or with `to_load` as hard as the load needs.
    """
    shaft, torque, axial = checked("shaft", shaft), checked("torque", torque), force("axial", axial)
    hub_od, hub_yield = checked("hub_od", hub_od), checked("hub_yield", hub_yield)
    flange_yield, where = optional("flange_yield", flange_yield), one_of("clamp", clamp, CLAMPS)
    chosen, radial = Bolt.of(bolt, grade), force("radial", radial)
    part = part or _ring_for(shaft, catalogue or Catalogue())
    if part.type != "ZJ1" or part.d != shaft:
        raise LockfitError("selection.bad.not_zj1", designation=part.designation, shaft=shaft)
    if hub_od <= part.D:
        raise LockfitError("selection.bad.too_small", field=field("hub_od"), limit=part.D)
    shaft_yield, shaft_bore = optional("shaft_yield", shaft_yield), optional("shaft_bore", shaft_bore)
    duty = Duty(shaft, torque, axial, radial, hub_yield=hub_yield, shaft_yield=shaft_yield, shaft_bore=shaft_bore)
    require_shaft_for_loads(duty)
    if flange_yield and flange_yield < chosen.flange_yield:
        raise NoFit("selection.no.weak_flange", grade=chosen.grade, needed=chosen.flange_yield)
    forces = find_row("c2", d=part.d, D=part.D)
    if forces is None or forces["P0_kN"].number is None:
        raise NoFit("selection.no.forces", designation=part.designation)

    working = Working()
    torque = combined_torque(working, shaft, torque, axial)
    circle = _bolt_circle(working, part, chosen, where, hub_od, shaft_bore)
    joint = Joint(part, forces, chosen, where, circle, hub_od, hub_yield, duty)
    design = _design(working, joint, torque, to_load)
    if flange_yield is None:
        working.leave("selection.unchecked.flange")
    return design


def _ring_for(shaft: float, catalogue: Catalogue) -> Part:
    rings = sorted(catalogue.parts("ZJ1"), key=lambda ring: abs(ring.d - shaft))
    if rings[0].d != shaft:
        raise NoFit("selection.no.ring", shaft=shaft, nearest=sorted(ring.d for ring in rings[:2]))
    return rings[0]


def _design(working: Working, joint: Joint, torque: float, to_load: bool) -> FlangeDesign:
    part, bolt, count = joint.part, joint.bolt, _ring_count(joint, torque)
    pressure, needed = _choose_pressure(working, joint, count, torque, to_load)
    rating, factor = working.use_column(part, "Mt_kNm"), stack_factor(part, count) or 0
    ring, numbers = rating * pressure / ZJ1_PRESSURE, put("{} × {} / 100", rating, pressure)
    working.add("selection.line.ring_torque", "M_1 = M_t·p / 100", numbers, ring, "kN·m", _STEPS)
    working.add("selection.line.factor_needed", "M / M_1", put("{} / {}", torque, ring), torque / ring, "", _STEPS)
    working.add("selection.line.rings", "n", "", count, "", at_table("A.1"))
    numbers = put("{} × {}", factor, ring)
    working.add("selection.line.joint_torque", "m·M_1", numbers, factor * ring, "kN·m", at_table("A.1"))

    closing, effective = joint.clamping_forces(working)
    total = closing + effective * pressure / ZJ1_PRESSURE
    numbers = put("{} + {} × {} / 100", closing, effective, pressure)
    working.add("selection.line.clamp_force", "P_A = P_0 + P_y·p / 100", numbers, total, "kN", _STEPS)
    if joint.forces["Py_kN"].reason == "doubt":
        working.note("selection.note.effective_force")
    bolts, bolt_torque, thickness = _bolts_and_flange(working, joint, total)
    checks = [Check("torque", factor * ring, torque, "kN·m")]
    shaft_yield = _check_rings(working, joint, count, pressure, checks)

    gap = joint.forces[f"X{count}"]
    looked_up = []
    for key, symbol, cell in (
        ("selection.line.spacer_bore", "d_2", joint.forces["d2"]),
        ("selection.line.spacer_od", "D_2", joint.forces["D2"]),
        ("selection.line.gap", "X", gap),
    ):
        looked_up.append(working.use(Text(key), cell, "mm"))
        working.add(key, symbol, "", looked_up[-1], "mm", at_table("C.2"))
    return FlangeDesign(
        part=part,
        clamp=joint.clamp,
        count=count,
        bolt=bolt.size,
        grade=bolt.grade,
        bolts=bolts,
        Ma_Nm=bolt_torque,
        clamp_kN=rounded(total, 1),
        p_hub_MPa=rounded(pressure * part.d / part.D, 1),
        p_shaft_MPa=rounded(pressure, 1),
        ring_kNm=readable(ring),
        Mt_kNm=readable(factor * ring),
        bolt_circle_mm=joint.circle,
        flange_thickness_mm=thickness,
        flange_yield_min_MPa=bolt.flange_yield,
        spacer_bore_mm=looked_up[0],
        spacer_od_mm=looked_up[1],
        gap_mm=looked_up[2],
        p_needed_MPa=rounded(needed, 1),
        shaft_yield_min_MPa=shaft_yield,
        checks=checks,
        working=working,
        _force_cells=(joint.forces["P0_kN"], joint.forces["Py_kN"], part.value("Mt_kNm"), part.value("D")),
        _gap=gap,
    )


# The pressure that a ZJ1 joint is given, and what it does to the shaft.

# Bolts tightened by torque scatter by about a fifth in their force.
_RESERVE = 1.25


def _choose_pressure(working: Working, joint: Joint, count: int, torque: float, to_load: bool) -> tuple[float, float]:
    """On the shaft: the pressure to clamp to, and that which would just carry the load."""
    limit = joint.highest_pressure(working, count)
    rated = joint.torque_at(count, 100)
    needed, numbers = 100 * torque / rated, put("100 × {} / {}", torque, rated)
    working.add("selection.line.pressure_needed", "p_n = 100·M / (m·M_t)", numbers, needed, "MPa", _STEPS)
    least, for_radial = LEAST_PRESSURE["shaft"], joint.radial_pressure / RADIAL_SHARE
    enough = float(max(_RESERVE * needed, least, for_radial))
    if to_load and enough < limit.pressure:
        numbers = put("max({} × {}, {}, {})", _RESERVE, needed, least, for_radial)
        formula = f"p = max({_RESERVE}·p_n, {least}, 2·p_r)"
        working.add("selection.line.pressure_to_load", formula, numbers, enough, "MPa", MECHANICS)
        return enough, needed
    if limit.set_by != "hub":
        working.note(f"selection.note.{limit.set_by}_limit", **(joint.bolting() if limit.set_by == "bolts" else {}))
    if _RESERVE * enough < limit.pressure:
        working.note("selection.note.could_be_lower", pressure=readable(limit.pressure), needed=readable(needed))
    return limit.pressure, needed


def _check_rings(working: Working, joint: Joint, count: int, pressure: float, checks: list[Check]) -> float:
    """The lowest yield strength of the shaft. The hub's pressures are the shaft's times d / D, so it fares the same."""
    part, duty = joint.part, joint.duty
    width = working.use_column(part, "l") if duty.radial else 0
    peak = peak_pressure(working, duty, Face("shaft", part.d, pressure, pressure), width, checks)
    factor = wall_factor(part, count).number or 1
    shaft_yield = check_shaft(working, duty, peak, factor, checks)
    warn_of_centring(working, part)
    working.note("selection.note.wall_at_yield")
    list_unchecked(working, duty)
    working.leave("selection.unchecked.wide_hub" if factor < 1 else "selection.unchecked.hub_width")
    working.leave("selection.unchecked.threads")
    working.leave("selection.unchecked.no_keyway")
    return shaft_yield


# C.3.3 and Table C.4: where a ZJ1 flange's bolts go, how many there are, and how thick the flange is.


def _bolt_circle(working: Working, part: Part, bolt: Bolt, clamp: str, hub_od: float, bore: float | None) -> float:
    if clamp == "hub":
        circle = part.D + 10 + bolt.diameter
        formula, numbers = "d_fa = D + 10 + d_1", put("{} + 10 + {}", part.D, bolt.diameter)
        if hub_od < (needed := room_for_holes(circle, bolt.diameter)):
            raise NoFit("selection.no.holes_break_out", bolt=bolt.size, circle=circle, needed=needed)
    else:
        circle = part.d - 10 - bolt.diameter
        formula, numbers = "d_fi = d − 10 − d_1", put("{} − 10 − {}", part.d, bolt.diameter)
        working.note("selection.note.shaft_end_circle")
    if bolt.most_on(circle) < _FEWEST_BOLTS:
        raise NoFit("selection.no.room", bolt=bolt.size)
    if clamp != "hub" and bore and circle < room_for_holes(bore, bolt.diameter):
        raise NoFit("selection.no.holes_break_in", bolt=bolt.size, circle=circle, bore=bore)
    working.add("selection.line.bolt_circle", formula, numbers, circle, "mm", at_clause("C.3.3"))
    return circle


def _bolts_and_flange(working: Working, joint: Joint, total: float) -> tuple[int, float, float]:
    bolt = joint.bolt
    bolts = max(_FEWEST_BOLTS, int(round_up(total / bolt.force)))
    numbers = put("max(3, {} / {})", total, bolt.force)
    working.add("selection.line.bolts", "Z = max(3, P_A / P_v)", numbers, bolts, "", _STEPS)
    if bolts > (hexagons := bolt.hexagons_on(joint.circle)):
        working.warn("selection.note.socket_heads", room=hexagons, bolts=bolts)

    torque = rounded(bolt.torque * total / (bolts * bolt.force), 1)
    numbers = put("{} × {} / ({} × {})", bolt.torque, total, bolts, bolt.force)
    working.add("selection.line.bolt_torque", "M_a·P_A / (Z·P_v)", numbers, torque, "N·m", at_table("C.5"))

    layout = working.use(Text("selection.cell.layout"), bolt.layout_factor(joint.circle))
    thickness = round_up(bolt.diameter * (bolt.flange_factor + layout / bolts))
    numbers = put("{} × ({} + {} / {})", bolt.diameter, bolt.flange_factor, layout, bolts)
    working.add("selection.line.flange", "S_f = d_1·(a_1 + a / Z)", numbers, thickness, "mm", at_clause("C.3.3"))
    working.add("selection.line.flange_yield", "R_eH", "", bolt.flange_yield, "MPa", at_clause("C.3.3"))
    return bolts, torque, thickness
