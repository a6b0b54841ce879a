"""The text inside our QR codes: one line of printable ASCII that a phone shows as it is.

    LOCKFIT/1 [SAMPLE; ]No. NUMBER; DESIGNATION; DATE; OUTCOME; SHA-256 HASH; key ID; signed TIME; sig BASE32
    LOCKFIT/1 job IDENTIFIER

The signature is over everything before `; sig `. Other characters, `%` and `;` are percent-encoded UTF-8.
"""

import base64
import datetime as dt
import re
import string
from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.outcomes import ACCEPTED
from lockfit.procedures.messages import Text, area_messages
from lockfit.reports.qr_readings import readings

if TYPE_CHECKING:
    from lockfit.reports.signing.keys import Key


VERSION = 1
PREFIX = f"LOCKFIT/{VERSION} "
LINK_KINDS = ("job", "joint", "unit", "part")
LONGEST_TEXT = 2000
_LONGEST_DESIGNATION = 96
_MODE_MARKS = {"real": "", "practice": "PRACTICE; ", "demo": "SAMPLE; "}
_SAFE = string.punctuation.replace("%", "").replace(";", "") + " "

_START = re.compile(r"LOCKFIT/([0-9]{1,6}) ", re.IGNORECASE | re.ASCII)
_FIELD = r"(?:[ -$&-:<-~]|%[0-9A-F]{2})"
_LINK = re.compile(rf"{PREFIX}({'|'.join(LINK_KINDS)}) ({_FIELD}+)")
_DOCUMENT = re.compile(
    rf"(?P<signed>{PREFIX}(?P<mark>|PRACTICE; |SAMPLE; )No\. (?P<number>{_FIELD}+); (?P<designation>{_FIELD}*); "
    rf"(?P<date>{_FIELD}+); (?P<outcome>{_FIELD}*); SHA-256 (?P<hash>[0-9a-f]{{64}}); key (?P<key>[0-9a-f]{{16}}); "
    r"signed (?P<time>2[0-9]{3}-[0-9-]{5}T[0-9:]{8}Z)); sig (?P<signature>[A-Z2-7]+)"
)
# The same three as JavaScript writes them, for the verifier page.
PATTERNS = {
    "version": f"^{_START.pattern}",
    "link": f"^{_LINK.pattern}$",
    "document": f"^{_DOCUMENT.pattern}$".replace("(?P<", "(?<"),
}


@dataclass(frozen=True)
class Link:
    """Names a record to open, and proves nothing."""

    kind: str
    identifier: str


@dataclass(frozen=True)
class DocumentCode:
    """What the QR code of a signed document claims. `verify_qr` says whether to believe it."""

    number: str
    designation: str
    date: str
    outcome: str
    mode: str
    record_hash: str
    key_id: str
    signed_at: dt.datetime
    signed_bytes: bytes
    signature: bytes

    @property
    def text(self) -> str:
        return f"{self.signed_bytes.decode('ascii')}; sig {_base32(self.signature)}"


def document_text(
    number: str,
    designation: str,
    date: dt.date | str,
    outcome: str,
    record_hash: str,
    key: "Key",
    signed_at: dt.datetime,
    mode: str = "real",
) -> str:
    """`record_hash` is the attached record's SHA-256 in hex. A long designation is cut: the record has it whole."""
    from lockfit.reports.signing.keys import sign_bytes
    from lockfit.reports.signing.trust import KEY_ID_LENGTH

    fields = [
        f"{PREFIX}{_MODE_MARKS[mode]}No. {_encode(number)}",
        _shortened(designation.replace("×", "x")),
        _encode(date if isinstance(date, str) else f"{date:%Y-%m-%d}"),
        _encode(outcome),
        f"SHA-256 {record_hash.lower()}",
        f"key {key.fingerprint[:KEY_ID_LENGTH]}",
        f"signed {signed_at.astimezone(dt.UTC):%Y-%m-%dT%H:%M:%SZ}",
    ]
    signed = "; ".join(fields)
    return _readable_again(f"{signed}; sig {_base32(sign_bytes(key, signed.encode('ascii'), signed_at))}")


