"""The apostrophe that keeps a spreadsheet from taking text in a CSV file for a formula, a number or a date."""

import re

_WOULD_CHANGE = re.compile(r"\s*[=+\-@＝＋－＠'].*|[0-9.][0-9.,:/% -]*([eE][+-]?[0-9]+)?", re.DOTALL)
_PLAIN_COUNT = re.compile(r"0|[1-9][0-9]{0,10}")
_QUOTING_FORMULA = re.compile(r'="([^"]*)"')


def guarded(text: str) -> str:
    return f"'{text}" if _WOULD_CHANGE.fullmatch(text) and not _PLAIN_COUNT.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Also takes `="00123"`, which other programs write to the same end."""
    if text.startswith("'") and _WOULD_CHANGE.fullmatch(text, 1):
        return text[1:]
    quoted = _QUOTING_FORMULA.fullmatch(text)
    return quoted[1] if quoted else text
