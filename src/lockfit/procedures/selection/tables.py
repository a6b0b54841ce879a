"""The annexes' tables, each read on first use."""

from functools import cache
from pathlib import Path

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.quantities.values import Value, read_rows

DATA = Path(__file__).parent / "data"

Row = dict[str, Value]


@cache
def table(name: str) -> list[Row]:
    return read_rows(DATA / f"table-{name}.csv")


def find_row(name: str, **wanted: object) -> Row | None:
    return next((row for row in table(name) if all(row[key].value == wanted[key] for key in wanted)), None)


# Tables A.1 and A.2: what depends on the type and on the number of units in a joint.

# CAPT uses these types in multiples, but the copy of its catalogue gives no factor. Each takes that of the standard's
# like type, up to this many units.
_CAPT_LIKE = {"E": ("ZJ1", 4), "B": ("ZJ2", 2), "BH": ("ZJ2", 2), "Z3": ("ZJ3", 2), "Z4": ("ZJ4", 2), "Z5": ("ZJ5", 2)}


def stack_factor(part: Part, count: int) -> float | None:
    """Table A.1's m. None where there is none, so that this many units may not be put in series."""
    if count == 1:
        return 1.0
    like, most = _CAPT_LIKE.get(part.type, (part.type, count))
    factor = _row("a1", like).get(f"m{count}") if count <= most else None
    return None if factor is None else factor.number


def stacked_like(part: Part) -> str | None:
    """The standard's type whose factor a maker's part takes."""
    return _CAPT_LIKE[part.type][0] if part.type in _CAPT_LIKE else None


def wall_factor(part: Part, count: int) -> Value:
    """Table A.2's C. A type outside the standard gets the table's largest."""
    return _row("a2", part.type).get(f"C{min(count, 3)}") or Value(1.0, "inferred", "largest_factor")


def _row(name: str, type: str) -> Row:
    # The tables name ZJ9 for ZJ9A, ZJ9B and ZJ9C.
    return find_row(name, type=type.rstrip("ABC")) or {}
