"""A site's part as the logbook keeps it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lockfit.procedures.catalogue.part import SIZE_KEYS, Part
from lockfit.procedures.catalogue.series import built_in

_NAMES = ("type", "designation", "family", "maker", "table", "form")


def to_stored(part: Part) -> dict[str, Any]:
    """A correction keeps only its size and its entered cells, so that a later release's fixes to the rest show."""
    values = {
        key: value.to_json()
        for key, value in part.values.items()
        if part.maker == "site" or key in SIZE_KEYS or value.status == "entered"
    }
    return {name: getattr(part, name) for name in _NAMES} | {"values": values}


def from_stored(stored: Mapping[str, Any]) -> Part:
    part = Part.from_json(stored)
    if part.maker == "site":
        return part
    original = next((other for other in built_in(part.type) if other.designation == part.designation), None)
    if original is None:  # corrected on a laptop whose release lists a size that this one does not
        return replace(part, maker="site", table="")
    return original.with_values({key: value for key, value in part.values.items() if value.status == "entered"})
