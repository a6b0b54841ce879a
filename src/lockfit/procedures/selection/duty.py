"""What a joint must carry, and what it is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import require_between
from lockfit.procedures.selection.walls import round_up
from lockfit.procedures.selection.working import MECHANICS, Working, practice_of, put


@dataclass(frozen=True)
class Duty:
    """Lengths in mm, forces in kN, torque in kN·m, strengths in MPa. Torque and axial force include the factor K."""

    shaft: float
    torque: float
    axial: float
    radial: float = 0
    required_kN: float = 0
    keyway: bool = False
    temperature: float | None = None
    hub_yield: float | None = None
    hub_od: float | None = None
    hub_form: str = "A"
    shaft_yield: float | None = None
    shaft_bore: float | None = None
    bending: float = 0
    service_factor: float = 1
    assembly_form: str | None = None
    """ZJ8's. None where it is not known, so that the joint must hold in both."""

    def __post_init__(self) -> None:
        if self.hub_od and not self.hub_yield:
            raise LockfitError("selection.bad.needs", field=field("hub_yield"), other=field("hub_od"))
        if self.shaft_bore and not self.shaft_yield:
            raise LockfitError("selection.bad.needs", field=field("shaft_yield"), other=field("shaft_bore"))
        if self.hub_od and self.hub_od <= self.shaft:
            raise LockfitError("selection.bad.too_small", field=field("hub_od"), limit=self.shaft)
        if self.shaft_bore and self.shaft_bore >= self.shaft:
            raise LockfitError("selection.bad.too_large", field=field("shaft_bore"), limit=self.shaft)

    def for_design(self) -> dict[str, Any]:
        """What was given of a design's arguments. The loads are rounded up, to be shown."""
        loads = {"torque": round_up(self.torque, 4), "axial": round_up(self.axial, 3)}
        others = ("radial", "bending", "hub_yield", "hub_od", "shaft_yield", "shaft_bore", "keyway")
        arguments = loads | {name: getattr(self, name) for name in others}
        return {name: given for name, given in arguments.items() if given}


def drive_torque(working: Working, torque: float | None, power: float | None, speed: float | None) -> float:
    """As given, or from power and speed; zero if there is neither."""
    if power is None and speed is None:
        return force("torque", torque)
    if torque is not None:
        raise LockfitError("selection.bad.torque_twice", field=field("torque"))
    if power is None or speed is None:
        missing, given = ("power", "speed") if power is None else ("speed", "power")
        raise LockfitError("selection.bad.needs", field=field(missing), other=field(given))
    power, speed = checked("power", power), checked("speed", speed)
    torque = 30 * power / (math.pi * speed)
    numbers = put("30 × {} / (π × {})", power, speed)
    working.add("selection.line.drive_torque", "M = 30·P / (π·n)", numbers, torque, "kN·m", MECHANICS)
    return torque


def factored(working: Working, factor: float, torque: float, axial: float) -> tuple[float, float]:
    if factor != 1 and torque:
        numbers = put("{} × {}", factor, torque)
        working.add("selection.line.design_torque", "K·M", numbers, factor * torque, "kN·m", practice_of("CAPT"))
    if factor != 1 and axial:
        numbers = put("{} × {}", factor, axial)
        working.add("selection.line.design_axial", "K·F_x", numbers, factor * axial, "kN", practice_of("CAPT"))
    return factor * torque, factor * axial


# The range of every input, wide enough for any real joint and narrow enough to catch a wrong unit.

_YIELD = (30, 2000)
RANGES: dict[str, tuple[float, float]] = {
    "shaft": (1, 2000),
    "torque": (0.0001, 20_000),
    "axial": (0.001, 100_000),
    "radial": (0.001, 100_000),
    "bending": (0.0001, 20_000),
    "power": (0.001, 200_000),
    "speed": (0.01, 100_000),
    "service_factor": (1, 10),
    "temperature": (-273, 1000),
    "hub_od": (2, 10_000),
    "hub_yield": _YIELD,
    "shaft_bore": (0.1, 2000),
    "shaft_yield": _YIELD,
    "flange_yield": _YIELD,
    "oil": (50, 250),
    "max_count": (1, 4),
}


def field(name: str) -> Text:
    return Text(f"selection.field.{name}")


def checked(name: str, given: object) -> float:
    if isinstance(given, bool) or not isinstance(given, Real):
        raise LockfitError("number.invalid", field=field(name), typed=repr(given)[:40])
    try:
        number = float(given)
    except OverflowError:
        number = math.inf
    return require_between(number, field(name), *RANGES[name])


def optional(name: str, given: object) -> float | None:
    return None if given is None else checked(name, given)


def force(name: str, given: object) -> float:
    """A load that may be absent, which is the same as zero."""
    return 0.0 if given is None or given == 0 else checked(name, given)


def one_of(name: str, given: object, choices: Sequence[str]) -> str:
    for choice in choices:
        if str(given).strip().casefold() == choice.casefold():
            return choice
    raise LockfitError("selection.bad.choice", field=field(name), choices=list(choices))
