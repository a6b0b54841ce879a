"""Designations as people type them, and as they are shown."""

import re
import unicodedata
from typing import NamedTuple

from lockfit.procedures.text.typed import normal_width

MAX_LENGTH = 120

_CL_TYPES = ("E", "EP", "B", "BH", "FE")
CAPT_TYPES = ("E", "EP", "B", "BH", "Z3", "Z4", "Z5", "FE", "Z7A", "Z7B", "Z7C")

_SPELLINGS = str.maketrans(dict.fromkeys("×✕✖⨯*∗Х", "X") | dict.fromkeys("‐‑‒–—―−_", "-") | dict.fromkeys("ΦØ⌀∅", " "))
_AROUND = re.compile(
    r"GB ?/? ?T? ?28701( ?- ?2012)?|JB ?/? ?T? ?7934( ?- ?1999)?|(液压)?[胀涨张]紧?([联连][结接轴])?套|型|CAPT|MM\b"
    r"|LOCKING ASSEMBLY"
)
_NUMBER = r"[0-9]{1,5}(?:[.,][0-9]{1,3})?"
_SIZE = rf"(?P<d>{_NUMBER})(?:(?: ?[X/-] ?| )(?P<D>{_NUMBER}))?"
_SUFFIX = rf"(?:(?: ?[X/(-] ?| )(?P<suffix>[AB]|{_NUMBER})\)?| ?(?P<form>[AB]))?"
_LETTERS = "|".join(_CL_TYPES)
_FORMS = (
    re.compile(rf"(?P<type>Z ?J? ?-?[0-9]{{1,2}}(?: ?[ABC])?)(?:(?:[ /-]+|(?<=[ABC])){_SIZE}{_SUFFIX})?"),
    re.compile(rf"(?:CL[ -]*)?{_SIZE}[ -]*(?P<type>{_LETTERS})(?: ?\(? ?(?P<old>Z[0-9]{{1,2}}) ?\)?)?"),
    re.compile(rf"(?P<type>{_LETTERS})(?:[ -]*{_SIZE})?"),
    re.compile(rf"(?P<type>)(?:CL[ -]*)?{_SIZE}"),
)


class Typed(NamedTuple):
    """The pieces of a designation; one that was left out is empty."""

    type: str = ""
    d: str = ""
    D: str = ""
    suffix: str = ""
    """ZJ8's assembly form, or a shrink disc's shaft."""
    old: str = ""
    """The JB/T 7934 number that CAPT puts in brackets."""


def designate(type: str, d: str, D: str, suffix: str = "") -> str:
    name = f"CL{d}×{D}{type}" if type in _CL_TYPES else f"{type}-{d}×{D}"
    return f"{name}/{suffix}" if suffix else name


def tidy(typed: str) -> str:
    """Capitals, ASCII digits and signs, single spaces, and none of the words that surround a designation."""
    kept = "".join(c for c in typed if unicodedata.category(c) != "Cf")
    text = normal_width(kept)
    text = " ".join(text.upper().translate(_SPELLINGS).split())
    return " ".join(_AROUND.sub(" ", text).split()).strip(" -")


def parse(typed: str) -> Typed:
    """All pieces are empty where the text is not shaped like one of the built-in designations."""
    text = tidy(typed) if len(typed) <= MAX_LENGTH else ""
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        return Typed()
    piece = match.groupdict("")
    type = re.sub("[ -]", "", piece["type"])
    suffix = piece.get("suffix") or piece.get("form") or ("A" if type == "ZJ8" and piece["D"] else "")
    return Typed(type, _plain(piece["d"]), _plain(piece["D"]), _plain(suffix), piece.get("old", ""))


def designation_key(typed: str) -> str:
    """The same for every way of typing one designation, a site's own included."""
    pieces = parse(typed)
    if pieces.type and pieces.D:
        return designate(pieces.type, pieces.d, pieces.D, pieces.suffix)
    # A gap between digits counts: `K1-20` is not `K120`.
    return re.sub(r"(?<![0-9])-|-(?![0-9])", "", re.sub("[ -]+", "-", tidy(typed)))


def _plain(number: str) -> str:
    return f"{float(number.replace(',', '.')):.10g}" if number[:1].isdigit() else number
