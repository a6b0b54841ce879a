"""The methods that a site can choose from: those built in, and its own with their revisions."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lockfit.assistant.use_cases.methods.form import step_label
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import STORED_LANGUAGES, Text
from lockfit.procedures.methods.method import Method, method_key
from lockfit.procedures.methods.reading import built_in_methods, method_from
from lockfit.procedures.methods.wording import text_mark
from lockfit.procedures.methods.writing import method_table
from lockfit.procedures.quantities.numbers import parse_count
from lockfit.procedures.text.typed import normal_width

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
