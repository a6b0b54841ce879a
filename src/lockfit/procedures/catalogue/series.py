"""The built-in series, each read from its data file on first use."""

from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from lockfit.procedures.catalogue.designation import CAPT_TYPES, designate
from lockfit.procedures.catalogue.part import Family, Part
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.values import read_rows

DATA = Path(__file__).parent / "data"

STANDARD_TYPES = (
    *("ZJ1", "ZJ2", "ZJ3", "ZJ4", "ZJ5", "ZJ6", "ZJ7", "ZJ8", "ZJ9A", "ZJ9B", "ZJ9C", "ZJ10"),
    *("ZJ11", "ZJ12", "ZJ13", "ZJ14", "ZJ15A", "ZJ15B", "ZJ16", "ZJ17A", "ZJ17B", "ZJ18", "ZJ19"),
)
"""In the order of their tables, 2 to 24."""
BUILT_IN_TYPES = STANDARD_TYPES + CAPT_TYPES

FORM_COLUMNS = ("Ft_kN", "Mt_kNm", "p_shaft_MPa", "p_hub_MPa")
"""What differs between ZJ8's assembly forms."""

_FAMILIES: dict[str, Family] = {
    "ZJ1": "flange",
    "E": "flange",
    "ZJ17A": "nut",
    "ZJ17B": "nut",
    "ZJ19": "hydraulic",
    "Z7A": "shrink_disc",
    "Z7B": "shrink_disc",
    "Z7C": "shrink_disc",
}


def family_of(type: str) -> Family:
    return _FAMILIES.get(type, "screws")


@lru_cache(maxsize=4096)
def built_in(type: str, shaft: float | None = None) -> tuple[Part, ...]:
    """Every size of a series, or those for one shaft, in the printed order; a ZJ8 size twice, once in each form."""
    if type not in BUILT_IN_TYPES:
        return ()
    maker, table = ("CAPT", "") if type in CAPT_TYPES else ("", str(STANDARD_TYPES.index(type) + 2))
    path = DATA / f"{'capt-' if maker else ''}{type.lower()}.csv"
    parts = []
    only = {} if shaft is None else {"dw" if family_of(type) == "shrink_disc" else "d": shaft}
    for row in read_rows(path, **only):
        form_b = {key: row.pop(f"{key}_B") for key in FORM_COLUMNS if f"{key}_B" in row}
        for form, values in (("A", row), ("B", row | form_b)) if form_b else (("", row),):
            suffix = str(row["dw"].value) if family_of(type) == "shrink_disc" else form
            designation = designate(type, str(row["d"].value), str(row["D"].value), suffix)
            parts.append(Part(type, designation, values, family_of(type), maker, table, form))
    return tuple(parts)


# How each series behaves as it is tightened. The standard is silent on this; the data file says what is known.

_ANSWERS: dict[object, bool] = {"yes": True, "no": False}


class Traits(NamedTuple):
    """None is not known."""

    self_centring: bool | None = None
    hub_moves: bool | None = None
    """Along the shaft, as the screws are tightened."""
    plain_rings: bool = False
    """Thin rings without a slit, which sink into a keyway."""

    def in_words(self) -> Text:
        if self.self_centring is None and self.hub_moves is None:
            return Text("catalogue.traits.unknown")
        centring = Text(f"catalogue.traits.centring.{_word(self.self_centring)}")
        return Text(
            "catalogue.traits.both", centring=centring, hub=Text(f"catalogue.traits.hub.{_word(self.hub_moves)}")
        )


def traits_of(part: Part) -> Traits:
    # A site's own rings under a flange are plain rings too.
    return _by_type().get(part.type) or (Traits(False, None, True) if part.family == "flange" else Traits())


def _word(answer: bool | None) -> str:
    return "unknown" if answer is None else "yes" if answer else "no"


@cache
def _by_type() -> dict[str, Traits]:
    return {
        str(row["type"].value): Traits(
            _ANSWERS.get(row["self_centring"].value), _ANSWERS.get(row["hub_moves"].value), "plain_rings" in row
        )
        for row in read_rows(DATA / "traits.csv")
    }
