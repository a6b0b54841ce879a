"""A procedure as data. The screen, the sheet and the certificate all draw these same steps."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any, Literal

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.numbers import exact
from lockfit.procedures.values import Value

Kind = Literal["acknowledge", "choose", "measure", "tighten", "wait"]
Pattern = Literal["cross", "circle", "nut"]
Verdict = Literal["ok", "out", "mismatch", "stuck"]
"""`out` needs a decision, like a reading out of limits; `mismatch` stops the job until the part is put right."""


@dataclass(frozen=True)
class Figure:
    """A value that a step shows. `name` is a message key."""

    name: str
    value: Value
    unit: str = ""


@dataclass(frozen=True)
class Field:
    """A reading that a step takes. Its label is the message `field.<name>`."""

    name: str
    unit: str
    low: float | None = None
    high: float | None = None
    target: float | None = None
    fit: str = ""
    basis: Literal["", "site", "drawing"] = ""
    """Whose limits these are, where they are not the clause's."""
    high_per: str = ""
    """Another field of the step: the upper limit is `high` times its reading."""

    def upper_limit(self, readings: Mapping[str, str]) -> Decimal | None:
        if self.high is None:
            return None
        return exact(self.high) * exact(readings[self.high_per]) if self.high_per else exact(self.high)

    def accepts(self, readings: Mapping[str, str]) -> bool:
        reading, high = exact(readings[self.name]), self.upper_limit(readings)
        return (self.low is None or reading >= exact(self.low)) and (high is None or reading <= high)


@dataclass(frozen=True)
class Option:
    """An answer to a choice. Its label is the message `<step text>.<key>`."""

    key: str
    verdict: Verdict = "ok"


@dataclass(frozen=True)
class Step:
    id: str
    kind: Kind
    text: str
    """The stem of its message keys: `<text>.title`, `<text>.body`."""
    clause: str = ""
    practice: bool = False
    """Makers' practice, not the standard's."""
    figures: tuple[Figure, ...] = ()
    when: tuple[str, ...] = ()
    """A choice's id and the answer on which this step applies."""
    unit: int = 0
    """Which of a joint's several assemblies; 0 where there is one, or for the joint as a whole."""
    drawing: str = ""
    danger: bool = False
    """An acknowledgement that no habitual key may clear."""
    objection: bool = False
    """An acknowledgement that only a recorded deviation gets past."""

    options: tuple[Option, ...] = ()
    fields: tuple[Field, ...] = ()
    final: bool = False
    """A fault found here cannot be put right and answered again."""

    torque: Value | None = None
    """The wrench setting in N·m; None where screws are turned without one."""
    pattern: Pattern = "cross"
    order: tuple[int, ...] = ()
    slit_order: tuple[int, ...] = ()
    """Takes the place of `order` where the technician reports a slit."""
    sets_wrench: bool = False
    repeats: bool = False
    """After each round, asks `<text>.question`: `<text>.again` or `<text>.enough`."""
    builds_up: bool = False
    """The torque is reached only in the last round."""
    wrench: str = ""

    seconds: int = 0
    since: str = ""
    """The step whose completion starts the wait."""
    holds_load: bool = False
    """The wait holds back full load, not the job."""

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Step":
        items: dict[str, Any] = {name: tuple(v) if isinstance(v, list) else v for name, v in stored.items()}
        items["figures"] = tuple(
            Figure(**{**figure, "value": Value.from_json(figure["value"])}) for figure in stored.get("figures", ())
        )
        items["options"] = tuple(Option(**option) for option in stored.get("options", ()))
        items["fields"] = tuple(Field(**item) for item in stored.get("fields", ()))
        if "torque" in stored:
            items["torque"] = Value.from_json(stored["torque"])
        return cls(**items)


@dataclass(frozen=True)
class Settings:
    """What a procedure needs to know besides the part."""

    units: int = 1
    """Assemblies in the joint; for a flange type, rings under the one flange."""
    runout: bool = False
    jacking_holes: int | None = None
    gap_tolerance_mm: float = 0.1
    oil_tolerance_percent: float = 5.0
    duty: str = ""
    """For an inspection: the column of Table 25."""
    materials: str = ""
    """For an inspection: the drawing's grades, separated by spaces, where Table 25's cell is not `read`."""
    drawing_limits: Mapping[str, list[float]] = field(default_factory=dict, hash=False)
    """For an inspection: the lowest and highest reading in mm, by field, where the standard gives no tolerance."""


@dataclass(frozen=True)
class Plan:
    procedure: str
    part: Part
    settings: Settings
    steps: tuple[Step, ...]
    uses: tuple[str, ...] = ()
    """The part's values that the steps rest on."""
    inspects: bool = False
    """A failed step is a finding and the job goes on; it cannot be waived, and a finished job cannot be reopened."""

    @property
    def unknown_values(self) -> list[str]:
        return [key for key in self.uses if self.part.value(key).value is None]

    def to_json(self) -> dict[str, Any]:
        return {**_plain(self), "settings": vars(self.settings)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Plan":
        return cls(
            stored["procedure"],
            Part.from_json(stored["part"]),
            Settings(**stored["settings"]),
            tuple(Step.from_json(step) for step in stored["steps"]),
            tuple(stored.get("uses", ())),
            stored.get("inspects", False),
        )


def _plain(item: Any) -> Any:
    """JSON-ready, without the fields that have their default. Those defaults are thus part of the stored format."""
    if isinstance(item, Value | Part):
        return item.to_json()
    if isinstance(item, tuple):
        return [_plain(member) for member in item]
    if isinstance(item, Figure | Field | Option | Step | Plan):
        return {f.name: _plain(getattr(item, f.name)) for f in fields(item) if getattr(item, f.name) != f.default}
    return item
