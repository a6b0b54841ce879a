"""CAPT's clamping flanges for its type E rings: F is screwed to the hub, H to the end of the shaft."""

from functools import cache

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.series import DATA
from lockfit.procedures.datafile import read_rows
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.values import Value

FLANGES = ("F", "H")


def has_flanges(part: Part) -> bool:
    return part.type == "E" and (part.d, part.D) in _table("F")


def flange_for(part: Part, kind: str) -> dict[str, Value]:
    """The flange's dimensions, and its `screw`, `screws`, `Ma_Nm` and the `clamp_kN` that they give."""
    if kind not in FLANGES or not has_flanges(part):
        raise LockfitError("catalogue.no_flange", designation=part.designation, kind=kind)
    return dict(_table(kind)[part.d, part.D])


@cache
def _table(kind: str) -> dict[tuple[float | None, float | None], dict[str, Value]]:
    return {(row["d"].number, row["D"].number): row for row in read_rows(DATA / f"capt-flange-{kind.lower()}.csv")}
