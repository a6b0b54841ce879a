"""Numbers as people type them, and as they are shown."""

import math
import re
from decimal import ROUND_HALF_UP, Decimal

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text, in_words
from lockfit.procedures.text.typed import normal_width

_PLAIN = re.compile(r"[+-]?([0-9]{1,12}(\.[0-9]{0,20})?|\.[0-9]{1,20})")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_SPACED_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}( [0-9]{3})+([.,][0-9]+)?")
_COMMA_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}((,[0-9]{3}){2,}(\.[0-9]+)?|,[0-9]{3}\.[0-9]+)")
_POINT_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+")


def parse_decimal(typed: str, field: Text | str) -> Decimal:
    """Accepts full-width digits and a decimal comma; keeps trailing zeros. Refuses `1,250`, which reads two ways."""
    text = normal_width(typed)
    text = text.strip().replace("。", ".").replace("−", "-")
    if not text:
        raise LockfitError("number.missing", field=field)
    if _THOUSANDS_OR_DECIMAL.fullmatch(text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise LockfitError("number.ambiguous", field=field, typed=text, whole=whole, decimal=decimal)
    if _SPACED_THOUSANDS.fullmatch(text):
        text = text.replace(" ", "")
    elif _COMMA_THOUSANDS.fullmatch(text):
        text = text.replace(",", "")
    elif _POINT_THOUSANDS.fullmatch(text):
        text = text.replace(".", "")
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text):
        raise LockfitError("number.invalid", field=field, typed=typed.strip()[:40])
    return Decimal(text)


def parse_number(typed: str, field: Text | str) -> float:
    return float(parse_decimal(typed, field))


def parse_count(typed: str, field: Text | str, low: int, high: int) -> int:
    number = parse_decimal(typed, field)
    if number != number.to_integral_value() or not low <= number <= high:
        raise LockfitError("number.not_a_count", field=field, low=low, high=high, typed=typed.strip())
    return int(number)


def require_between(number: float, field: Text | str, low: float, high: float) -> float:
    if not (math.isfinite(number) and low <= number <= high):
        raise LockfitError("number.out_of_range", field=field, low=low, high=high, number=number)
    return number


def exact(number: float | str) -> Decimal:
    """The decimal that was written, not the binary fraction nearest to it, so that a value on a limit equals it."""
    return Decimal(str(number))


def rounded(number: float, places: int) -> float:
    """Rounds halves up, as a reader of the page would."""
    return float(exact(number).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP))


def show_number(number: float, places: int | None = None) -> str:
    """At most `places` decimals, and no trailing zeros."""
    return in_words(float(number) if places is None else rounded(number, places), "en")
