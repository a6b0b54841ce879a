"""A job's details as typed into a form: what to offer at first, and the request that the answers make."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lockfit.assistant.laptop.language import t
from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.logbook.joint_index import JointIndex
from lockfit.assistant.use_cases.inspection.traceability import REUSED, UsedSet, is_of, kept_from
from lockfit.assistant.use_cases.jobs.job import at_registered_joint
from lockfit.assistant.use_cases.jobs.job_values import with_drawing_values, with_specified_torque
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, request_like, reused_sets
from lockfit.assistant.use_cases.jobs.specified import joint_tagged
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.designation import designation_key
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.screw_order import MAX_SCREWS
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.serials import listed
from lockfit.procedures.job.details import DETAILS
from lockfit.procedures.job.entry_kinds import Mode
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.state import JobState
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import procedure_named
from lockfit.procedures.quantities.numbers import parse_count
from lockfit.procedures.text.typed import folded, parse_date


@dataclass(frozen=True)
class JobForm:
    procedure: str
    mode: Mode = "real"
    typed: Mapping[str, str] = field(default_factory=dict)
    """By question: those of the joint, of the procedure and of the drawing, and part, units and paper_*."""
    part: Part | None = None
    """A part that already carries its design's values. It is used as long as `typed` still names it, and as many."""
    units: int = 1
    links: Mapping[str, str] = field(default_factory=dict)
    kept: tuple[UsedSet, ...] = ()
    """Sets that came off the joint to be reused, and whose serials the form offers."""
    names_its_joint: bool = False
    """It was filled in for one joint, and not from the last job."""

    def offering(self, **typed: str) -> "JobForm":
        return replace(self, typed={**self.typed, **typed})

    def for_part(self, part: Part, units: int = 1) -> "JobForm":
        return replace(self.offering(part=part.designation, units=str(units)), part=part, units=units)


def blank_form(workspace: Workspace, procedure: str, mode: Mode = "real") -> JobForm:
    """Offers what the last such job had, but for what belongs to one joint: its position, serial and design."""
    if mode != "real":
        return JobForm(procedure, mode, {"machine": t("guide.new.bench"), "part": "ZJ2-100×145", "wrench": "TW-0"})
    last = workspace.jobs.last_real(procedure)
    if not last:
        return JobForm(procedure)
    typed = typed_details(workspace.jobs.branches(last.id)[0])
    own = [detail.name for detail in DETAILS if not detail.offered_again]
    own += [] if procedure_named(procedure).work == "fit" else ["part", "units"]
    return JobForm(procedure, typed={name: "" if name in own else text for name, text in typed.items()})


def typed_details(state: JobState) -> dict[str, str]:
    request = request_like(state)
    return {
        **state.joint,
        "part": request.part.designation,
        **dict(zip(("wrench", "low_wrench"), request.wrenches, strict=False)),
        "gauges": ", ".join(request.gauges),
        "units": str(request.settings.units),
        "runout": "yes" if request.settings.runout else "no",
        "lubricant": request.settings.lubricant,
    }


def _part_named(typed: str, catalogue: Catalogue, fitted: JobState | None) -> Part:
    """A part that was not kept in the catalogue is still known at the joint that it was fitted to."""
    if fitted and not catalogue.get(typed) and designation_key(typed) == designation_key(fitted.plan.part.designation):
        return fitted.plan.part
    return catalogue.find(typed)


def request_from(workspace: Workspace, catalogue: Catalogue, form: JobForm) -> JobRequest:
    typed = at_registered_joint(workspace, {name: text.strip() for name, text in form.typed.items()})
    typed |= _names_of_tagged(workspace, typed) if form.mode == "real" else {}
    procedure, links = typed.get("procedure", form.procedure), dict(form.links)
    on_record = JointIndex(workspace.logbook).get(joint_id(typed["machine"], typed.get("position", "")))
    if not typed["part"]:
        if not (on_record and on_record.designation):
            raise LockfitError("job.no_part_on_record", field=Text("document.part"))
        typed["part"] = on_record.designation
    holes = typed.get("jacking_holes")
    settings = Settings(
        units=parse_count(typed.get("units") or "1", Text("document.units"), 1, 4),
        runout=typed.get("runout") == "yes",
        jacking_holes=parse_count(holes, Text("guide.new.jacking_holes"), 0, MAX_SCREWS) if holes else None,
    )
    as_designed = form.part and (typed["part"], settings.units) == (form.part.designation, form.units)
    fitted = workspace.jobs.branches(on_record.installation)[0] if on_record and on_record.installation else None
    part = form.part if form.part and as_designed else _part_named(typed["part"], catalogue, fitted)
    joint = {detail.name: typed[detail.name] for detail in DETAILS if detail.name in typed}
    as_installed = procedure_named(procedure).work != "fit" and form.mode == "real"
    if as_installed and fitted and fitted.plan.part.designation == part.designation:
        part, links["installation"] = fitted.plan.part, fitted.id
        joint["serial"] = joint.get("serial") or fitted.joint.get("serial", "")
        settings = replace(settings, units=fitted.plan.settings.units, ends=fitted.plan.settings.ends)
    on_paper = typed.get("paper_date") or typed.get("paper_by")
    request = JobRequest(
        procedure,
        part,
        joint,
        wrenches=tuple(typed[name] for name in ("wrench", "low_wrench") if typed.get(name)),
        second_fitter=(typed.get("second_fitter", ""), typed.get("second_wrench", "")),
        gauges=tuple(listed(typed.get("gauges", ""))),
        settings=settings,
        mode=form.mode,
        links=links,
        paper_date=parse_date(typed.get("paper_date", ""), Text("guide.new.paper_date")) if on_paper else None,
        paper_by=typed.get("paper_by", ""),
    )
    if as_installed and request.work == "service" and "installation" not in links:
        return with_specified_torque(workspace, request)
    return with_drawing_values(workspace, request, typed)


def _names_of_tagged(workspace: Workspace, typed: Mapping[str, str]) -> dict[str, str]:
    """The plant's tag may stand in for the machine, with the position if several joints share it."""
    tag, position = typed["machine"], typed.get("position", "")
    if JointIndex(workspace.logbook).get(joint_id(tag, position)):
        return {}
    joint = joint_tagged(workspace, tag, position)
    return {"machine": joint.machine, "position": joint.position} if joint else {}


def sets_to_ask_about(workspace: Workspace, form: JobForm, request: JobRequest) -> list[UsedSet]:
    """Removed sets that may be the ones in hand, where neither the serial nor the form's offer has settled that."""
    if request.work != "fit" or request.mode != "real":
        return []
    if named := reused_sets(workspace, request):
        return [used for used in named if not used.is_one_unit and used not in form.kept]
    kept = kept_from(workspace, joint_id(request.joint["machine"], request.joint.get("position", "")))
    if in_hand := set(map(folded, listed(request.joint.get("serial", "")))):
        kept = [used for used in kept if not used.serial or folded(used.serial) in in_hand]
    return [used for used in kept if is_of(used, request.part) and used not in form.kept]


def with_reuse(request: JobRequest, sets: list[UsedSet], *, reused: bool) -> JobRequest:
    """After the fitter has said whether `sets_to_ask_about` are the ones in hand."""
    serial = request.joint.get("serial", "")
    if not reused:
        return replace(request, other_set=serial)
    joint = {**request.joint, "serial": serial or ", ".join(used.serial for used in sets)}
    return replace(request, joint=joint, links={**request.links, REUSED: sets[0].removal.id})
