"""Annex D.1: the oil pressure, hub and travel of a ZJ19 joint."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import rounded
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.duty import Duty, checked, field, force, optional
from lockfit.procedures.selection.loads import Check, checks_json, combined_torque
from lockfit.procedures.selection.oil_table import (
    OIL_STEPS,
    YIELD_COLUMNS,
    allowed_yields,
    allows,
    oil_row,
    printed_hub,
)
from lockfit.procedures.selection.ratings import KEYWAY
from lockfit.procedures.selection.remarks import list_unchecked
from lockfit.procedures.selection.shaft import check_shaft, require_shaft_for_loads
from lockfit.procedures.selection.side_loads import Face, bending_check, peak_pressure
from lockfit.procedures.selection.tables import Row, wall_factor
from lockfit.procedures.selection.walls import smallest_hub
from lockfit.procedures.selection.working import (
    NoFit,
    Working,
    at_formula,
    at_table,
    derived,
    job_setting,
    not_read,
    practice_of,
    put,
    readable,
    source_of,
)

_TABLE = at_table("D.1")


@dataclass(frozen=True)
class HydraulicDesign:
    part: Part
    oil_MPa: float
    required_kNm: float | None
    Mt_kNm: float
    Ft_kN: float
    """Table D.1's ratings, less a tenth on a shaft with a keyway."""
    p_shaft_MPa: float
    p_hub_MPa: float
    hub_od_min_mm: float
    hub_od_mm: float
    """The hub that the stress and S_e are for: the smallest, unless `hub_given`."""
    hub_given: bool
    hoop_stress_MPa: float
    S0_mm: float
    S1_mm: float | None
    Se_mm: float
    shaft_yield_min_MPa: float
    checks: list[Check]
    working: Working
    _job_values: dict[str, Value]

    @property
    def warnings(self) -> list[Text]:
        return self.working.warnings

    @property
    def unchecked(self) -> list[Text]:
        return self.working.unchecked

    def job_values(self) -> dict[str, Value]:
        return dict(self._job_values)

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        figures = {name: item for name, item in vars(self).items() if isinstance(item, int | float | None)}
        more = {"confirm": not_read(self._job_values), "checks": checks_json(self.checks)}
        return {"designation": self.part.designation, **figures, **more, **self.working.to_json(lang)}


def design_hydraulic(
    part: Part,
    hub_yield: float,
    *,
    oil: float | None = None,
    torque: float | None = None,
    axial: float = 0,
    hub_od: float | None = None,
    radial: float = 0,
    bending: float = 0,
    keyway: bool = False,
    shaft_yield: float | None = None,
    shaft_bore: float | None = None,
) -> HydraulicDesign:
    """At the given oil pressure, or else at the lowest step of Table D.1 that carries the load in this hub.

    Raises `NoFit` if the load is too large, or the hub or shaft too weak or too thin.
    """
    hub_yield, oil, hub_od = checked("hub_yield", hub_yield), optional("oil", oil), optional("hub_od", hub_od)
    axial, radial, bending = force("axial", axial), force("radial", radial), force("bending", bending)
    torque = force("torque", torque) if axial or radial or bending else optional("torque", torque)
    if part.type != "ZJ19":
        raise LockfitError("selection.bad.not_zj19", designation=part.designation)
    if hub_od and hub_od <= part.D:
        raise LockfitError("selection.bad.too_small", field=field("hub_od"), limit=part.D)
    duty = Duty(
        part.d,
        torque or 0,
        axial,
        radial,
        bending=bending,
        keyway=keyway,
        hub_yield=hub_yield,
        hub_od=hub_od,
        shaft_yield=optional("shaft_yield", shaft_yield),
        shaft_bore=optional("shaft_bore", shaft_bore),
    )
    if oil is None and torque is None:
        raise LockfitError("selection.bad.oil_or_load", field=field("oil"))
    require_shaft_for_loads(duty)

    working = Working()
    required = None if torque is None else combined_torque(working, part.d, torque, axial, bending)
    oil = oil or _lowest_oil(working, part, duty, required, hub_yield)
    design = _design(working, part, oil_row(part, oil), duty, required, hub_yield)
    list_unchecked(working, duty)
    working.leave("selection.unchecked.hub_width")
    if not required:
        working.leave("selection.unchecked.load")
    if bending:
        working.leave("selection.unchecked.screws_in_bending")
    return design


