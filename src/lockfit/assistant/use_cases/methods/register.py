"""The register of methods, and where each is the default."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from lockfit.assistant.logbook.job_index import joint_id, registered_names
from lockfit.assistant.logbook.joint_index import Joint, JointIndex
from lockfit.assistant.use_cases.methods.form import step_label
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.messages import STORED_LANGUAGES, Text
from lockfit.procedures.methods.method import Method, method_key, require_suited
from lockfit.procedures.methods.reading import built_in_methods, method_from
from lockfit.procedures.methods.wording import text_mark
from lockfit.procedures.methods.writing import method_table
from lockfit.procedures.quantities.numbers import parse_count
from lockfit.procedures.text.typed import normal_width

# The methods that a site can choose from: those built in, and its own with their revisions.

METHOD_REGISTER = "method"
STANDARD = "standard"
"""In place of a method's id: none at all, whatever the default."""


def all_methods(workspace: Workspace) -> dict[str, Method]:
    """By id, the site's own first."""
    items = (item for item in workspace.registers.items(METHOD_REGISTER) if item.value["method"])
    own = {item.key: method_of(item.value, item.revision) for item in items}
    return dict(sorted(own.items())) | built_in_methods()


def method_id(workspace: Workspace, name: str) -> str:
    """From an id, or a name in either language."""
    methods = all_methods(workspace)
    if method_key(name) == STANDARD:
        return STANDARD
    if found := _answering_to(name, methods):
        return found
    raise LockfitError("method.not_found", name=name[:80], known=[STANDARD, *methods][:12])


def method_to_follow(workspace: Workspace, id: str) -> Method | None:
    """For a new job or sheet. None for the standard, and for a method that is gone."""
    workspace.registers.require_settled(METHOD_REGISTER, id)
    return all_methods(workspace).get(id)


def find_revision(workspace: Workspace, name: str, typed: str) -> Method:
    """`typed` is a number, perhaps with the text's mark. The revisions of a withdrawn method are still there."""
    key = _answering_to(name, all_methods(workspace)) or method_key(name)
    number, *marks = re.findall(r"-?[\w.]+", normal_width(typed).upper()) or [typed]
    revision, mark = parse_count(number, "--revision", 1, 1_000_000), "".join(marks).lstrip("-")
    edits = (edit for edit in workspace.registers.edits(METHOD_REGISTER, key) if edit.revision == revision)
    methods = (method_of(edit.value, revision) for edit in edits if edit.value["method"])
    found = {text_mark(method): method for method in methods if mark in ("", text_mark(method))}
    if not found:
        raise LockfitError("method.no_revision", name=name[:80], revision=typed[:20])
    if len(found) > 1:
        choices = [f"{revision}-{each}" for each in sorted(found)]
        raise LockfitError("method.which_revision", name=name[:80], revision=revision, choices=choices)
    return next(iter(found.values()))


def save_method(workspace: Workspace, method: Method) -> tuple[Method, bool]:
    """The method as the register has it now, and whether that is a new revision."""
    value = {"method": method_table(method)}
    with workspace.logbook.transaction():
        others = {
            key: other for key, other in all_methods(workspace).items() if key != method.key or not other.revision
        }
        for name in map(method.name.render, STORED_LANGUAGES):
            if method_key(name) in ("", STANDARD) or _answering_to(name, others):
                raise LockfitError("method.name_taken", name=name)
        before = workspace.registers.get(METHOD_REGISTER, method.key)
        if changed := before is None or before.value != value:
            _require_steps_of_every_side(workspace, method)
            workspace.put(METHOD_REGISTER, method.key, value)
    return all_methods(workspace)[method.key], changed


def is_sound_method(key: str, value: Mapping[str, Any]) -> bool:
    """For an item from another laptop: it must be one that a file could have given."""
    try:
        return value["method"] is None or method_of(value, 0).key == key
    except LockfitError:
        return False


def method_of(value: Mapping[str, Any], revision: int) -> Method:
    return replace(method_from(value["method"], lambda key, step: Text("job.plain", text=key)), revision=revision)


def _require_steps_of_every_side(workspace: Workspace, method: Method) -> None:
    """A new revision ends a conflict, and its author may never have seen the other side's hold point."""
    if not workspace.registers.in_conflict(METHOD_REGISTER, method.key):
        return
    own = Counter(map(step_label, method.steps))
    for side in workspace.registers.standing(METHOD_REGISTER, method.key):
        steps = method_of(side.value, side.revision).steps if side.value["method"] else ()
        for lacking in Counter(map(step_label, steps)) - own:
            raise LockfitError("method.drops_other_side", name=method.name, step=lacking)


