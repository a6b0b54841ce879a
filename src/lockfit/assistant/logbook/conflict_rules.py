"""Which side stands when two laptops changed one register item, neither knowing of the other's change.

Where neither is safer, the edit with the higher revision, then the later one, stands until someone settles it.
`declarations.py` gives each register one of these rules.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from lockfit.assistant.logbook.joint_index import ENVIRONMENTS
from lockfit.assistant.logbook.planned import WITHDRAWN

RULES_BY_STRICTNESS = {"countersign": ("never", "deviations", "always"), "deviations": ("anyone", "second_person")}
"""The site's settings that are a choice, each with its laxest first."""

Value = Mapping[str, Any]
Laxity = tuple[float | str, ...]


class Rule(NamedTuple):
    laxity: Callable[[Value], Laxity] = lambda value: ()
    """The value with the lowest stands."""
    gist: Callable[[Value], object] = lambda value: value
    """Two values are in conflict only if this differs."""


def _without(*names: str) -> Callable[[Value], object]:
    return lambda value: {name: detail for name, detail in value.items() if name not in names}


def _never_in_conflict(value: Value) -> None:
    """For items whose versions all come to the same thing."""


def _setting(value: Value) -> Laxity:
    """The stricter rule, the tighter tolerance, the shorter interval."""
    setting = value.get("value")
    for rules in RULES_BY_STRICTNESS.values():
        if setting in rules:
            return (-rules.index(setting),)
    return (setting if isinstance(setting, int | float) else 0,)


def _joint(value: Value) -> Laxity:
    """Whichever brings the next check, or else the re-torque, sooner. A deletion brings neither."""
    harshness, hours = ENVIRONMENTS.index(value.get("environment") or ENVIRONMENTS[0]), value.get("retorque_hours")
    return WITHDRAWN in value, -harshness, value.get("installed_on") or "9999", float(hours or "inf")


def _method(value: Value) -> Laxity:
    """A withdrawal, or else the one with more hold points."""
    method = value["method"]
    return (-sum(step["kind"] == "hold" for step in method.get("step", ())) if method else float("-inf"),)


def _figures_of_part(value: Value) -> object:
    """Without who entered them, and when."""
    return value["part"] and {name: cell.get("value") for name, cell in value["part"]["values"].items()}


NO_SAFER_SIDE = Rule()
NEVER_IN_CONFLICT = Rule(gist=_never_in_conflict)
TOOL = Rule(lambda tool: (not tool.get("retired"), str(tool.get("expires"))), _without("id"))
SETTING = Rule(_setting)
PERSON = Rule(lambda person: (person.get("role") == "inspector",))
PART = Rule(lambda value: (bool(value["part"]),), _figures_of_part)
METHOD = Rule(_method)
METHOD_DEFAULT = Rule(gist=_without("subject"))
LOGO = Rule(gist=lambda value: value.get("png") and _without("png")(value))
JOINT = Rule(_joint, _without("machine", "position", "environment_at"))
# The tasks of two laptops that imported the same plan differ only in when they were planned.
PLANNED = Rule(lambda value: (bool(value.get(WITHDRAWN)),), _without("machine", "position", "work_order", "planned_at"))
# A void beats a supersession. It is the successor that then shows as the conflict.
WITHDRAWAL = Rule(lambda value: (bool(value.get("successor")), "follows" in value), _never_in_conflict)
REVOCATION = Rule(lambda value: (-len(value.get("keys", ())),), _never_in_conflict)
