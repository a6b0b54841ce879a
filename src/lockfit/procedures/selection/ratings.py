"""What so many units of a part are rated for, with a mark on every value that is not `read`."""

import math
from dataclasses import dataclass, field

from lockfit.procedures.catalogue.part import Part, column_name
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.drums import DRUM_TYPES, LARGEST_MOMENT, RINGFEDER, DrumRating, rate_for_drum
from lockfit.procedures.selection.duty import Duty
from lockfit.procedures.selection.loads import Check
from lockfit.procedures.selection.side_loads import Face, peak_pressure
from lockfit.procedures.selection.tables import stack_factor, stacked_like
from lockfit.procedures.selection.working import (
    MECHANICS,
    Working,
    at_formula,
    practice_of,
    put,
    readable,
    source_of,
)

ZJ1_PRESSURE = 100
"""The pressure on the shaft, in MPa, at which Table 2's ratings hold."""
KEYWAY = 0.9
# Rounding keeps F_t and 2·M_t/d within this of each other; beyond it one of them is wrong.
_AGREEMENT = 1.05
# CAPT's names for the width that the standard calls l.
_WIDTH_COLUMNS = {"B": "L2", "BH": "L2", "Z3": "L2", "FE": "L1"}
# Oiled and dry. A shrink disc's rating needs the higher pressure with the first, and the lower with the second.
_FRICTION = (0.12, 0.15)


