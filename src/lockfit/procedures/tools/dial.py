"""What to set, so that the screw gets a torque: on a wrench's own scale, before a multiplier, or at a pump."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

from lockfit.procedures.quantities.numbers import exact, rounded, show_number
from lockfit.procedures.quantities.units import TORQUE, quantity, size_of

SCALES = (TORQUE, "lbf·ft", "lbf·in", "kgf·m")
PRESSURE_SCALES = ("bar", "psi", "MPa")

Drive = Literal["wrench", "multiplier", "hydraulic"]


@dataclass(frozen=True)
class TableRow:
    """One line of a hydraulic wrench's table, in its dial's units."""

    pressure: float
    torque: float


class Setting(NamedTuple):
    number: float
    unit: str
    delivers: float
    """N·m at the screw. It differs from the torque asked for by what the graduation cannot show."""

    def __str__(self) -> str:
        return f"{show_number(self.number)} {self.unit}"


@dataclass(frozen=True)
class Dial:
    scale: str = ""
    """The unit of torque that the tool is marked in. Empty where that is not on record."""
    graduation: float = 0.0
    """The smallest step that can be set, on the scale or on the pump's gauge. 0 where it is not on record."""
    ratio: float = 0.0
    """Of a multiplier: torque out for torque in."""
    pressure_scale: str = ""
    table: tuple[TableRow, ...] = ()

    def __post_init__(self) -> None:
        """A dial may come from another laptop, and a wrong one would show a wrong number."""
        rising = all(
            a.pressure < b.pressure and a.torque < b.torque for a, b in pairwise((TableRow(0, 0), *self.table))
        )
        has_table = len(self.table) > 1 and self.pressure_scale in PRESSURE_SCALES and not self.ratio
        sound = self.scale in ("", *SCALES) and self.graduation >= 0 and (self.ratio == 0 or self.ratio > 1)
        if not (sound and rising and (has_table or not (self.table or self.pressure_scale))):
            raise ValueError("not a dial")

    @property
    def drive(self) -> Drive:
        return "hydraulic" if self.table else "multiplier" if self.ratio else "wrench"

    @property
    def torque_unit(self) -> str:
        return self.scale or TORQUE

    @property
    def unit(self) -> str:
        """Of the number that is set."""
        return self.pressure_scale or self.torque_unit

    def on_scale(self, newton_metres: float) -> float:
        """To five figures, which gives back as it was typed what `in_newton_metres` kept to six."""
        size = size_of(self.torque_unit)
        return newton_metres if size == 1 else float(f"{newton_metres / size:.5g}")

    def in_newton_metres(self, on_scale: float) -> float:
        size = size_of(self.torque_unit)
        return on_scale if size == 1 else float(f"{on_scale * size:.6g}")

    def or_marked_in(self, second_torque_unit: str) -> "Dial":
        """Where a wrench's scale is not on record, it is likelier to be the site's second unit than N·m."""
        is_open = not (self.scale or self.table) and second_torque_unit in SCALES
        return replace(self, scale=second_torque_unit) if is_open else self

    def setting(self, newton_metres: float) -> Setting:
        """The nearest that can be set. A table is never extended: beyond its ends, this gives the torque itself."""
        size = size_of(self.torque_unit) * (self.ratio or 1)
        if self.table:
            return self._pump_setting(newton_metres) or Setting(newton_metres, TORQUE, newton_metres)
        if size == 1 and not self.graduation:
            return Setting(newton_metres, TORQUE, newton_metres)
        number = self._nearest_mark(newton_metres / size)
        return Setting(number, self.unit, _tidy(number * size) if self.graduation else newton_metres)

    def spelt_out(self, newton_metres: float, second_torque_unit: str = "none") -> str:
        """The setting, then what it gives: `246 lbf·ft (333.5 N·m)`, `208.3 N·m × 4.8 (1000 N·m)`."""
        setting = self.setting(newton_metres)
        if setting.unit == TORQUE and not self.ratio:
            return quantity(setting.number, TORQUE, second_torque_unit)
        times = f" × {show_number(self.ratio)}" if self.ratio else ""
        return f"{setting}{times} ({quantity(setting.delivers, TORQUE)})"

    def _pump_setting(self, newton_metres: float) -> Setting | None:
        torque, (first, *_, last) = self.on_scale(newton_metres), self.table
        if not first.torque <= torque <= last.torque:
            return None
        pressure = self._nearest_mark(_between([(row.torque, row.pressure) for row in self.table], torque))
        pressure = min(max(pressure, first.pressure), last.pressure)
        delivered = _between([(row.pressure, row.torque) for row in self.table], pressure)
        return Setting(pressure, self.unit, _tidy(delivered * size_of(self.torque_unit)))

    def _nearest_mark(self, number: float) -> float:
        if not self.graduation:
            return _tidy(number)
        marks = rounded(round(number / self.graduation, 9), 0)
        return float(exact(self.graduation) * exact(marks))


def _between(points: list[tuple[float, float]], x: float) -> float:
    (x0, y0), (x1, y1) = next(pair for pair in pairwise(points) if x <= pair[1][0])
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def _tidy(number: float) -> float:
    return rounded(number, 2 if number < 10 else 1 if number < 1000 else 0)
