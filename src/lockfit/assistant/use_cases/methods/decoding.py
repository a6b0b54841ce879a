"""From a method file's bytes to its text. A method has few words to tell a code page by, so doubt is refused."""

import codecs
import re

from lockfit.procedures.errors import LockfitError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAME_IN_WINDOWS_CODE_PAGES = frozenset("\xa0§©«®°±µ·»–—‘’“”…•™".encode("cp1252"))


def decoded(content: bytes) -> str:
    """Valid UTF-8 is UTF-8, whatever else it could be."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), "") or _utf16(content)
    if not marked:
        _require_text(content.decode("latin-1"))
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked or not (code_page := _code_page(content)):
            line = content[: error.start].decode(marked or "utf-8", "replace").count("\n") + 1
            raise LockfitError("method.save_as_utf8", line=line) from error
        text = content.decode(code_page)
    return _require_text(text).lstrip("\ufeff")


def _require_text(text: str) -> str:
    if _BINARY.search(text := text.rstrip("\x00\x1a")):
        raise LockfitError("method.not_text")
    return text


def _utf16(content: bytes) -> str:
    """Without a mark it shows itself by the one key that every method has."""
    places = {name: content.find("format".encode(name)) for name in ("utf-16-le", "utf-16-be")}
    return next((name for name, place in places.items() if place >= 0 and place % 2 == 0), "")


def _code_page(content: bytes) -> str:
    high = [byte for byte in content if byte > 0x7F]
    if _SAME_IN_WINDOWS_CODE_PAGES.issuperset(high) and not re.search(rb"[\x80-\x9f\xa1-\xff]{2}", content):
        return "cp1252"
    may_be_cyrillic = min(high) >= 0xC0
    return "gb18030" if _is_everyday_chinese(content) and not (may_be_cyrillic or _may_be_korean(content)) else ""


def _is_everyday_chinese(content: bytes) -> bool:
    """Mostly GB 2312's signs and common characters. Other alphabets come out as rare ones."""
    try:
        codes = [sign.encode("gb18030") for sign in content.decode("gb18030") if not sign.isascii()]
    except UnicodeDecodeError:
        return False
    common = sum(code[1] >= 0xA1 and (0xA1 <= code[0] <= 0xA3 or 0xB0 <= code[0] <= 0xD7) for code in codes)
    return common >= 0.75 * len(codes)


def _may_be_korean(content: bytes) -> bool:
    """Korean's syllables have the codes of half the common characters. Signs alone say nothing either way."""
    try:
        letters = [sign for sign in content.decode("cp949") if sign >= "\u4e00" and sign.isalpha()]
    except UnicodeDecodeError:
        return False
    return sum("가" <= letter <= "힣" for letter in letters) >= 0.9 * len(letters)
