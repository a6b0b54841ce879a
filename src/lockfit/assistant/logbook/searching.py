"""From typed words to a condition on a summary table that has the columns `machine`, `position` and `search`."""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from lockfit.assistant.logbook.store import Logbook
from lockfit.procedures.text.lookalikes import DASHES, plain_id, unaccented
from lockfit.procedures.text.typed import folded

SUBJECTS_OF_DOCUMENTS = "SELECT ref FROM registers WHERE register = 'document' AND instr(key, ?)"
"""The jobs and batches that have a document with this in its number."""

_MOST_WORDS = 12
_NAMES = "replace(' ' || machine || ' ' || position || ' ', 'ß', 'ss') GLOB ?"
# Patterns are slow, so each comes after a quick test that most rows fail.
_NOT_ASCII = "length(machine) + length(position) < length(CAST(machine AS BLOB)) + length(CAST(position AS BLOB))"
_ACCENTED = f"{_NOT_ASCII} AND machine || position GLOB '*[À-\u2212]*'"
_NO_DIGIT = "[^0-9０-９]"
_SHORT_NUMBER = re.compile("[0-9]{1,2}")


class Condition(NamedTuple):
    sql: str
    params: list[str]


def matching(logbook: Logbook, table: str, typed: str, *, among: str = "1", names_only: bool = False) -> Condition:
    """Rows that hold every word in some field, or in their names but for accents. `table` and `among` are our own SQL.

    A number is part of a name, so where a row is named Conveyor 1, those words find neither Conveyor 12 nor a
    Conveyor 2 that has a 1 in some other field.
    """
    words = folded(typed).split()[:_MOST_WORDS]
    before = [words[index - 1] if len(words) > 1 else "" for index in range(len(words))]
    loose = map(_in_names_or_id, words) if names_only else map(_anywhere, words, before)
    exact = (_as_a_name(term) for term in _terms(words) if re.search("[0-9]", term) and re.search(r"[^\W\d]", term))
    # A term that names no row at all, such as a work order, narrows nothing.
    probe = f"SELECT 1 FROM {table} WHERE {among} AND "
    return _all([*(term for term in exact if logbook.query(f"{probe}{term.sql} LIMIT 1", term.params)), *loose])


def _terms(words: list[str]) -> list[str]:
    """The words, with each bare number joined to the word before it."""
    terms: list[str] = []
    for word in words:
        if terms and word.lstrip("#").isdigit() and not re.search("[0-9]", terms[-1]):
            terms[-1] += f" {word}"
        else:
            terms.append(word)
    return terms


def _as_a_name(term: str) -> Condition:
    number = max(re.findall("[0-9]+", term), key=len)
    return Condition(f"instr(search, ?) AND {_NAMES}", [number, _pattern(term, whole_numbers=True)])


def _in_names_or_id(word: str) -> Condition:
    return Condition(f"({_NAMES} OR instr(id, ?) AND length(?) > 3)", [_pattern(word), word.upper(), word])


def _anywhere(word: str, before: str) -> Condition:
    if before and _SHORT_NUMBER.fullmatch(word):  # nearly every id, date and designation has a 1 in it
        return Condition(
            f"(instr(search, ?) OR instr(search, ?) OR {_NAMES})", [f" {word} ", f"{before}-{word}", _pattern(word)]
        )
    plain = unaccented(plain_id(word))
    spellings = list(dict.fromkeys((word, plain)))
    sql = " OR ".join(["instr(search, ?)"] * len(spellings))
    if not re.search("[-a-z\u0370-\u04ff]", plain):
        return Condition(f"({sql})", spellings)
    return Condition(f"({sql} OR {_ACCENTED} AND {_NAMES})", [*spellings, _pattern(word)])


def _all(conditions: list[Condition]) -> Condition:
    sql = " AND ".join(condition.sql for condition in conditions)
    return Condition(sql or "1", [param for condition in conditions for param in condition.params])


def _pattern(term: str, *, whole_numbers: bool = False) -> str:
    plain = unaccented(plain_id(term))[:100]
    before, after = (_NO_DIGIT * (whole_numbers and end.isdigit()) for end in (plain[:1], plain[-1:]))
    return f"*{before}{''.join(map(_any_of, plain))}{after}*"


def _any_of(character: str) -> str:
    if character == "-":
        return f"[{DASHES}-]"
    if character in "]^":  # these mean something between brackets, and nothing outside
        return character
    return f"[{character}{_variants().get(character) or character.upper()[0]}]"


@cache
def _variants() -> dict[str, str]:
    """The capital, accented and full-width forms of each plain character."""
    variants: dict[str, str] = defaultdict(str)
    for code in (
        *range(0x41, 0x5B),
        *range(0xC0, 0x250),
        *range(0x386, 0x460),
        *range(0x1E00, 0x1F00),
        *range(0xFF01, 0xFF5F),
    ):
        variants[unaccented(unicodedata.normalize("NFKC", chr(code)).casefold())] += chr(code)
    return variants
