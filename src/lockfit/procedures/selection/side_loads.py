"""A radial force and a bending moment, which raise the pressure on one side of a joint and relieve the other."""

from typing import Literal, NamedTuple

from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.working import MAKERS_PRACTICE, Working, put

RADIAL_SHARE = 0.5
"""The share of the fitted pressure that a radial force may take."""
LEAST_PRESSURE = {"shaft": 50, "hub": 30}
"""MPa that must be left on the relieved side under bending, against fretting."""
_BENDING_SHARE = 0.3


class Face(NamedTuple):
    """Where a unit bears on its shaft or its hub. The two pressures differ where the real one is not known."""

    side: Literal["shaft", "hub"]
    diameter: float
    least: float
    most: float


def radial_pressure(radial: float, diameter: float, width: float) -> float:
    return 1300 * radial / (diameter * width)


def bending_check(working: Working, duty: Duty, rating: float) -> Check:
    """`rating` is one unit's: nothing says how units share a bending moment."""
    most, numbers = _BENDING_SHARE * rating, put("{} × {}", _BENDING_SHARE, rating)
    working.add("selection.line.bending_max", f"{_BENDING_SHARE}·M_t", numbers, most, "kN·m", MAKERS_PRACTICE)
    return Check("bending", most, duty.bending, "kN·m").required("selection.no.bending")


def peak_pressure(working: Working, duty: Duty, face: Face, width: float, checks: list[Check]) -> float:
    """The pressure that the shaft or hub must bear. Adds to `checks`; one unit bears all of both loads."""
    side, symbol = face.side, "d" if face.side == "shaft" else "D"
    added = []
    if duty.radial:
        added.append(radial_pressure(duty.radial, face.diameter, width))
        formula, numbers = (
            f"p_r = 1300·F_r / ({symbol}·l)",
            put("1300 × {} / ({} × {})", duty.radial, face.diameter, width),
        )
        working.add(f"selection.line.radial_{side}", formula, numbers, added[-1], "MPa", MAKERS_PRACTICE)
        working.note("selection.note.formula_a4")
        check = Check("radial" if side == "shaft" else "radial_hub", RADIAL_SHARE * face.least, added[-1], "MPa")
        checks.append(check.required("selection.no.radial"))
    if duty.bending:
        added.append(4.5e6 * duty.bending / (face.diameter * width**2))
        formula = f"Δp = 4500000·M_b / ({symbol}·l²)"
        numbers = put("4500000 × {} / ({} × {}²)", duty.bending, face.diameter, width)
        working.add(f"selection.line.bending_{side}", formula, numbers, added[-1], "MPa", MAKERS_PRACTICE)
        check = Check(f"relief_{side}", max(0, face.least - LEAST_PRESSURE[side]), sum(added), "MPa")
        checks.append(check.required("selection.no.relief", least=LEAST_PRESSURE[side]))
    peak = face.most + sum(added)
    if added:
        numbers = " + ".join(put("{}", each) for each in (face.most, *added))
        working.add(
            f"selection.line.peak_{side}", "p" if side == "shaft" else "p'", numbers, peak, "MPa", MAKERS_PRACTICE
        )
    return peak
