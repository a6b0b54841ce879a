"""One size of one series, with the origin of each of its values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from lockfit.procedures.messages import Text, has_message
from lockfit.procedures.quantities.values import Value

STANDARD = "GB/T 28701-2012"

Family = Literal["screws", "flange", "nut", "hydraulic", "shrink_disc"]
"""How a part is tightened: its own screws, a separate flange (ZJ1), a round nut (ZJ17), oil (ZJ19), or as a disc."""

SIZE_KEYS = ("d", "D", "dw")
"""Another value in one of these is another part."""

_HEADLINE_KEYS = ("d", "D", "screw", "screws", "Ma_Nm", "Ft_kN", "Mt_kNm")


@dataclass(frozen=True)
class Part:
    type: str
    """The series: `ZJ2`, `ZJ9A`, a maker's `B` or `Z7A`, or a site's own name."""
    designation: str
    """As it is shown, such as `ZJ2-100×145`; `Catalogue.find` accepts it back."""
    values: Mapping[str, Value]
    """By data-file column. A value that does not apply to the series is absent."""
    family: Family = "screws"
    maker: str = ""
    """Empty for the standard's parts, `CAPT` for that catalogue's, `site` for a site's own."""
    table: str = ""
    """The number of the standard's table."""
    form: str = ""
    """ZJ8's assembly form, A or B, which the ratings in `values` belong to."""
    cautions: tuple[Text, ...] = field(default=(), compare=False, repr=False)
    """What the design or selection of one joint warned of. A catalogue's part has none."""

    def value(self, key: str) -> Value:
        return self.values.get(key) or Value(None, "unknown", "absent")

    def number(self, key: str) -> float | None:
        return self.value(key).number

    @property
    def d(self) -> float:
        return float(self.values["d"].value or 0)

    @property
    def D(self) -> float:
        return float(self.values["D"].value or 0)

    @property
    def shaft(self) -> float:
        """The shaft's diameter: d, except that a shrink disc sits on a hollow hub round a shaft of d_w."""
        return self.number("dw") or self.d

    @property
    def confirm(self) -> list[str]:
        """Which of the headline values that apply to this part are not `read`."""
        return [key for key in _HEADLINE_KEYS if key in self.values and self.values[key].status != "read"]

    @property
    def is_standard(self) -> bool:
        """Whether the standard covers it. Only then may a document cite the standard for it."""
        return not self.maker

    @property
    def is_entered(self) -> bool:
        """Whether the site added this part, or corrected it."""
        return any(value.status == "entered" for value in self.values.values())

    def source(self) -> Text:
        if self.table:
            return Text("part.source.table", standard=STANDARD, table=self.table)
        return Text("part.source.site") if self.maker == "site" else Text("part.source.maker", maker=self.maker)

    def with_values(self, values: Mapping[str, Value]) -> "Part":
        return replace(self, values={**self.values, **values})

    def to_json(self) -> dict[str, Any]:
        """What `show --json` prints, and what a job freezes."""
        return {
            "designation": self.designation,
            "type": self.type,
            **{key: self.value(key).value for key in _HEADLINE_KEYS},
            "confirm": self.confirm,
            "family": self.family,
            "maker": self.maker,
            "table": self.table,
            "form": self.form,
            "values": {key: value.to_json() for key, value in self.values.items()},
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Part":
        values = {key: Value.from_json(value) for key, value in stored["values"].items()}
        names = ("type", "designation", "family", "maker", "table", "form")
        return cls(values=values, **{name: stored[name] for name in names})

    def fastening(self) -> str:
        """`14 × M12`, or the nut's thread; `?` stands for what is unknown."""
        if "nut" in self.values:
            return self.value("nut").shown
        return f"{self.value('screws').shown} × {self.value('screw').shown}" if "screw" in self.values else "—"


# What a data-file column is called, and its unit.

_UNITS = {"kN": "kN", "kNm": "kN·m", "Nm": "N·m", "MPa": "MPa", "kg": "kg"}
_WITHOUT_UNIT = ("screw", "screws", "nut", "oil_port", "bolt_grade")

DESIGN_INPUTS = {
    "torque": "load_kNm",
    "axial": "load_kN",
    "radial": "load_radial_kN",
    "bending": "load_bending_kNm",
    "hub_od": "hub_od",
    "hub_yield": "hub_yield_MPa",
    "shaft_yield": "shaft_yield_MPa",
    "shaft_bore": "shaft_bore",
}
"""What a selection or a design was asked for, and the column under which a job keeps each for its documents."""


def column_name(key: str) -> Text:
    """A dimension with no name of its own goes by the symbol on its series' drawing."""
    name = f"part.name.{key}"
    return Text(name) if has_message(name) else Text("part.dimension", symbol=key)


def column_unit(key: str) -> str:
    """Empty for a count or a thread."""
    return "" if key in _WITHOUT_UNIT else _UNITS.get(key.rpartition("_")[2], "mm")