def _design(
    working: Working, part: Part, row: Row, duty: Duty, required: float | None, hub_yield: float
) -> HydraulicDesign:
    def look_up(key: str, symbol: str, cell: Value, unit: str, clause: Text = _TABLE) -> float:
        number = working.use(Text(key), cell, unit)
        working.add(key, symbol, "", number, unit, source_of(cell, clause))
        return number

    oil = look_up("selection.line.oil", "p_m", row["oil_MPa"], "MPa")
    torque = look_up("selection.line.rated_torque", "M_t", row["Mt_kNm"], "kN·m")
    axial = look_up("selection.line.rated_axial", "F_t", row["Ft_kN"], "kN")
    on_shaft = look_up("selection.line.shaft_pressure", "p", row["p_shaft_MPa"], "MPa")
    on_hub = look_up("selection.line.hub_pressure", "p'", row["p_hub_MPa"], "MPa")
    working.note("selection.note.formula_d1")
    for limit in (row["yield_from"], row["yield_to"]):
        working.use(Text("selection.cell.yield_limit"), limit, "MPa")

    grip, hub_od = _grip_at(working, part, row, duty, required), duty.hub_od
    _require_listed_hub(row, oil, hub_yield)
    if duty.shaft_bore:
        working.warn("selection.note.hollow_travel")
    shaft_yield = check_shaft(working, duty, grip.on_shaft, wall_factor(part, 1).number or 1, grip.checks)
    smallest = _hub_for_oil(working, part, duty, oil, grip.on_hub, hub_yield)
    hub = hub_od or smallest
    stress = _hoop_stress(working, part, hub, grip.on_hub)

    closing, setting = part.value("S0") if part.value("S0").status == "entered" else row["S0"], part.value("S1")
    S0 = look_up("selection.line.closing_travel", "S_0", closing, "mm")
    if setting.number is not None:
        look_up("selection.line.setting_gap", "S_1", setting, "mm", at_table("24"))
    travel = _travel_for(working, part, row, hub, hub_od is not None)
    Se = travel.number or 0
    working.add("selection.line.total_travel", "S_0 + S_e", put("{} + {}", S0, Se), S0 + Se, "mm", _TABLE)
    share = KEYWAY if duty.keyway else 1
    return HydraulicDesign(
        part=part,
        oil_MPa=oil,
        required_kNm=None if required is None else readable(required),
        Mt_kNm=readable(share * torque),
        Ft_kN=readable(share * axial),
        p_shaft_MPa=on_shaft,
        p_hub_MPa=on_hub,
        hub_od_min_mm=smallest,
        hub_od_mm=hub,
        hub_given=hub_od is not None,
        hoop_stress_MPa=rounded(stress, 1),
        S0_mm=S0,
        S1_mm=setting.number,
        Se_mm=Se,
        shaft_yield_min_MPa=shaft_yield,
        checks=grip.checks,
        working=working,
        _job_values={
            "oil_MPa": row["Mt_kNm"]._replace(value=oil),
            "S0": closing,
            "S1": setting,
            "Se": travel,
            "hub_od": job_setting(hub) if hub_od else Value(hub, "inferred", "smallest_hub"),
        },
    )


# The oil pressure at which a ZJ19 holds its duty.


class Grip(NamedTuple):
    checks: list[Check]
    on_shaft: float
    on_hub: float
    """The pressures with the radial force and the bending moment."""


def _grip_at(working: Working, part: Part, row: Row, duty: Duty, required: float | None) -> Grip:
    """Raises `NoFit` if this row of Table D.1 does not hold the loads."""
    rating, on_shaft, on_hub = (row[key].number or 0 for key in ("Mt_kNm", "p_shaft_MPa", "p_hub_MPa"))
    if duty.keyway:
        numbers, rating = put("{} × {}", KEYWAY, rating), KEYWAY * rating
        working.add("selection.line.keyway", f"{KEYWAY}·M_t", numbers, rating, "kN·m", practice_of("Tsubaki"))
    checks = []
    if required:
        torque = Check("torque", rating, required, "kN·m")
        checks.append(torque.required("selection.no.oil_too_low", oil=row["oil_MPa"].number))
    if duty.bending:
        checks.append(bending_check(working, duty, rating))
    width = working.use_column(part, "l") if duty.radial or duty.bending else 0
    faces = Face("shaft", part.d, on_shaft, on_shaft), Face("hub", part.D, on_hub, on_hub)
    return Grip(checks, *(peak_pressure(working, duty, face, width, checks) for face in faces))


