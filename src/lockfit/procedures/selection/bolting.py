"""The bolts of a ZJ1's flange: their force (Table C.1) and the room on their circle (Table C.3)."""

import math
from typing import Literal, NamedTuple

from lockfit.procedures.selection.inputs import one_of
from lockfit.procedures.selection.tables import table
from lockfit.procedures.values import Value

Clamp = Literal["hub", "shaft_end"]

CLAMPS = ("hub", "shaft_end")
BOLTS = ("M5", "M6", "M8", "M10", "M12", "M16", "M20", "M24")
GRADES = ("8.8", "10.9")
FEWEST_BOLTS = 3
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
