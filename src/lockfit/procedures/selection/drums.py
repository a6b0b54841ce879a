"""Bending on ZJ2's design, as Ringfeder rates it for belt drums."""

import math
from typing import NamedTuple

from lockfit.procedures.catalogue.part import Part, column_name
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.tables import find_row
from lockfit.procedures.selection.working import Working, practice_of, put, readable

DRUM_TYPES = ("ZJ2", "B")
"""CAPT's B has ZJ2's sizes, screws and torques."""
LARGEST_MOMENT = "Mb_kNm"
"""The mark of a candidate whose largest bending moment is inferred."""
RINGFEDER = practice_of("Ringfeder")
PRESSURE_FACTOR = 2.07
"""The highest that Ringfeder's rows give for Δp over M_b/(d·L²)."""
_LOWEST_SHARE = 0.165
# If a site has corrected one of these, its part is no longer the like of Ringfeder's.
_LIKENESS = ("L", "screw", "screws", "Ma_Nm", "Mt_kNm", "p_shaft_MPa", "p_hub_MPa")


class DrumRating(NamedTuple):
    """One unit under a bending moment."""

    check: Check
    listed: bool
    """Whether the largest moment is Ringfeder's own for this size."""
    length: float
    """The standard's dimension L."""
    share_left: float
    """Of the rated torque and axial force."""


def _listed_moment(part: Part) -> float | None:
    corrected = any(part.value(key).status == "entered" for key in _LIKENESS)
    row = None if corrected else find_row("drums", d=part.d, D=part.D)
    return (row["Mb_Nm"].number or 0) / 1000 if row else None


def largest_drum_moment(part: Part, torque: float) -> float:
    """`torque` is one unit's rating."""
    return _listed_moment(part) or _LOWEST_SHARE * torque


def share_beside_bending(bending: float, torque: float) -> float:
    """What the moment leaves of the ratings. `torque` is one unit's."""
    return math.sqrt(max(0, 1 - (bending / torque) ** 2))


def rate_for_drum(
    working: Working, part: Part, bending: float, torque: float, length: float, keyway: float
) -> DrumRating:
    """`torque` is one unit's rating, and `keyway` the share of it that a keyway leaves. Raises `NoFit`."""
    listed, most = _listed_moment(part) is not None, largest_drum_moment(part, torque)
    if listed:
        formula, numbers = "M_b", ""
    else:
        formula, numbers = f"{_LOWEST_SHARE}·M_t", put("{} × {}", _LOWEST_SHARE, torque)
        working.use(column_name(LARGEST_MOMENT), Value(readable(most), "inferred", "lowest_share"), "kN·m")
    working.add("selection.line.bending_max", formula, numbers, most, "kN·m", RINGFEDER)
    working.note("selection.note.drum")
    if keyway != 1:
        numbers, most, torque = put("{} × {}", keyway, most), keyway * most, keyway * torque
        working.add("selection.line.keyway", f"{keyway}·M_b", numbers, most, "kN·m", practice_of("Tsubaki"))
    refusal = "selection.no.drum_bending" if listed else "selection.no.drum_bending_inferred"
    check = Check("bending", most, bending, "kN·m").required(refusal, share=_LOWEST_SHARE)
    left, numbers = share_beside_bending(bending, torque), put("√(1 − ({} / {})²)", bending, torque)
    working.add("selection.line.share_left", "k_b = √(1 − (M_b / M_t)²)", numbers, left, "", RINGFEDER)
    return DrumRating(check, listed, length, left)