@dataclass
class Ratings:
    part: Part
    count: int
    keyway: bool
    working: Working
    other_form: Part | None = None
    """A ZJ8 in its other assembly form, if it may be fitted in either."""
    marks: list[str] = field(default_factory=list)
    drum: DrumRating | None = None

    def column(self, key: str, of: Part | None = None) -> float:
        part = of or self.part
        if part.value(key).status != "read" and key not in self.marks:
            self.marks.append(key)
        return self.working.use_column(part, key)

    def width(self) -> float:
        return self.column("l" if "l" in self.part.values else _WIDTH_COLUMNS.get(self.part.type, "l"))

    def one_units_torque(self) -> float:
        return self.column("Mt_kNm") * (KEYWAY if self.keyway else 1)

    def bend_as_drum(self, bending: float) -> Check:
        """From then on, the ratings are what the moment leaves of them."""
        torque, length = self.column("Mt_kNm"), self.column("L")
        self.drum = rate_for_drum(self.working, self.part, bending, torque, length, KEYWAY if self.keyway else 1)
        if not self.drum.listed:
            self.marks.append(LARGEST_MOMENT)
        return self.drum.check

    def torque(self) -> float:
        return self._of_joint("selection.line.rated_torque", "M_t", self.column("Mt_kNm"), "kN·m", "Mt_kNm")

    def force(self) -> float:
        from_torque = 2000 * self.column("Mt_kNm") / self.part.shaft
        # Table 24 rates ZJ19 by torque alone; the same friction holds an axial force.
        force = self.column("Ft_kN") if self.part.family != "hydraulic" else None
        if force is not None and force <= _AGREEMENT * from_torque:
            return self._of_joint("selection.line.rated_axial", "F_t", force, "kN", "Ft_kN")
        if force is not None:
            self.working.note("selection.note.lower_force", printed=force, used=readable(from_torque))
        numbers = put("2000 × {} / {}", self.column("Mt_kNm"), self.part.shaft)
        formula = "F_t = 2000·M_t / d"
        self.working.add(
            "selection.line.force_from_torque", formula, numbers, from_torque, "kN", self._source("Mt_kNm")
        )
        return self._of_joint("selection.line.rated_axial", "F_t", from_torque, "kN", "Mt_kNm")

    def knows_shaft_pressure(self) -> bool:
        part = self.part
        from_rating = part.family == "shrink_disc" and part.number("Ft_kN") and part.number("l")
        forms = filter(None, (part, self.other_form))
        return bool(part.type == "ZJ1" or from_rating) or all(form.number("p_shaft_MPa") for form in forms)

    def shaft_face(self) -> Face:
        if self.part.family == "shrink_disc" and self.part.number("p_shaft_MPa") is None:
            return self._disc_face()
        pressures = [ZJ1_PRESSURE] if self._is_rated_ring() else self._in_each_form("p_shaft_MPa")
        self.working.add("selection.line.shaft_pressure", "p", "", max(pressures), "MPa", self._source("p_shaft_MPa"))
        return Face("shaft", self.part.shaft, min(pressures), max(pressures))

    def hub_face(self) -> Face:
        d, D = self.part.d, self.part.D
        if not (self.part.type in ("ZJ1", "ZJ19") and self._lacks("p_hub_MPa")):
            pressures = self._in_each_form("p_hub_MPa")
            self.working.add("selection.line.hub_pressure", "p'", "", max(pressures), "MPa", self._source("p_hub_MPa"))
            return Face("hub", D, min(pressures), max(pressures))
        on_shaft = ZJ1_PRESSURE if self._is_rated_ring() else self.column("p_shaft_MPa")
        on_hub, numbers = on_shaft * d / D, put("{} × {} / {}", on_shaft, d, D)
        self.working.add(
            "selection.line.hub_pressure", "p' = p·d / D", numbers, on_hub, "MPa", self._source("p_shaft_MPa")
        )
        return Face("hub", D, on_hub, on_hub)

    def screw_hole(self) -> float:
        screw = self.part.value("screw")
        if screw.status != "read":
            self.marks.append("screw")
        return self.thread(screw)

    def thread(self, screw: Value) -> float:
        from lockfit.procedures.catalogue.checks import screw_diameter  # slow to load, and seldom needed

        return self.working.use(column_name("screw"), screw._replace(value=screw_diameter(screw.value)), "mm")

    def _disc_face(self) -> Face:
        force, shaft, width = self.column("Ft_kN"), self.part.shaft, self.column("l")
        most, least = (1000 * force / (friction * math.pi * shaft * width) for friction in _FRICTION)
        numbers = put("1000 × {} / ({} × π × {} × {})", force, _FRICTION[0], shaft, width)
        self.working.add("selection.line.shaft_pressure", "p = 1000·F_t / (μ·π·d_w·l)", numbers, most, "MPa", MECHANICS)
        self.working.note("selection.note.disc_pressure", oiled=_FRICTION[0], dry=_FRICTION[1])
        return Face("shaft", shaft, least, most)

    def _in_each_form(self, key: str) -> list[float]:
        return [self.column(key, form) for form in (self.part, self.other_form) if form]

    def _is_rated_ring(self) -> bool:
        return self.part.type == "ZJ1" and self._lacks("p_shaft_MPa")

    def _source(self, key: str) -> Text:
        return source_of(self.part.value(key), self.part.source())

    def _lacks(self, key: str) -> bool:
        return key not in self.part.values

    def _of_joint(self, key: str, symbol: str, rating: float, unit: str, column: str) -> float:
        self.working.add(key, symbol, "", rating, unit, self._source(column))
        if self.count > 1:
            factor = stack_factor(self.part, self.count) or 0
            numbers, rating, symbol = put("{} × {}", factor, rating), factor * rating, f"m·{symbol}"
            self.working.add("selection.line.in_series", symbol, numbers, rating, unit, at_formula("A.5"))
            if self.part.type in ("ZJ2", "ZJ3", "ZJ4", "ZJ5"):
                self.working.note("selection.note.table_a1")
            if like := stacked_like(self.part):
                self.working.note("selection.note.capt_in_series", like=like)
        if self.keyway:
            numbers, rating, symbol = put("{} × {}", KEYWAY, rating), KEYWAY * rating, f"{KEYWAY}·{symbol}"
            self.working.add("selection.line.keyway", symbol, numbers, rating, unit, practice_of("Tsubaki"))
        if self.drum:
            numbers, rating = put("{} × {}", self.drum.share_left, rating), self.drum.share_left * rating
            self.working.add("selection.line.beside_bending", f"k_b·{symbol}", numbers, rating, unit, RINGFEDER)
        return rating


def require_pressure(part: Part, share: float, radial: float, bending: float) -> None:
    """Raises `NoFit` unless `share` of the listed pressures is enough for a radial force and a bending moment."""
    ratings, drum = Ratings(part, 1, False, Working()), None
    if bending and part.type in DRUM_TYPES:
        check = ratings.bend_as_drum(bending)
        drum = ratings.drum and ratings.drum._replace(check=check._replace(capacity=share * check.capacity))
    duty = Duty(part.shaft, 0, 0, radial=radial, bending=bending)
    for face in [ratings.shaft_face(), *([] if part.family == "shrink_disc" else [ratings.hub_face()])]:
        peak_pressure(ratings.working, duty, face._replace(least=share * face.least), ratings.width(), [], drum)
