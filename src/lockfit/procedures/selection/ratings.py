"""What so many units of a part are rated for, with a mark on every value that is not `read`."""

from dataclasses import dataclass, field

from lockfit.procedures.catalogue.columns import column_name
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.factors import stack_factor
from lockfit.procedures.selection.working import MAKERS_PRACTICE, Working, at_formula, put, readable, source_of

ZJ1_PRESSURE = 100
"""The pressure on the shaft, in MPa, at which Table 2's ratings hold."""
KEYWAY = 0.9
# Rounding keeps F_t and 2·M_t/d within this of each other; beyond it one of them is wrong.
_AGREEMENT = 1.05


@dataclass
class Ratings:
    part: Part
    count: int
    keyway: bool
    working: Working
    marks: list[str] = field(default_factory=list)

    def column(self, key: str) -> float:
        if self.part.value(key).status != "read" and key not in self.marks:
            self.marks.append(key)
        return self.working.use_column(self.part, key)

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

    def shaft_pressure(self) -> float:
        return ZJ1_PRESSURE if self.part.type == "ZJ1" and self._lacks("p_shaft_MPa") else self.column("p_shaft_MPa")

    def hub_pressure(self) -> float:
        if not (self.part.type in ("ZJ1", "ZJ19") and self._lacks("p_hub_MPa")):
            return self.column("p_hub_MPa")
        on_shaft, d, D = self.shaft_pressure(), self.part.d, self.part.D
        numbers = put("{} × {} / {}", on_shaft, d, D)
        self.working.add(
            "selection.line.hub_pressure", "p' = p·d / D", numbers, on_shaft * d / D, "MPa", self._source("p_shaft_MPa")
        )
        return on_shaft * d / D

    def screw_hole(self) -> float:
        from lockfit.procedures.catalogue.checks import screw_diameter  # slow to load, and seldom needed

        screw = self.part.value("screw")
        if screw.status != "read":
            self.marks.append("screw")
        return self.working.use(column_name("screw"), screw._replace(value=screw_diameter(screw.value)), "mm")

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
        if self.keyway:
            numbers, rating = put("{} × {}", KEYWAY, rating), KEYWAY * rating
            self.working.add("selection.line.keyway", f"{KEYWAY}·{symbol}", numbers, rating, unit, MAKERS_PRACTICE)
        return rating
