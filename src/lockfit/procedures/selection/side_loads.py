"""A radial force and a bending moment, which raise the pressure on one side of a joint and relieve the other."""

from typing import Literal, NamedTuple

from lockfit.procedures.selection.drums import PRESSURE_FACTOR, RINGFEDER, DrumRating
from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.working import MECHANICS, Working, practice_of, put, readable

RADIAL_SHARE = 0.5
"""The share of the fitted pressure that a radial force may take."""
LEAST_PRESSURE = {"shaft": 50, "hub": 30}
"""MPa that must be left on the relieved side under bending, against fretting."""
BENDING_SHARE = 0.3
"""The share of one unit's rated torque that a bending moment may be."""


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
    most, numbers = BENDING_SHARE * rating, put("{} × {}", BENDING_SHARE, rating)
    working.add("selection.line.bending_max", f"{BENDING_SHARE}·M_t", numbers, most, "kN·m", practice_of("TAS"))
    return Check("bending", most, duty.bending, "kN·m").required("selection.no.bending")


def peak_pressure(
    working: Working, duty: Duty, face: Face, width: float, checks: list[Check], drum: DrumRating | None = None
) -> float:
    """The pressure that the shaft or hub must bear. Adds to `checks`; one unit bears all of both loads."""
    side, symbol = face.side, "d" if face.side == "shaft" else "D"
    added = []
    if duty.radial:
        added.append(radial_pressure(duty.radial, face.diameter, width))
        formula, numbers = (
            f"p_r = 1300·F_r / ({symbol}·l)",
            put("1300 × {} / ({} × {})", duty.radial, face.diameter, width),
        )
        working.add(f"selection.line.radial_{side}", formula, numbers, added[-1], "MPa", practice_of("Tsubaki"))
        working.note("selection.note.formula_a4")
        check = Check("radial" if side == "shaft" else "radial_hub", RADIAL_SHARE * face.least, added[-1], "MPa")
        checks.append(check.required("selection.no.radial"))
    if duty.bending:
        factor, length = (round(1e6 * PRESSURE_FACTOR), drum.length) if drum else (4_500_000, width)
        per_moment, source = factor / (face.diameter * length**2), RINGFEDER if drum else practice_of("TAS")
        added.append(per_moment * duty.bending)
        formula = f"Δp = {factor}·M_b / ({symbol}·{'L' if drum else 'l'}²)"
        numbers = f"{factor} × " + put("{} / ({} × {}²)", duty.bending, face.diameter, length)
        working.add(f"selection.line.bending_{side}", formula, numbers, added[-1], "MPa", source)
        # Some of Ringfeder's own moments leave less pressure than the other makers ask for.
        rated_loss = per_moment * drum.check.capacity if drum and drum.listed else 0
        least = min(LEAST_PRESSURE[side], face.least - rated_loss)
        check = Check(f"relief_{side}", max(0, face.least - least), sum(added), "MPa")
        checks.append(check.required("selection.no.relief", least=readable(least)))
    peak = face.most + sum(added)
    if added:
        numbers = " + ".join(put("{}", each) for each in (face.most, *added))
        working.add(f"selection.line.peak_{side}", "p" if side == "shaft" else "p'", numbers, peak, "MPa", MECHANICS)
    return peak