def _answering_to(name: str, methods: Mapping[str, Method]) -> str:
    def keys(method: Method) -> set[str]:
        return {method_key(method.name.render(lang)) for lang in STORED_LANGUAGES}

    return next((id for id, method in methods.items() if method_key(name) in {id, *keys(method)}), "")


# Which method an installation gets when nobody chooses one: its joint's, or else its part's.

DEFAULT_REGISTER = "method_default"


class Default(NamedTuple):
    key: str
    subject: str
    """The part's designation, or the joint's place."""
    method: str


def all_defaults(workspace: Workspace) -> list[Default]:
    items = workspace.registers.items(DEFAULT_REGISTER)
    return [Default(item.key, item.value["subject"], item.value["method"]) for item in items if item.value["method"]]


def default_method(workspace: Workspace, part: Part, joint: str = "") -> Method | None:
    """`joint` is its id. A joint whose default is the standard gets that, whatever its part's is."""
    default = _default_for(workspace, part, joint)
    if default:
        workspace.registers.require_settled(DEFAULT_REGISTER, default.key)
    if default is None or default.method == STANDARD:
        return None
    if method := method_to_follow(workspace, default.method):
        return method
    raise LockfitError("method.default_is_gone", subject=default.subject, name=default.method)


def method_to_offer(workspace: Workspace, earlier: Plan, joint: str) -> str:
    """For fitting a joint again: the id of the method that it was fitted by, unless there is a default."""
    used = earlier.settings.method
    if used is None or _default_for(workspace, earlier.part, joint):
        return ""
    offered = next((id for id, method in all_methods(workspace).items() if method.key == used.key), "")
    if not offered:  # withdrawn, but perhaps on one laptop only
        workspace.registers.require_settled(METHOD_REGISTER, used.key)
    return offered


def default_subject(workspace: Workspace, part: str, machine: str, position: str) -> Part | Joint:
    if bool(part.strip()) == bool(machine.strip()) or (part.strip() and position.strip()):
        raise LockfitError("method.part_or_joint")
    if part.strip():
        return site_catalogue(workspace).find(part)
    if joint := JointIndex(workspace.logbook).get(joint_id(*registered_names(workspace.logbook, machine, position))):
        return joint
    raise LockfitError("joint.not_found", name=" / ".join(filter(None, (machine, position)))[:80])


def set_default(workspace: Workspace, subject: Part | Joint, name: str) -> Text:
    """An empty name takes the default away. Returns what now holds, in words."""
    chosen = method_id(workspace, name) if name else ""
    if isinstance(subject, Joint):
        key, shown, part = f"joint:{subject.id}", subject.place, site_catalogue(workspace).get(subject.designation)
    else:
        key, shown, part = f"part:{subject.designation}", subject.designation, subject
    method = all_methods(workspace).get(chosen)
    if method and part:
        require_suited(method, part)
    _put(workspace, Default(key, shown, chosen))
    said = method.name if method else Text("method.standard")
    return Text("method.default_set" if chosen else "method.default_cleared", subject=shown, name=said)


def withdraw_method(workspace: Workspace, name: str) -> Method:
    """Jobs keep what they froze. While it is a default it stays, or those joints would change method unnoticed."""
    with workspace.logbook.transaction():
        key = method_id(workspace, name)
        method = all_methods(workspace).get(key)
        if method is None or not method.revision:
            raise LockfitError("method.built_in_stays", name=key)
        if subjects := [default.subject for default in all_defaults(workspace) if default.method == key]:
            raise LockfitError("method.is_a_default", name=method.name, subjects=subjects[:5])
        workspace.put(METHOD_REGISTER, key, {"method": None})
    return method


def _default_for(workspace: Workspace, part: Part, joint: str) -> Default | None:
    """One that was taken away still counts while that is in conflict."""
    for key in (f"joint:{joint}", f"part:{part.designation}"):
        item = workspace.registers.get(DEFAULT_REGISTER, key)
        if item and (item.value["method"] or workspace.registers.in_conflict(DEFAULT_REGISTER, key)):
            return Default(key, item.value["subject"], item.value["method"])
    return None


def _put(workspace: Workspace, default: Default) -> None:
    with workspace.logbook.transaction():
        before = workspace.registers.get(DEFAULT_REGISTER, default.key)
        is_new = (before.value["method"] if before else "") != default.method
        if is_new or workspace.registers.in_conflict(DEFAULT_REGISTER, default.key):
            value = {"subject": default.subject, "method": default.method}
            workspace.put(DEFAULT_REGISTER, default.key, value)
