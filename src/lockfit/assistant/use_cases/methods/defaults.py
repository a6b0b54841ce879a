"""Which method an installation gets when nobody chooses one: its joint's, or else its part's."""

from typing import NamedTuple

from lockfit.assistant.logbook.job_index import joint_id, registered_names
from lockfit.assistant.logbook.joint_index import Joint, JointIndex
from lockfit.assistant.use_cases.methods.register import (
    METHOD_REGISTER,
    STANDARD,
    all_methods,
    method_id,
    method_to_follow,
)
from lockfit.assistant.use_cases.site.site_parts import site_catalogue
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method, require_suited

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
