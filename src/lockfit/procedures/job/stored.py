"""Dataclasses to and from the JSON that entries hold. Reading is strict: an unknown key or a wrong type is refused.

A field is left out while it has its default, so defaults are part of the stored format. A field that a later format
brought is declared with `since`, and an entry of an earlier format may not have it.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import MISSING, Field, field, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.messages import Frozen, Text
from lockfit.procedures.quantities.values import Value

Stored = TypeVar("Stored")
_Reader = Callable[[Any, list[Frozen]], Any]
_PLAIN = (str, int, bool)


def since(format: int, default: Stored) -> Stored:
    if isinstance(default, dict):
        return field(default_factory=lambda: default.copy(), hash=False, metadata={"since": format})  # type: ignore[return-value]
    return field(default=default, metadata={"since": format})


def load(kind: type[Stored], stored: object, format: int) -> Stored:
    """Raises TypeError, ValueError or LookupError for anything that `dump` could not have written in that format."""
    loaded: Stored = _reader(kind, format)(stored, [])  # type: ignore[arg-type]
    return loaded


def dump(item: Any, texts: dict[Frozen, int] | None = None) -> Any:
    """A class that `holds_texts` gets a list `texts`, where each distinct one stands once. Steps hold their index."""
    if type(item) in _PLAIN:
        return item
    if isinstance(item, Value | Part):
        return item.to_json()
    if isinstance(item, Text):
        assert texts is not None, "only a plan holds words"
        return texts.setdefault(Frozen.of(item), len(texts))
    if isinstance(item, tuple | list):
        return [dump(member, texts) for member in item]
    if isinstance(item, Mapping):
        return {name: dump(member, texts) for name, member in item.items()}
    if not is_dataclass(item):
        return item
    own: dict[Frozen, int] = {}
    texts = own if getattr(item, "holds_texts", False) else texts
    kind: type = type(item)
    values = ((name, getattr(item, name), unwritten) for name, unwritten in _left_out_at(kind))
    stored = {name: dump(value, texts) for name, value, unwritten in values if value != unwritten}
    tag = {"kind": item.tag} if hasattr(item, "tag") else {}
    return stored | tag | ({"texts": [text.to_json() for text in own]} if own else {})


def known_keys(kind: Any, stored: Mapping[str, Any], format: int) -> dict[str, Any]:
    return {name: stored[name] for name in _field_names(kind, format) if name in stored}


@cache
def _field_names(kind: Any, format: int) -> tuple[str, ...]:
    return tuple(f.name for f in fields(kind) if f.metadata.get("since", 1) <= format)


@cache
def _left_out_at(kind: Any) -> tuple[tuple[str, object], ...]:
    """Each field, with the value at which it is not written."""

    def value(declared: Field[Any]) -> object:
        if getattr(kind, "writes_defaults", False) and "since" not in declared.metadata:
            return MISSING
        return declared.default if declared.default_factory is MISSING else declared.default_factory()

    return tuple((declared.name, value(declared)) for declared in fields(kind))


@cache
def _reader(kind: Any, format: int) -> _Reader:
    origin, members = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return _union_reader(members, format)
    if origin is Literal:
        return lambda stored, _: stored if stored in members else _refuse(stored)
    if origin in (tuple, list):
        member = _reader(members[0], format)
        return lambda stored, texts: origin([member(item, texts) for item in _exactly(list, stored)])
    if origin is Mapping:
        member = _reader(members[1], format)
        return lambda stored, texts: {name: member(item, texts) for name, item in _exactly(dict, stored).items()}
    if kind is Text:
        return lambda stored, texts: texts[stored] if _exactly(int, stored) >= 0 else _refuse(stored)
    if kind in (Value, Part):
        return lambda stored, _: kind.from_json(_exactly(dict, stored))
    if kind is float:
        return lambda stored, _: stored if type(stored) in (int, float) and math.isfinite(stored) else _refuse(stored)
    return _class_reader(kind, format) if is_dataclass(kind) else lambda stored, _: _exactly(kind, stored)


def _union_reader(members: tuple[Any, ...], format: int) -> _Reader:
    """Of one type and None, or of classes that each have a `tag`."""
    if NoneType in members:
        (present,) = (_reader(member, format) for member in members if member is not NoneType)
        return lambda stored, texts: None if stored is None else present(stored, texts)
    readers = {member.tag: _reader(member, format) for member in members}
    return lambda stored, texts: readers[_exactly(dict, stored)["kind"]](stored, texts)


def _class_reader(kind: Any, format: int) -> _Reader:
    hints = get_type_hints(kind)
    readers = {name: _reader(hints[name], format) for name in _field_names(kind, format)}
    plain = {name: hints[name] for name in readers if hints[name] in _PLAIN}
    holds_texts = getattr(kind, "holds_texts", False) and format > 1
    not_fields = {*["kind"] * hasattr(kind, "tag"), *["texts"] * holds_texts}

    def read(stored: Any, texts: list[Frozen]) -> Any:
        items = _exactly(dict, stored).items()
        if holds_texts:
            texts = [Frozen.from_json(text) for text in _exactly(list, stored.get("texts", []))]
        values = {}
        for name, item in items:
            if type(item) is plain.get(name):
                values[name] = item
            elif name not in not_fields:
                values[name] = readers[name](item, texts)
        return kind(**values)

    return read


def _exactly(kind: type, stored: Any) -> Any:
    return stored if type(stored) is kind else _refuse(stored)


def _refuse(stored: object) -> None:
    raise TypeError(type(stored).__name__)
