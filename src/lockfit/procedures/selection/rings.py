"""Table C.4: the pressure that a ZJ1 joint may have, and the rings that it then needs."""

from dataclasses import dataclass

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.bolting import Bolt
from lockfit.procedures.selection.factors import stack_factor, wall_factor
from lockfit.procedures.selection.loads import carries
from lockfit.procedures.selection.ratings import ZJ1_PRESSURE
from lockfit.procedures.selection.tables import Row
from lockfit.procedures.selection.working import (
    NoFit,
    Working,
    at_table,
    put,
    readable,
)

_RING_COUNTS = (1, 2, 3, 4)
STEPS = at_table("C.4")


@dataclass(frozen=True)
class Joint:
    """What is settled before the number of rings is."""

    part: Part
    forces: Row
    bolt: Bolt
    clamp: str
    circle: float
    hub_od: float
    hub_yield: float

    def pressures(self, working: Working, count: int) -> tuple[float, float]:
        """On the hub and on the shaft: the most that the hub bears, or less if the bolts that fit give less."""
        d, D = self.part.d, self.part.D
        factor = working.use("C", wall_factor(self.part, count))
        if self.clamp == "hub":
            outer = self.hub_od - self.bolt.diameter
            symbol, shown = "(D_a − d_1)", put("({} − {})", self.hub_od, self.bolt.diameter)
        else:
            outer, symbol, shown = self.hub_od, "D_a", put("{}", self.hub_od)
        on_hub = self.hub_yield / factor * (outer**2 - D**2) / (outer**2 + D**2)
        formula = f"p' = R_eH / C · ({symbol}² − D²) / ({symbol}² + D²)"
        numbers = put(f"{{0}} / {{1}} × ({shown}² − {{2}}²) / ({shown}² + {{2}}²)", self.hub_yield, factor, D)
        working.add("selection.line.hub_pressure_max", formula, numbers, on_hub, "MPa", STEPS)
        on_shaft, numbers = on_hub * D / d, put("{} × {} / {}", on_hub, D, d)
        working.add("selection.line.shaft_pressure", "p = p'·D / d", numbers, on_shaft, "MPa", STEPS)

        most, (closing, effective) = self.bolt.most_on(self.circle), self.clamping_forces(working)
        by_bolts = max(0, ZJ1_PRESSURE * (most * self.bolt.force - closing) / effective)
        if by_bolts >= on_shaft:
            return on_hub, on_shaft
        numbers = put("100 × ({} × {} − {}) / {}", most, self.bolt.force, closing, effective)
        formula = "p = 100·(Z·P_v − P_0) / P_y"
        working.add("selection.line.pressure_by_bolts", formula, numbers, by_bolts, "MPa", at_table("C.3"))
        working.note("selection.note.bolts_limit", bolts=most, bolt=self.bolt.size)
        return by_bolts * d / D, by_bolts

    def clamping_forces(self, working: Working) -> tuple[float, float]:
        closing = working.use(Text("selection.cell.closing"), self.forces["P0_kN"], "kN")
        return closing, working.use(Text("selection.cell.effective"), self.forces["Py_kN"], "kN")

    def capacity(self, count: int) -> float:
        scratch = Working()
        rating = scratch.use_column(self.part, "Mt_kNm")
        return (stack_factor(self.part, count) or 0) * rating * self.pressures(scratch, count)[1] / ZJ1_PRESSURE


def ring_count(joint: Joint, torque: float) -> int:
    # C grows with the number of rings, so each count is tried at its own pressure.
    for count in _RING_COUNTS:
        if carries(joint.capacity(count), torque):
            return count
    best = max(_RING_COUNTS, key=joint.capacity)
    trial = Working()
    joint.pressures(trial, best)
    short_of_bolts = any(note.key == "selection.note.bolts_limit" for note in trial.notes)
    raise NoFit(
        "selection.no.rings_bolts" if short_of_bolts else "selection.no.rings_hub",
        torque=readable(torque),
        most=readable(joint.capacity(best)),
        bolts=joint.bolt.most_on(joint.circle),
        bolt=joint.bolt.size,
    )
