"""Names that look the same on paper but differ in their characters.

Stored keys and joint ids are made with `folded`, which therefore never changes. A look-up that must not be defeated by
a pasted character compares the `likeness` of what is typed with that of what is stored.
"""

import re
import unicodedata
from collections.abc import Iterable

from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

DASHES = "‐‑‒–—―−⁃﹘﹣－"
_DASH = re.compile(rf"[{DASHES}]|(?<=[A-Za-z])[ーｰ一](?=[0-9])")
# Blank, although Unicode does not class them as format characters.
_FILLERS = re.compile("[\u034f\u115f\u1160\u2800\u3164\ufe00-\ufe0f\uffa0]")
_JOINERS = "\u200c\u200d"
_STROKED = str.maketrans("øłđħı", "oldhi")
_LIKE_LATIN = str.maketrans("авекмнорстухαβεζηικνορτυχ", "abekmhopctyxabezhiknoptyx")
_LIKE_DIGITS = str.maketrans("o〇ilіzsb", "00111258")
_LEADING_ZEROS = re.compile("(?<![0-9])0+(?=[0-9])")


def visible(text: str) -> str:
    """Without characters that show as nothing. Joiners stay inside the words of scripts that are spelled with them."""
    if text.isascii():
        return text
    kept = (
        character
        for before, character, after in zip(f" {text}", text, f"{text[1:]} ", strict=False)
        if unicodedata.category(character) != "Cf" or (character in _JOINERS and _joins(before) and _joins(after))
    )
    return unicodedata.normalize("NFC", _FILLERS.sub("", "".join(kept)))


def plain_id(text: str) -> str:
    """As it would be typed on a keyboard."""
    return _DASH.sub("-", visible(text)).strip()


def likeness(text: str) -> str:
    """`folded`, and blind to invisible characters, kinds of dash, and Greek or Cyrillic twins of Latin capitals."""
    return re.sub(" ?- ?", "-", folded(plain_id(text))).translate(_LIKE_LATIN)


def loose_forms(text: str) -> set[str]:
    """Two ids that share one of these differ only by spaces, punctuation, leading zeros, or O for 0 and the like.

    Whether a zero leads depends on what is left out or misread beside it, so each form is kept with and without them.
    """
    forms = {unaccented(likeness(text))}
    forms |= {_LEADING_ZEROS.sub("", form) for form in forms}
    forms = {form.translate(_LIKE_DIGITS) for form in forms}
    forms |= {_LEADING_ZEROS.sub("", form) for form in forms}
    return {"".join(filter(str.isalnum, form)) for form in forms} - {""}


def unaccented(text: str) -> str:
    """For searching: Förderband is found by forderband. Takes lower case."""
    if text.isascii():
        return text
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare).translate(_STROKED)


def holds_words(text: str, typed: str) -> bool:
    """Whether a search for what is typed finds the text, whatever its accents and kinds of dash."""
    searched, words = (unaccented(folded(plain_id(side))) for side in (text, typed))
    return all(word in searched for word in words.split())


class Twins:
    """Names that differ by leading zeros alone. They are two names, but a spreadsheet makes 7 of 007 unasked."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_number: dict[str, dict[str, str]] = {}
        for name in names:
            self.warnings(name)

    def warnings(self, name: str) -> list[Text]:
        """If the name has a twin among those that came before it."""
        look = likeness(name)
        alike = self._by_number.setdefault(_LEADING_ZEROS.sub("", look), {})
        twins = [] if look in alike else list(alike.values())[:1]
        alike[look] = name
        return [Text("batch.twins", name=name, twin=twin) for twin in twins]


def _joins(character: str) -> bool:
    return "\u0600" <= character < "\u1e00" and unicodedata.category(character)[0] in "LM"
