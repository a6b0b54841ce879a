"""What is handed in to be verified: a PDF, the text of a QR code, or a file or saved e-mail that holds that text."""

import email
import email.policy
import os
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from contextlib import suppress
from pathlib import Path

from lockfit.assistant.laptop.files import read_file, typed_path
from lockfit.procedures.errors import LockfitError
from lockfit.reports import qr

_LARGEST_PDF_MB = 64


def qr_text_or_file(typed: str) -> str | bytes:
    """A file's bytes, unless there is QR text in what was typed or in the file that it names."""
    if not typed.strip():
        raise LockfitError("verify.qr_not_ours")
    path = typed_path(typed)
    # Unlike Path.is_file, this takes a name that is too long for a file calmly.
    if qr.is_ours(typed) and not os.path.isfile(path):  # noqa: PTH113
        return typed
    content = read_file(path, _LARGEST_PDF_MB)
    text = "" if b"%PDF-" in content[:1024] else _text_in(path, content)
    return text if qr.is_ours(text) else content


def _text_in(path: Path, content: bytes) -> str:
    with suppress(UnicodeError, LookupError):
        if path.suffix.lower() != ".eml":
            return content.decode("utf-16" if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8")
        if body := email.message_from_bytes(content, policy=email.policy.default).get_body(("plain", "html")):
            return str(body.get_content())
    # A code is ASCII, which any code page keeps. Only a Western keyboard layout puts other letters inside it.
    return content.decode("cp1252", errors="replace")
