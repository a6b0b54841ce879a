"""Dates as tables spell them. The order of day and month is taken from the rest of the column, never assumed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from lockfit.assistant.spreadsheet_files.sheet import DATE_ORDERS
from lockfit.procedures.text.typed import folded

_MONTHS = "january february march april may june july august september october november december"
_TIME = re.compile(r"(t|,? (at )?)(上午|下午)? ?\d\d?[:时]\d\d.*")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |\(?(星期|周)[一二三四五六日天]\)?")
_PIECE = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_THREE_PIECES = re.compile(rf"{_PIECE}[-/.,年 ]+{_PIECE}[-/.,月 ]+{_PIECE} ?[日号.]?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)|(\d\d?)([a-z]{3})(\d{4})")
_DAY_NUMBER = re.compile(r"([3-6]\d{4})([.,]\d+)?")
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_ZONED = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*) ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)", re.IGNORECASE)
_DAY_AND_MONTH = re.compile(r"\d\d?月\d\d?日|\d\d?-([A-Z][a-z]{2})|([A-Z][a-z]{2})-\d\d")
_PERIOD = re.compile(r"(\d{1,4})\W*(?:(months?|mo|m|个?月)|(years?|yrs?|y|年)|(days?|d|天|日))\W*")
_PERIOD_WORDS = {
    "半年": "6月",
    "一年": "1年",
    "两年": "2年",
    "二年": "2年",
    "annual": "1y",
    "annually": "1y",
    "yearly": "1y",
}


@lru_cache(maxsize=4096)
def readings(typed: str) -> dict[str, date]:
    """The date in each order that gives one. A spelling that reads one way only gives that date in every order."""
    text = _TIME.sub("", _WEEKDAY.sub("", folded(typed))).strip()
    found = _COMPACT.fullmatch(text) or _THREE_PIECES.fullmatch(text)
    if not found:
        return {}
    pieces = [piece for piece in found.groups() if piece]
    if "年" in text or (len(pieces[0]) == 4 and pieces[0].isdigit()):
        plain = "ymd"
    elif not "".join(pieces).isdigit():
        plain = "dmy" if pieces[0].isdigit() else "mdy"
    else:
        return {order: day for order in DATE_ORDERS if (day := _in_order(pieces, order))}
    day = _in_order(pieces, plain)
    return dict.fromkeys(DATE_ORDERS, day) if day else {}


def from_day_number(typed: str) -> date | None:
    """A date that has lost its format shows as Excel's count of days: 46082 is 2026-03-01."""
    found = _DAY_NUMBER.fullmatch(typed)
    return _EXCEL_DAY_ZERO + timedelta(int(found[1])) if found else None


def local_day(typed: str) -> date | None:
    """Of a time with a zone. Databases export a day as its local midnight in UTC, which may be the day before."""
    if found := _ZONED.fullmatch(typed):
        with suppress(ValueError, OverflowError, OSError):
            moment = datetime.fromisoformat(found[1] + (found[2] if found[2][0] in "+-" else "Z"))
            return moment.date() if moment.time() == time() else moment.astimezone().date()
    return None


def is_day_and_month(typed: str) -> bool:
    """`2-Jan` or `1月2日`: what a spreadsheet writes to a CSV file where 1-2 was typed."""
    found = _DAY_AND_MONTH.fullmatch(typed)
    month = (found[1] or found[2] or "jan").lower() if found else ""
    return bool(month) and any(name.startswith(month) for name in _MONTHS.split())


def period(typed: str) -> tuple[int, int] | None:
    """The months and the days of `6 months`, `1年` or `180 (days)`. A bare number could be any of them."""
    text = folded(typed)
    found = _PERIOD.fullmatch(_PERIOD_WORDS.get(text, text))
    if not found:
        return None
    return (0, int(found[1])) if found[4] else (int(found[1]) * (12 if found[3] else 1), 0)


def end_of_span(typed: str) -> str:
    """The second date of `2026.6.15-2027.6.14`. Anything else stays as it is."""
    halves = ((typed[: dash.start()], typed[dash.end() :]) for dash in re.finditer("[-–—~～至到]+| to ", typed[:60]))
    return next((last.strip() for first, last in halves if readings(first) and readings(last)), typed)


def possible_orders(texts: Iterable[str]) -> set[str]:
    """Those in which every date among the texts is one."""
    return set(DATE_ORDERS).intersection(*(found for text in set(texts) if (found := readings(text))))


def order_in_heading(rest: str) -> str:
    """`dmy` for a heading that ends in (DD/MM/YYYY) or (日/月/年)."""
    letters = rest.casefold().translate(str.maketrans("年月日", "ymd"))
    order = re.sub(r"(.)\1+", r"\1", re.sub(r"\W", "", letters))
    return order if order in DATE_ORDERS else ""


def _in_order(pieces: list[str], order: str) -> date | None:
    year, month, day = (pieces[order.index(letter)] for letter in "ymd")
    named = [number for number, name in enumerate(_MONTHS.split(), 1) if name.startswith(month)]
    with suppress(ValueError):
        # As in spreadsheets, a year of two digits lies in a window round today.
        full_year = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 70 else 1900)
        if 1900 <= full_year < 2100 and len(day) <= 2:
            return date(full_year, named[0] if named else int(month), int(day))
    return None
