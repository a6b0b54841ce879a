"""What CAPT's catalogue gives besides sizes: flanges, and old Z-numbers."""

from functools import cache

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.series import DATA
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.values import Value, read_rows

# CAPT's clamping flanges for its type E rings: F is screwed to the hub, H to the end of the shaft.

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


# CAPT's cross-reference between its models and the Z-numbers of JB/T 7934, which are not ZJ-numbers.


@cache
def capt_models() -> dict[str, str]:
    """CAPT's model for each old number. Where CAPT has no name of its own, that is the old number itself."""
    rows = (row for row in read_rows(DATA / "capt-cross-reference.csv") if "old_number" in row)
    return {str(row["old_number"].value): str(row.get("model", row["old_number"]).value) for row in rows}


def old_number_of(type: str) -> str:
    """Empty for a type that has none."""
    return next((number for number, model in capt_models().items() if model == type), "")


def not_a_zj_number(old_number: str) -> Text:
    return Text("catalogue.not_zj", old=old_number, zj="ZJ" + old_number[1:].rstrip("ABC"))
