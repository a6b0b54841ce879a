"""Serials as people type them. They are text: 00123 is not 123."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import Twins, likeness, plain_id, visible
from lockfit.procedures.text.typed import clean_line, folded

MOST_UNITS = 5000
LONGEST_SERIAL = 40
FIELD = Text("batch.serials")

_RANGE_SIGN = re.compile(r"\s*(?:\.{2,}|[~至到]|\sto\s)\s*")
_ITEM = re.compile(r'"([^"]*)"|([^\s,;、]+)')
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})([^0-9]*)")


def parse_serials(typed: str) -> list[str]:
    """A list of serials and ranges, such as `A001..A050, B7`. A serial in quotes is taken as it stands."""
    text = plain_id(unicodedata.normalize("NFKC", typed)).translate(str.maketrans("“”。", '"".'))
    items = _ITEM.findall(_RANGE_SIGN.sub("~", re.sub(r"\s+-\s+", "~", text)))
    serials: list[str] = []
    stems = Counter(bare.rpartition("-")[0] for _, bare in items)
    for quoted, bare in items:
        if stems[bare.rpartition("-")[0]] == 1:  # A12-34 beside A12-35 is plainly a serial
            _refuse_short_range(bare)
        serials += _expanded(bare, alone=len(items) == 1) if bare else [quoted]
        _require_few_enough(len(serials))
    return checked_serials(serials)


def checked_serials(typed: Iterable[str]) -> list[str]:
    serials: dict[str, str] = {}
    for serial in (clean_line(visible(text), FIELD, required=True) for text in typed):
        if len(serial) > LONGEST_SERIAL:
            raise LockfitError("error.too_long", field=FIELD, limit=LONGEST_SERIAL)
        if likeness(serial) in serials:
            raise LockfitError("batch.serial_twice", field=FIELD, serial=serial)
        serials[likeness(serial)] = serial
    if not serials:
        raise LockfitError("error.required", field=FIELD)
    _require_few_enough(len(serials))
    return list(serials.values())


def twin_serials(serials: Iterable[str], on_record: Iterable[str] = ()) -> list[Text]:
    """Warnings of the first few serials that differ from another by leading zeros alone."""
    twins = Twins(on_record)
    return [warning for serial in serials for warning in twins.warnings(serial)][:3]


def listed(text: str) -> list[str]:
    """The items of a plain list, with no ranges."""
    return [item.strip() for item in re.split("[,，、;；]", text) if item.strip()]


def _expanded(item: str, *, alone: bool) -> list[str]:
    if "~" in item:
        first, _, last = item.partition("~")
        if serials := _between(first, last):
            return serials
        raise LockfitError("batch.bad_range", field=FIELD, typed=item.replace("~", "..")[:90])
    # A hyphen is part of many serials, so it marks a range only where both sides count in the same way.
    for hyphen in re.finditer("-", item):
        first, last = item[: hyphen.start()], item[hyphen.end() :]
        if first.isdigit() and last.isdigit() and not alone and _between(first, last):
            raise LockfitError("batch.range_or_serial", field=FIELD, first=first[:40], last=last[:40])
        if serials := _between(first, last):
            return serials
    return [item]


def _refuse_short_range(item: str) -> None:
    """A001-005 may be five units or one, and a batch's serials cannot be changed afterwards."""
    first, _, end = item.rpartition("-")
    start = _NUMBERED.fullmatch(first[: LONGEST_SERIAL + 1])
    if "~" in item or not (start and end.isascii() and end.isdigit()) or start[3] or _between(first, end):
        return
    last = start[1] + start[2][: -len(end)] + end
    if len(end) <= LONGEST_SERIAL and 0 < int(last[len(start[1]) :]) - int(start[2]) < MOST_UNITS:
        raise LockfitError("batch.short_range_or_serial", field=FIELD, first=first, last=last, typed=item)


def _between(first: str, last: str) -> list[str]:
    """Empty unless the two differ only in their last number, and that rises."""
    start, end = _NUMBERED.fullmatch(first[: LONGEST_SERIAL + 1]), _NUMBERED.fullmatch(last[: LONGEST_SERIAL + 1])
    if not (start and end) or folded(f"{start[1]}#{start[3]}") != folded(f"{end[1]}#{end[3]}"):
        return []
    width, numbers = len(start[2]), range(int(start[2]), int(end[2]) + 1)
    if f"{int(end[2]):0{width}}" != end[2]:
        return []
    _require_few_enough(len(numbers))
    return [f"{start[1]}{number:0{width}}{start[3]}" for number in numbers]


def _require_few_enough(count: int) -> None:
    if count > MOST_UNITS:
        raise LockfitError("batch.too_many", field=FIELD, most=MOST_UNITS)
