"""Numbers as tables spell them, and the text that a spreadsheet shows for one."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import takewhile

from lockfit.assistant.spreadsheet_files.sheet import Number
from lockfit.assistant.spreadsheet_files.units import is_unit
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.quantities.numbers import parse_decimal
from lockfit.procedures.text.typed import normal_width

_NUMBER_AND_UNIT = re.compile(r"[φΦØø⌀]?\s*([+\-−]?[\d.,。'’ ]*\d\.?)(?:[eE]([+-]?\d\d?))?\s*(\D.*)?", re.DOTALL)
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_RANGE = re.compile(r"\(?\s*(\d[^-–—~至到]*?)\s*(?:[-–—~至到]+|to|\.{2,}|…)\s*(\d[\d.,' ]*)\)?\s*(.*?)\)?")
_MASK = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|_.|.')
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?E\+\d\d", re.IGNORECASE)
_EXCEL_DIGITS = 15


@lru_cache(maxsize=4096)
def readings(typed: str) -> tuple[dict[str, Decimal], str]:
    """The number under each decimal mark that gives one, and the unit after it. `1,250` has two, and so has `12`."""
    text = normal_width(typed)
    found = _NUMBER_AND_UNIT.fullmatch(text)
    if not found:
        return {}, ""
    digits, exponent, unit = re.sub("['’]", " ", found[1]).replace("。", "."), int(found[2] or 0), found[3] or ""
    if (two_ways := _TWO_WAYS.fullmatch(digits)) and not found[2]:
        fraction, whole = Decimal(digits.replace(",", ".")), Decimal(digits.replace(two_ways[1], ""))
        return {"point": fraction, "comma": whole} if two_ways[1] == "." else {"point": whole, "comma": fraction}, unit
    try:
        number = parse_decimal(digits.replace(",", ".") if found[2] else digits, "").scaleb(exponent)
    except LockfitError:
        return {}, ""
    last = re.sub(r"[^.,]", "", digits)[-2:]
    marks = ["point", "comma"] if not last else ["comma"] if last in (",", ".,") else ["point"]
    return dict.fromkeys(marks, number), unit


def marks_used(texts: Iterable[str]) -> set[str]:
    """The decimal marks of those texts that read one way only."""
    return {mark for text in set(texts) if len(found := readings(text)[0]) == 1 for mark in found}


def ends_of_range(typed: str) -> tuple[str, str] | None:
    """`20 N·m` and `100 N·m` for `20–100 N·m`."""
    found = _RANGE.fullmatch(unicodedata.normalize("NFKC", typed))
    if not found:
        return None
    low, high, unit = found.groups()
    return (low if readings(low)[1] else f"{low} {unit}").strip(), f"{high.strip()} {unit}".strip()


def exact_value(cell: Number) -> Decimal:
    """To the digits that Excel keeps, so that 99.94599999999999 is the 99.946 that was typed."""
    return Decimal(f"{cell.value:.{_EXCEL_DIGITS}g}")


def shown_text(cell: Number) -> str:
    """`00123` for 123 formatted 00000, and `SN-0123` for it formatted "SN-"0000."""
    plain = f"{exact_value(cell):f}"
    if decimals := re.fullmatch(r"0\.(0+)(_.)? ?", cell.format):
        return f"{cell.value:.{len(decimals[1])}f}" if round(cell.value, len(decimals[1])) == cell.value else plain
    mask = [piece for piece in _MASK.findall(cell.format.partition(";")[0]) if piece[0] not in "[_"]
    places = [index for index, piece in enumerate(mask) if piece == "0"]
    if is_bound(added := as_formatted(cell)[1]):
        return f"{added}{plain}"
    if not places or not plain.isdigit() or {"#", ".", ",", "%", "E", "?"} & set(mask):
        return plain
    digits = plain.zfill(len(places))
    spare = len(digits) - len(places)
    filled = dict(zip(places, [digits[: spare + 1], *digits[spare + 1 :]], strict=True))
    return "".join(filled.get(index, piece.strip('"').removeprefix("\\")) for index, piece in enumerate(mask)).strip()


def as_formatted(cell: Number) -> tuple[Decimal, str]:
    """The number that the format shows, and the words or signs that it adds: 85 and %, or 92 and lbf·ft."""
    number, mask = exact_value(cell), _MASK.findall(cell.format.partition(";")[0].replace("General", "0"))
    digits = [index for index, piece in enumerate(mask) if piece in "0#?"]
    if not digits:
        return number, ""
    before, after = _literal(mask[: digits[0]]), _literal(mask[digits[-1] + 1 :])
    if "%" in mask:
        return number.scaleb(2), "%"
    # Each comma after the digits shows the number in thousands.
    number = number.scaleb(-3 * len(list(takewhile(",".__eq__, mask[digits[-1] + 1 :]))))
    return number, " ".join(filter(None, (before if is_unit(before) or is_bound(before) else "", after)))


def is_bound(text: str) -> bool:
    return any(sign in text for sign in "<>≤≥≠＜＞")


def _literal(mask: list[str]) -> str:
    text = "".join(
        piece[2:-1] if piece.startswith("[$") else piece.strip('"').removeprefix("\\")
        for piece in mask
        if piece[0] not in "_[" or (piece.startswith("[$") and piece[2] != "-")
    )
    return text.strip(" ,.*()")


def has_lost_digits(cell: Number | str) -> bool:
    """Excel keeps 15 digits of a number, and writes only those it shows, such as 1.23E+11, to a CSV file."""
    if isinstance(cell, str):
        return bool(_SCIENTIFIC.fullmatch(cell))
    return abs(cell.value) >= 10**_EXCEL_DIGITS or "E+" in cell.format.upper()
