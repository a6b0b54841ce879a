"""The joint register: listing a joint, finding one, and its history."""

from collections.abc import Iterator, Mapping
from typing import Any

from lockfit.assistant.logbook.job_index import JobSummary, joint_id, registered_names
from lockfit.assistant.logbook.joint_index import ENVIRONMENTS, JOINT_REGISTER, Joint, JointIndex, Listing
from lockfit.assistant.logbook.planned import SPECIFICATION_REGISTER, WITHDRAWN
from lockfit.assistant.use_cases.inspection.traceability import inspection_jobs
from lockfit.assistant.use_cases.jobs.specified import joint_tagged, specified_values
from lockfit.assistant.use_cases.joints.due import check_months, next_check
from lockfit.assistant.use_cases.site.settings import SiteSettings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import timestamp
from lockfit.procedures.messages import LANGUAGES, Text
from lockfit.procedures.methods.site_defaults import MOST_RETORQUE_HOURS
from lockfit.procedures.plans import names_for
from lockfit.procedures.quantities.numbers import parse_number, require_between, show_number
from lockfit.procedures.text.typed import clean_line, folded, parse_date

_ENVIRONMENT_WORDS = {
    "indoor": ("户内",),
    "outdoor": ("outdoors", "harsh", "露天", "室外", "户外"),
    "corrosive": ("腐蚀", "腐蚀性"),
}


def parse_joint(catalogue: Catalogue, typed: Mapping[str, str]) -> Listing:
    """From `machine`, and any of `position`, `part`, `work_order`, `environment`, `installed_on`, `retorque_hours`."""

    def line(name: str) -> str:
        return clean_line(typed.get(name, ""), Text(f"job.joint.{name}"), required=name == "machine")

    part, installed = typed.get("part", "").strip(), typed.get("installed_on", "").strip()
    return Listing(
        machine=line("machine"),
        position=line("position"),
        part=catalogue.find(part).designation if part else "",
        work_order=line("work_order"),
        environment=_parse_environment(line("environment")),
        installed_on=parse_date(installed, Text("joint.installed_on")).isoformat() if installed else "",
        retorque_hours=_parse_hours(typed.get("retorque_hours", "")),
    )


def save_joint(workspace: Workspace, listing: Listing, *, clear_blanks: bool = False) -> Joint:
    """Adds a joint, or updates it. A blank leaves what the register has, unless `clear_blanks`."""
    now, key = workspace.clock.now(), joint_id(listing.machine, listing.position)
    if listing.installed_on > now.date().isoformat():
        raise LockfitError("joint.installed_in_future", field=Text("joint.installed_on"), date=listing.installed_on)
    with workspace.logbook.transaction():
        before, joint = listing_of(workspace, key) or Listing(""), known_joint(workspace, key)
        in_force = joint is not None and listing.environment == before.environment == joint.environment
        if in_force or not listing.environment:
            listing = listing._replace(environment=before.environment, environment_at=before.environment_at)
        else:
            listing = listing._replace(environment_at=timestamp(now))
        if not clear_blanks:
            listing = Listing(*(new or old for new, old in zip(listing, before, strict=True)))
        if listing != before:
            workspace.put(JOINT_REGISTER, key, listing.to_json())
    return get_joint(workspace, key)


def add_joint(workspace: Workspace, listing: Listing) -> Joint:
    """Refuses a joint that is there already."""
    names = registered_names(workspace.logbook, listing.machine, listing.position)
    if known := known_joint(workspace, joint_id(*names)):
        raise LockfitError("joint.exists", name=known.place)
    return save_joint(workspace, listing)


def change_joint(workspace: Workspace, catalogue: Catalogue, joint: Joint, typed: Mapping[str, str]) -> Joint:
    """Sets what is typed, a blank included, and leaves the rest as the joint now shows it."""
    if set(typed) & set(fixed_details(joint)):
        raise LockfitError("joint.set_by_job", name=joint.place, job=joint.installation)
    listing = parse_joint(catalogue, {**joint_details(workspace, joint), **typed})
    return save_joint(workspace, listing, clear_blanks=True)


def joint_details(workspace: Workspace, joint: Joint) -> dict[str, str]:
    """What a change starts from."""
    listing = listing_of(workspace, joint.id) or Listing(joint.machine, joint.position)
    is_only_specified = not listing.part and specified_values(workspace, joint.id).get("part") == joint.designation
    part = "" if fixed_details(joint) or is_only_specified else joint.designation
    return listing._replace(part=part, work_order=joint.work_order, environment=joint.environment)._asdict()


