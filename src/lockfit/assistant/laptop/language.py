"""The language that this process speaks."""

import locale
import os

from lockfit.procedures.messages import LANGUAGES, Text, in_words, tr
from lockfit.procedures.text.symbols import spans_of

_current = "en"


def current_language() -> str:
    return _current


def next_language() -> str:
    return LANGUAGES[(LANGUAGES.index(_current) + 1) % len(LANGUAGES)]


def set_language(lang: str) -> None:
    global _current
    _current = lang


def t(key: str, /, **params: object) -> str:
    return tr(key, _current, **params)


def say(message: Text | str) -> str:
    """A message in the current language; a plain string is a user's own text and stays as it is."""
    return in_words(message, _current)


def on_screen(message: Text | str) -> str:
    """Like `say`, with `M_a` as `Ma`. Unicode has no subscript for every letter, and consoles' fonts have fewer."""
    words = say(message)
    return "".join(span.text for span in spans_of(message, _current)) if "_" in words else words


def locale_language() -> str:
    name = next((os.environ[key] for key in ("LC_ALL", "LC_MESSAGES", "LANG") if os.environ.get(key)), None)
    if name is None:
        try:
            name = locale.getlocale()[0] or ""
        except ValueError:
            name = ""
    # Windows spells its locales out: "Chinese (Simplified)_China".
    return "zh" if name.lower().startswith(("zh", "chinese")) else "en"
