"""A method, as the register keeps it and a job freezes it. What is left at its default is as the standard has it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Literal

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

FORMAT = 1
MOST_STAGES = 6
_DRY_RATING = 0.75
"""Makers' practice: a set that is rated oiled carries about a quarter less when it is fitted dry."""

Order = Literal["", "cross", "circle"]
Lubrication = Literal["", "oil", "dry"]
StepKind = Literal["acknowledge", "choose", "measure", "photo", "hold"]
PLACES = (
    *("match", "shaft", "bore", "roughness", "clean", "oil", "position", "insert", "pretighten"),
    *(f"pass_{number}" for number in range(1, MOST_STAGES + 1)),
    *("check_pass", "protect"),
)
"""What a site's step can come after, in the order of the work."""


@dataclass(frozen=True)
class SiteStep:
    after: str
    kind: StepKind
    title: Text
    text: Text | None = None
    unit: str = ""
    low: float | None = None
    high: float | None = None
    options: tuple[Text, ...] = ()
    faults: tuple[Text, ...] = ()
    """Further answers, each of which opens a finding."""


@dataclass(frozen=True)
class Method:
    holds_texts: ClassVar[bool] = True
    name: Text
    source: Text
    stages: tuple[str, ...] = ()
    """Rising shares of M_a, as fractions. The last is 1."""
    order: Order = ""
    quarter_turns: bool = False
    over_torque: float = 1.0
    """The wrench's setting in the last stage, as a share of M_a. The check pass stays at M_a."""
    lubrication: Lubrication = ""
    lubricant: str = ""
    rating: float | None = None
    """The share of the part's rated loads that a joint carries when it is fitted this way."""
    shaft_fit: str = ""
    bore_fit: str = ""
    roughness: float | None = None
    retorque_after_hours: float | None = None
    steps: tuple[SiteStep, ...] = ()
    revision: int = 0
    """In the site's register. A method that is built in, or read straight from a file, has none."""

    @property
    def key(self) -> str:
        return method_key(self.name.render("en"))

    @property
    def shares(self) -> tuple[Fraction, ...]:
        return tuple(map(Fraction, self.stages))


def method_key(name: str) -> str:
    """Names are alike whatever their case, and whether spaces, commas or hyphens part their words."""
    return "-".join(folded(name).translate(str.maketrans("-,_、", "    ")).split())


# Whether a method can be followed with a part, and what it then does to the part's rating.

HYDRAULIC_STAGES = (Fraction(3, 10), Fraction(3, 5), Fraction(1))
"""D.2.1.6."""


def require_suited(method: Method, part: Part) -> None:
    turns_otherwise = method.quarter_turns or method.order == "circle" or method.over_torque != 1
    objections: dict[str, dict[str, object]] = {
        "hydraulic": {
            "hydraulic_passes": turns_otherwise or method.shares not in ((), HYDRAULIC_STAGES),
            "hydraulic_dry": method.lubrication == "dry",
        },
        "shrink_disc": {
            "disc_oiled": method.lubrication == "oil" or method.lubricant,
            "disc_cross": method.order == "cross",
        },
        "nut": {"nut_turns": method.quarter_turns},
    }
    if reason := next((name for name, applies in objections.get(part.family, {}).items() if applies), None):
        why = Text(f"method.unsuited.{reason}")
        raise LockfitError("method.does_not_suit", name=method.name, designation=part.designation, why=why)


def rating_share(method: Method | None, part: Part) -> float:
    """A shrink disc's rating is for dry seats already."""
    if method is None:
        return 1
    return method.rating or (_DRY_RATING if method.lubrication == "dry" and part.family != "shrink_disc" else 1)
