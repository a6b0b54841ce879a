"""A method as the keys of its file, and as that file."""

import json
from collections.abc import Mapping
from dataclasses import fields
from fractions import Fraction

from lockfit.procedures.messages import STORED_LANGUAGES, Text
from lockfit.procedures.methods.method import FORMAT, Method, SiteStep


def method_table(method: Method) -> dict[str, object]:
    """What `reading.method_from` takes."""
    table = _keys_of(method)
    if method.stages:
        table["stages"] = [_stage(share) for share in method.shares]
    return table | ({"step": [_keys_of(step) for step in method.steps]} if method.steps else {})


def method_file(method: Method) -> str:
    head = {"format": FORMAT, **method_table(method)}
    head.pop("step", None)
    return "\n[[step]]\n".join(map(_lines, [head, *map(_keys_of, method.steps)]))


def _keys_of(item: Method | SiteStep) -> dict[str, object]:
    given = (field.name for field in fields(item) if getattr(item, field.name) != field.default)
    return {name: _plain(getattr(item, name)) for name in given if name not in ("steps", "revision")}


def _plain(value: object) -> object:
    if isinstance(value, Text):
        english, chinese = map(value.render, STORED_LANGUAGES)
        return english if english == chinese else [english, chinese]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _stage(share: Fraction) -> object:
    return _plain(float(share)) if 1000 % share.denominator == 0 else str(share)


def _lines(table: Mapping[str, object]) -> str:
    return "".join(f"{key} = {_toml(value)}\n" for key, value in table.items())


def _toml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, str) and "\n" in value:
        return '"""\n' + "\n".join(_toml(line)[1:-1] for line in value.split("\n")) + '"""'
    # For numbers, and for text without control characters, JSON is also TOML.
    return json.dumps(value, ensure_ascii=False)