def _lowest_oil(working: Working, part: Part, duty: Duty, required: float | None, hub_yield: float) -> float:
    enough = [oil for oil in OIL_STEPS if _holds(part, oil_row(part, oil), duty, required)]
    allowed = [oil for oil in enough if allows(oil_row(part, oil), hub_yield)]
    if allowed and allowed[0] != enough[0]:
        working.note("selection.note.step_skipped", oil=enough[0])
    # Where no step will do, the nearest one lets the caller say why.
    return (allowed or enough or [OIL_STEPS[-1]])[0]


def _holds(part: Part, row: Row, duty: Duty, required: float | None) -> bool:
    try:
        _grip_at(Working(), part, row, duty, required)
    except NoFit:
        return False
    return True


def _require_listed_hub(row: Row, oil: float, hub_yield: float) -> None:
    if allows(row, hub_yield):
        return
    first, last = allowed_yields(row)
    if hub_yield < first:
        raise NoFit("selection.no.blank_weak", oil=oil, strength=hub_yield, needed=first)
    raise NoFit("selection.no.blank_strong", oil=oil, strength=hub_yield, last=last)


# D.1.2 and D.1.3: the hub round a ZJ19, and the travel that gives it its pressure.

STEEL_MODULUS = 210_000
# D_a / D of the thickest hub in Table D.1, against which alone formula D.7 could be checked.
_THICKEST_HUB = 2.3


def _hub_for_oil(working: Working, part: Part, duty: Duty, oil: float, pressure: float, hub_yield: float) -> float:
    """The smallest outside diameter."""
    strength, hub_od = min(hub_yield, YIELD_COLUMNS[-1]), duty.hub_od
    if strength < hub_yield:
        working.note("selection.note.yield_capped", strength=strength)
    smallest = smallest_hub(working, part.D, pressure, strength, 1, at_formula("D.4"))
    printed = None if duty.radial or duty.bending else printed_hub(part, oil, strength)
    if printed:
        working.note("selection.note.printed_hub", hub=printed[0], travel=printed[1])
    # The table rounds, so its own hub may lie a little under the formula's.
    if hub_od and hub_od < min(smallest, printed[0] if printed else smallest):
        raise NoFit("selection.no.thin_hub_at_oil", oil=oil, needed=smallest, hub=hub_od)
    return smallest


def _hoop_stress(working: Working, part: Part, hub: float, pressure: float) -> float:
    ratio = hub / part.D
    working.add("selection.line.hub_ratio", "a_N = D_a / D", put("{} / {}", hub, part.D), ratio, "", at_formula("D.6"))
    stress = pressure * (ratio**2 + 1) / (ratio**2 - 1)
    formula, numbers = "σ_t = p'·(a_N² + 1) / (a_N² − 1)", put("{0} × ({1}² + 1) / ({1}² − 1)", pressure, ratio)
    working.add("selection.line.hoop_stress", formula, numbers, stress, "MPa", at_formula("D.5"))
    return stress


def _travel_for(working: Working, part: Part, row: Row, hub: float, hub_given: bool) -> Value:
    oil, cone = row["oil_MPa"].number or 0, working.use_column(part, "dm")
    travel = rounded(24 * oil * hub / (STEEL_MODULUS * ((hub / cone) ** 2 - 1)), 2)
    formula = "S_e = 24·p_m·D_a / (E·((D_a / d_m)² − 1))"
    numbers = put("24 × {0} × {1} / ({2} × (({1} / {3})² − 1))", oil, hub, STEEL_MODULUS, cone)
    working.add("selection.line.travel", formula, numbers, travel, "mm", at_formula("D.7"))
    working.note("selection.note.formula_d7")
    if not hub_given:
        working.warn("selection.note.smallest_hub", hub=hub)
        return Value(travel, "inferred", "smallest_hub")
    if hub > _THICKEST_HUB * part.D:
        working.warn("selection.note.thick_hub", ratio=_THICKEST_HUB)
        return Value(travel, "inferred", "beyond_table")
    return derived(travel, "D.7", (part.value("dm"), row["Mt_kNm"]))