def link_text(kind: str, identifier: str) -> str:
    return _readable_again(f"{PREFIX}{kind} {_encode(identifier)}")


def is_ours(text: str) -> bool:
    """Whether one of our codes starts somewhere in typed, scanned or pasted text, however it goes on."""
    return bool(_START.match(text.strip()) or readings(text).codes)


def parse(text: str) -> DocumentCode | Link:
    return meanings(text)[0]


def meanings(text: str) -> list[DocumentCode | Link]:
    """Every code that the text may be, the likeliest first. Through another keyboard layout, a Y may stand for a Z."""
    found, codes, newer = readings(text), [], None
    for printed in dict.fromkeys([text.strip(), *found.texts]):
        try:
            codes.append(_parse_as_printed(printed))
        except LockfitError as refusal:
            newer = refusal if refusal.key == "verify.newer_format" else newer
    if codes:
        return codes
    if found.codes > 1:
        raise LockfitError("verify.qr_several")
    raise newer or LockfitError("verify.qr_damaged" if is_ours(text) else "verify.qr_not_ours")


def _parse_as_printed(text: str) -> DocumentCode | Link:
    start = _START.match(text)
    if start is None:
        raise LockfitError("verify.qr_not_ours")
    if int(start[1]) > VERSION:
        raise LockfitError("verify.newer_format", version=int(start[1]))
    try:
        if link := _LINK.fullmatch(text):
            return Link(link[1], _decode(link[2]))
        if document := _DOCUMENT.fullmatch(text):
            return _document_code(document)
    except ValueError:
        pass
    raise LockfitError("verify.qr_damaged")


def _document_code(found: re.Match[str]) -> DocumentCode:
    signature = base64.b32decode(found["signature"] + "=" * (-len(found["signature"]) % 8))
    if _base32(signature) != found["signature"]:
        raise ValueError("the spare bits of the last character are not zero")
    return DocumentCode(
        number=_decode(found["number"]),
        designation=_decode(found["designation"]),
        date=_decode(found["date"]),
        outcome=_decode(found["outcome"]),
        mode=next(mode for mode, mark in _MODE_MARKS.items() if mark == found["mark"]),
        record_hash=found["hash"],
        key_id=found["key"],
        signed_at=dt.datetime.fromisoformat(found["time"]),
        signed_bytes=found["signed"].encode("ascii"),
        signature=signature,
    )


def _readable_again(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise LockfitError("page.qr_too_long", limit=LONGEST_TEXT)
    _parse_as_printed(text)
    return text


def _encode(value: str) -> str:
    # A space at either end, or beside another, would not survive being copied from a phone's screen.
    return re.sub(r"^ | $|(?<= ) ", "%20", quote(value, safe=_SAFE, errors="replace"))


def _decode(field: str) -> str:
    return unquote(field, errors="strict")


def _shortened(designation: str) -> str:
    if len(_encode(designation)) <= _LONGEST_DESIGNATION:
        return _encode(designation)
    cuts = (_encode(designation[:length] + "...") for length in range(_LONGEST_DESIGNATION, -1, -1))
    return next(cut for cut in cuts if len(cut) <= _LONGEST_DESIGNATION)


def _base32(data: bytes) -> str:
    return base64.b32encode(data).decode("ascii").rstrip("=")


# A QR code names the kind of document and its outcome in English. This puts them into the reader's language.


def labels() -> dict[str, Text]:
    """By their English words."""
    starts = {"document": "kind.", "job": "outcome."}
    found = (Text(f"{area}.{name}") for area in starts for name in area_messages(area) if name.startswith(starts[area]))
    return {label.render("en"): label for label in found}


def accepted_in_english() -> list[str]:
    return [Text(f"job.outcome.{outcome}").render("en") for outcome in ACCEPTED]


def worded(outcome: str) -> Text | str:
    """Words that this release does not know stay as they are."""
    kind, _, result = outcome.partition(": ")
    known = labels()
    return Text("job.named", name=known.get(kind, kind), value=known.get(result, result)) if result else outcome
