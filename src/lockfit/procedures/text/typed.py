"""Text as people type it."""

import re
import unicodedata
from contextlib import suppress
from datetime import date

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

LINE_LIMIT = 200
NOTE_LIMIT = 20_000

_YEAR_FIRST = re.compile(r"((?:19|20)\d\d)(?:[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d\d)(\d\d))")

# These reorder the text around them, so that a page could read differently from its record.
_DIRECTION_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def clean_line(typed: str, field: Text, *, required: bool = False) -> str:
    return require_length(" ".join(_printable(typed).split()), field, LINE_LIMIT, required=required)


def clean_note(typed: str, field: Text, *, required: bool = True) -> str:
    return require_length(_printable(typed).strip(), field, NOTE_LIMIT, required=required)


def parse_date(typed: str, field: Text) -> date:
    """Year first, as 2026-03-31, 2026/3/31, 2026.3.31, 20260331 or 2026年3月31日; other orders read two ways."""
    if found := _YEAR_FIRST.fullmatch(folded(typed).replace(" ", "")):
        with suppress(ValueError):
            return date(*(int(number) for number in found.groups() if number))
    raise LockfitError("job.bad_date", field=field, typed=typed.strip()[:40])


def folded(text: str) -> str:
    """The form in which names are compared and searched: case, character width, spacing and × or x do not matter."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("×", "x").split())


def normal_width(typed: str) -> str:
    """NFKC, but superscripts and fractions stay as they are: it would turn 10² into 102."""
    return "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in typed)


def require_length(text: str, field: Text, limit: int, *, required: bool) -> str:
    if required and not text:
        raise LockfitError("error.required", field=field)
    if len(text) > limit:
        raise LockfitError("error.too_long", field=field, limit=limit)
    return text


def _printable(typed: str) -> str:
    lines = typed.replace("\t", " ").splitlines()
    return "\n".join(
        "".join(c for c in line if unicodedata.category(c) not in ("Cc", "Cs") and c not in _DIRECTION_OVERRIDES)
        for line in lines
    )
