"""From a text file's bytes to its text. A code page is taken only on evidence."""

import codecs
import re

from lockfit.assistant.spreadsheet_files.sheet import Ambiguous
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text, area_messages

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_OFFERED = ("utf-8", "gb18030", "cp1252", "big5", "cp1250", "cp1251", "cp949", "cp932")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_HANZI = re.compile(r"[\u4e00-\u9fff]+")
_SAME_IN_WINDOWS_CODE_PAGES = frozenset("\xa0§©«®°±µ·»–—‘’“”…•™")
# Some GBK happens to be valid UTF-8: 系统 then reads as ϵͳ. Such letters are in no European alphabet.
_UNLIKELY_LETTER = re.compile(r"[\u0180-\u0217\u021c-\u02ff\u0370-\u0385\u03cf-\u03ff\u0460-\u048f\u0500-\u05cf]")
_SAMPLE = 5000


def decode(content: bytes, name: str, encoding: str = "") -> tuple[str, list[Text]]:
    """The text, and a note if it was in a code page. A byte-order mark outranks `encoding`."""
    chosen = next((found for mark, found in _MARKS if content.startswith(mark)), "") or encoding or _utf16(content)
    notes = []
    if not chosen:
        _require_text(content.decode("latin-1"), name)
        chosen = _code_page(content)
        notes = [] if chosen == "utf-8" else [Text("table.note.encoding", encoding=chosen.upper())]
    try:
        text = content.decode(chosen)
    except UnicodeDecodeError as error:
        row = content[: error.start].decode(chosen, "replace").count("\n") + 1
        raise LockfitError("table.not_in_encoding", row=row, encoding=chosen) from error
    except (LookupError, ValueError) as error:
        raise LockfitError("table.unknown_encoding", encoding=chosen[:40]) from error
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    _require_text(text, name)
    return text, notes


def _require_text(text: str, name: str) -> None:
    if _BINARY.search(text.rstrip("\x00")):
        raise LockfitError("table.not_a_table", name=name)


def _utf16(content: bytes) -> str:
    """Without a mark, UTF-16 shows itself by the zero bytes of its line ends and ASCII, all on one side."""
    start = content[:_SAMPLE].rstrip(b"\0")
    first, second = start[0::2].count(0), start[1::2].count(0)
    if len(content) % 2 or max(first, second) <= max(2 * min(first, second), len(start) // 50):
        return ""
    return "utf-16-be" if first > second else "utf-16-le"


def _code_page(content: bytes) -> str:
    utf8, chinese, western = (_reading(content, encoding) for encoding in _OFFERED[:3])
    if utf8 is not None and not (chinese and _UNLIKELY_LETTER.search(utf8) and max(utf8) < "\u0800"):
        return "utf-8"
    if utf8 is None and _is_damaged_utf8(content):
        return "utf-8"
    if utf8 is None and chinese and _is_everyday_chinese(chinese) and not _may_be_korean(content, chinese):
        return "gb18030"
    if western and set(_NOT_ASCII.findall(western)) <= _SAME_IN_WINDOWS_CODE_PAGES:
        return "cp1252"
    row, line = next((row, line) for row, line in enumerate(content.splitlines(), 1) if not line.isascii())
    choices = {name: _excerpt(line.decode(name)) for name in _OFFERED if _reading(content, name) is not None}
    raise Ambiguous(
        "table.which_encoding", "encoding", choices or {"latin-1": _excerpt(line.decode("latin-1"))}, row=row
    )


def _is_damaged_utf8(content: bytes) -> bool:
    """To offer a code page for the sake of one stray byte would garble all the rest."""
    characters = _NOT_ASCII.findall(content.decode("utf-8", "replace"))
    return characters.count("\ufffd") < len(characters) / 5


def _is_everyday_chinese(text: str) -> bool:
    """Mostly GB 2312's symbols and common characters, and in words: accented Latin gives rare and lone ones."""
    codes = [character.encode("gb18030") for character in _NOT_ASCII.findall(text)[:_SAMPLE]]
    common = sum(code[1] >= 0xA1 and (0xA1 <= code[0] <= 0xA3 or 0xB0 <= code[0] <= 0xD7) for code in codes)
    return common >= 0.75 * len(codes) and max(map(len, _HANZI.findall(text)), default=2) >= 2


def _may_be_korean(content: bytes, chinese: str) -> bool:
    """Korean's syllables have the codes of half the common characters, so a few short words can be either."""
    letters = [letter for letter in _NOT_ASCII.findall(_reading(content, "cp949") or "")[:_SAMPLE] if letter.isalpha()]
    if not letters or not all("가" <= letter <= "힣" for letter in letters):
        return False
    known = (word for texts in area_messages("heading").values() for word in _HANZI.findall(texts[1]))
    return not any(len(word) > 1 and word in chinese for word in known)


def _reading(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _excerpt(line: str) -> str:
    field = next((field for field in re.split(r"[,;\t]", line) if not field.isascii()), line)
    start = next((found.start() for found in _NOT_ASCII.finditer(field)), 0)
    return "".join(filter(str.isprintable, field[max(0, start - 10) : start + 14])).strip(' "')
