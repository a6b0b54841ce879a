"""The methods that come with Lockfit. Each is a file like a site's own."""

from functools import cache
from pathlib import Path

from lockfit.procedures.messages import stored_language
from lockfit.procedures.methods.method import Method
from lockfit.procedures.methods.reading import read_method

_FOLDER = Path(__file__).parent / "data"
_NAMES = ("quarter-half-full", "quarter-turns", "dry")


@cache
def built_in_methods() -> dict[str, Method]:
    """By the short name that the command line and a default use."""
    return {name: read_method((_FOLDER / f"{name}.toml").read_text(encoding="utf-8")) for name in _NAMES}


def method_template(lang: str) -> str:
    return (_FOLDER / f"template.{stored_language(lang)}.toml").read_text(encoding="utf-8")
