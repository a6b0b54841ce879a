"""Tables A.1 and A.2: what depends on the type and on the number of units in a joint."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.selection.tables import Row, find_row
from lockfit.procedures.values import Value


def stack_factor(part: Part, count: int) -> float | None:
    """Table A.1's m. None where the table gives none, so that this many units may not be put in series."""
    if count == 1:
        return 1.0
    factor = _row("a1", part).get(f"m{count}")
    return None if factor is None else factor.number


def wall_factor(part: Part, count: int) -> Value:
    """Table A.2's C. A type outside the standard gets the table's largest."""
    return _row("a2", part).get(f"C{min(count, 3)}") or Value(1.0, "inferred", "largest_factor")


def _row(name: str, part: Part) -> Row:
    # The tables name ZJ9 for ZJ9A, ZJ9B and ZJ9C.
    return find_row(name, type=part.type.rstrip("ABC")) or {}
