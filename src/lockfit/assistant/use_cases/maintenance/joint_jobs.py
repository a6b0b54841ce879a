"""A joint's next job, filled in from its history."""

from collections.abc import Mapping
from dataclasses import replace

from lockfit.assistant.logbook.joint_index import SERVICEABLE, Joint
from lockfit.assistant.use_cases.inspection.traceability import kept_from, reuse_links
from lockfit.assistant.use_cases.jobs.drawing_values import typed_drawing_values, with_listed_torque
from lockfit.assistant.use_cases.jobs.job_form import JobForm, blank_form, request_from, typed_details
from lockfit.assistant.use_cases.jobs.new_job import JobRequest
from lockfit.assistant.use_cases.methods.defaults import method_to_offer
from lockfit.assistant.use_cases.site.site_parts import site_catalogue
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.findings import Finding
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.results import finding_place, what_happened
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import names_for
from lockfit.procedures.plans.procedure import Procedure


def form_for(workspace: Workspace, joint: Joint, procedure: Procedure) -> JobForm:
    """Raises if the joint is in no state for it."""
    forms = {"fit": _fitting_form, "service": _service_form, "remove": _removal_form}
    return forms[procedure.work](workspace, joint, procedure.name)


def service_request(
    workspace: Workspace, catalogue: Catalogue, joint: Joint, form: JobForm, typed: Mapping[str, str]
) -> JobRequest:
    """Work on a part in place, which therefore is the one that was installed."""
    filled = form.offering(**typed)
    if not filled.typed["part"].strip():
        raise LockfitError("error.required", field=Text("document.part"))
    named = catalogue.get(filled.typed["part"])
    if form.part and named and named.designation == form.part.designation:
        filled = filled.offering(part=form.part.designation)  # however it was spelt, the values on record hold
    if joint.installation and any(filled.typed[name].strip() != form.typed[name] for name in ("part", "units")):
        raise LockfitError("joint.other_part", name=joint.place, designation=joint.designation, units=form.units)
    request = request_from(workspace, catalogue, filled)
    if request.paper_date and request.paper_date.isoformat() < joint.installed_on:
        field = Text("guide.new.paper_date")
        raise LockfitError("joint.check_too_early", field=field, date=request.paper_date, installed=joint.installed_on)
    return request


def faults_of(workspace: Workspace, job_id: str) -> list[Text]:
    """What a job failed on, or left open."""

    def named(finding: Finding) -> Text:
        return finding_place(finding) if finding.raised == finding.settled else what_happened(state.plan, finding)

    state = workspace.jobs.branches(job_id)[0]
    return [named(finding) for finding in state.findings if finding.remedy in ("failed", None)]


def _fitting_form(workspace: Workspace, joint: Joint, procedure: str) -> JobForm:
    """A refit keeps the joint's design and drawing. The part's own values are today's.

    Its serial is blank, unless the set that came off was to be reused.
    """
    fitted = (job for job in workspace.jobs.on_joint(joint.id) if job.procedure in names_for("fit"))
    earlier = [job for job in fitted if (job.designation, job.leaves) == (joint.designation, "in_service")]
    form = blank_form(workspace, procedure).offering(units="1", runout="no")
    source = _state(workspace, earlier[-1].id if earlier else "")
    form = _filled_in(workspace, form, joint, source)
    if source and form.part:
        part, method = with_listed_torque(form.part), method_to_offer(workspace, source.plan, joint.id)
        today = site_catalogue(workspace).get(part.designation)
        form = form.for_part(part.with_values(today.values) if today else part, form.units)
        form = form.offering(**typed_drawing_values(source.plan), method=method)
    kept = [used for used in kept_from(workspace, joint.id) if used.serial]
    kept = [used for used in kept if used.removal.designation == form.typed["part"]]
    form = form.offering(serial=", ".join(used.serial for used in kept), environment=joint.environment)
    return replace(form, kept=tuple(kept), links=reuse_links(kept))


def _removal_form(workspace: Workspace, joint: Joint, procedure: str) -> JobForm:
    if joint.status == "removed":
        raise LockfitError("joint.nothing_to_remove", name=joint.place, date=joint.since)
    form = JobForm(procedure, links={"check": joint.last_check} if joint.status == "failed" else {})
    return _filled_in(workspace, form, joint, _state(workspace, joint.installation or joint.last_check))


def _service_form(workspace: Workspace, joint: Joint, procedure: str) -> JobForm:
    """With the values that the joint was installed with, or else those that its last check used."""
    if joint.status not in SERVICEABLE:
        raise LockfitError("joint.nothing_to_check", name=joint.place, status=Text(f"joint.status.{joint.status}"))
    source = _state(workspace, joint.installation or joint.last_check)
    wrench = blank_form(workspace, procedure).typed.get("wrench") or (source and typed_details(source).get("wrench"))
    links = {"installation": joint.installation} if joint.installation else {}
    return _filled_in(workspace, JobForm(procedure, typed={"wrench": wrench or ""}, links=links), joint, source)


def _filled_in(workspace: Workspace, form: JobForm, joint: Joint, source: JobState | None) -> JobForm:
    form = form.offering(
        machine=joint.machine,
        position=joint.position,
        serial=joint.serial,
        part=joint.designation,
        work_order="" if _order_is_closed(workspace, joint) else joint.work_order,
    )
    return form.for_part(source.plan.designed_part, source.plan.settings.units) if source else form


def _order_is_closed(workspace: Workspace, joint: Joint) -> bool:
    """A work order ends with the job that leaves its joint in service."""
    last = workspace.jobs.get(joint.last_check or joint.installation)
    return joint.status == "in_service" and last is not None and last.work_order == joint.work_order


def _state(workspace: Workspace, job_id: str) -> JobState | None:
    return workspace.jobs.branches(job_id)[0] if job_id else None