def fixed_details(joint: Joint) -> tuple[str, ...]:
    """A recorded installation says what is in the joint and since when; a listing cannot say otherwise."""
    return ("part", "installed_on") if joint.installation and joint.status != "rejected" else ()


def listing_of(workspace: Workspace, key: str) -> Listing | None:
    item = workspace.registers.get(JOINT_REGISTER, key)
    return Listing.from_json(item.value) if item and WITHDRAWN not in item.value else None


def all_joints(workspace: Workspace) -> Iterator[Joint]:
    """By machine and position, one at a time."""
    return iter(JointIndex(workspace.logbook))


def known_joint(workspace: Workspace, key: str) -> Joint | None:
    return JointIndex(workspace.logbook).get(folded(key).upper())


def get_joint(workspace: Workspace, key: str) -> Joint:
    """Also by an id that it had before it was renamed, which a label may still bear."""
    now, tried = folded(key).upper(), set()
    while now not in tried:
        if joint := known_joint(workspace, now):
            return joint
        tried.add(now)
        item = workspace.registers.get(SPECIFICATION_REGISTER, now)
        now = item.value[WITHDRAWN] if item else now
    raise LockfitError("joint.not_found", name=key[:80])


def find_joint(workspace: Workspace, name: str, position: str = "") -> Joint:
    """By its id, by its machine and position, or by the plant's tag."""
    by_name = known_joint(workspace, joint_id(*registered_names(workspace.logbook, name, position)))
    if joint := by_name or (None if position else known_joint(workspace, name)):
        return joint
    if joint := joint_tagged(workspace, name, position):
        return joint
    typed = " / ".join(filter(None, (name, position)))[:80]
    if near := [joint.place for joint in search_joints(workspace, name, limit=5) if name.strip()]:
        raise LockfitError("joint.not_found_but", name=typed, near=near)
    raise LockfitError("joint.not_found", name=typed)


def search_joints(workspace: Workspace, typed: str, *, limit: int = 200) -> list[Joint]:
    """Joints that hold every typed word in some field, their jobs' included, or that have a document of this number."""
    index, words = JointIndex(workspace.logbook), folded(typed).split()[:12]
    found = index.search(typed, limit=limit)
    if found or len(words) != 1 or len(words[0]) < 4:
        return found
    return index.with_document(words[0].upper(), limit=limit)


def joint_history(workspace: Workspace, joint: Joint) -> list[JobSummary]:
    """Its jobs in the order of the work, each installation after the inspection of its unit."""
    history: list[JobSummary] = []
    for job in workspace.jobs.on_joint(joint.id):
        if job.procedure in names_for("fit"):
            state = workspace.jobs.branches(job.id)[0]
            # The link names one unit's inspection; the serials add the others', and any that a merge brought later.
            ids = [*inspection_jobs(workspace, state.plan.part, job.serial), state.links.get("inspection", "")]
            history += [
                found for found in map(workspace.jobs.get, dict.fromkeys(ids)) if found and found not in history
            ]
        history.append(job)
    return history


def joint_facts(joint: Joint, settings: SiteSettings) -> list[tuple[Text, Text | str]]:
    environment = Text(f"job.environment.{joint.environment}")
    interval = Text("joint.interval", environment=environment, months=check_months(joint.environment, settings))
    facts: list[tuple[Text, Text | str]] = [
        (Text("document.part"), joint.designation),
        (Text("job.joint.serial"), joint.serial),
        (Text("job.joint.work_order"), joint.work_order),
        (Text("joint.installed_on"), joint.installed_on),
        (Text("job.joint.environment"), interval),
        (Text("joint.retorque_due"), joint.retorque_due),
    ]
    return [(label, fact) for label, fact in facts if fact]


def joint_json(joint: Joint, settings: SiteSettings) -> dict[str, Any]:
    due = next_check(joint, settings)
    return {**{name: text or None for name, text in joint._asdict().items()}, "check_due": due and due.isoformat()}


def _parse_hours(typed: str) -> str:
    field = Text("field.retorque_after")
    return typed.strip() and show_number(require_between(parse_number(typed, field), field, 0.1, MOST_RETORQUE_HOURS))


def _parse_environment(typed: str) -> str:
    for name in ENVIRONMENTS:
        labels = (Text(f"job.environment.{name}").render(lang) for lang in LANGUAGES)
        if folded(typed) in (name, *map(folded, labels), *_ENVIRONMENT_WORDS[name]):
            return name
    if typed:
        choices = [Text(f"job.environment.{name}") for name in ENVIRONMENTS]
        raise LockfitError("cli.bad_choice", name=Text("job.joint.environment"), choices=choices)
    return ""
