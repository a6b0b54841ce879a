"""Torque-sequence sheets for designations and jobs. Printing one records nothing."""

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lockfit.assistant.laptop.files import read_file, safe_file_name, write_file
from lockfit.assistant.spreadsheet_files.known_columns import Column, Headings
from lockfit.assistant.use_cases.documents.issued import document_language
from lockfit.assistant.use_cases.jobs import job_values
from lockfit.assistant.use_cases.jobs.job_values import with_drawing_values
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, most_units
from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
from lockfit.assistant.use_cases.site.settings import with_site_tolerances
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part, column_name
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.as_fitted import departure_warnings
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.step_tracker import SLIT_STEP
from lockfit.procedures.job.wording.job import procedure_label
from lockfit.procedures.long_work import OnProgress, unwatched
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import make_plan, procedure_named, registry, usual
from lockfit.procedures.selection.entered_values import entry_warnings
from lockfit.procedures.selection.flange import design_zj1
from lockfit.procedures.selection.hydraulic import design_hydraulic
from lockfit.procedures.text.lookalikes import visible
from lockfit.procedures.text.typed import folded
from lockfit.reports.page.wording import Wording
from lockfit.reports.sheet.sheet import Sheet

MOST_SHEETS = 2000
_JOB_ID_LENGTH = 12
_EITHER_DESIGN = ("axial", "radial", "shaft_yield", "shaft_bore")
# By type: the inputs that its design needs, and those that it may be given.
_DESIGN_INPUTS = {
    "ZJ19": (("hub_yield", "hub_od"), ("oil", "torque", "bending", "keyway", *_EITHER_DESIGN)),
    "ZJ1": (("torque", "hub_od", "hub_yield", "bolt", "grade"), ("clamp", "to_load", *_EITHER_DESIGN)),
    "E": (("flange",), ()),
}


@dataclass(frozen=True)
class SheetOptions:
    """For the designations in a list. A job keeps the steps and values that it began with."""

    procedure: str = field(default_factory=lambda: usual("fit").name)
    slit: bool | None = None
    """Also serves a job in which the question has not been answered yet."""
    settings: Settings = field(default_factory=Settings)
    design: Mapping[str, Any] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    """As typed from the label or the drawing, by column."""
    source: str = ""
    drawing: Mapping[str, str] = field(default_factory=dict)
    """As `with_drawing_values` takes it."""
    names: Mapping[str, str] = field(default_factory=dict, compare=False)
    """What a refusal calls each input of a design."""


def procedures_with_sheets() -> list[str]:
    return [name for name, procedure in registry().items() if procedure.has_sheet]


def find_sheets(workspace: Workspace, names: Sequence[str], options: SheetOptions) -> list[Sheet]:
    """A sheet for each designation or job id, in the order given."""
    if not 1 <= len(names) <= MOST_SHEETS:
        raise LockfitError("sheet.too_many" if names else "sheet.nothing_named", most=MOST_SHEETS)
    catalogue = load_catalogue(workspace.folder)
    if not catalogue.get(names[0]) and catalogue.get(" ".join(names)):
        names = [" ".join(names)]  # one designation, typed with spaces and no quotes
    subjects = [_subject(workspace, catalogue, name) for name in names]
    _require_a_use_for(options, [subject for subject in subjects if isinstance(subject, Part)])
    return [
        part_sheet(workspace, subject, options)
        if isinstance(subject, Part)
        else job_sheet(workspace, subject, options.slit)
        for subject in subjects
    ]


def job_sheet(workspace: Workspace, job_id: str, slit: bool | None = None) -> Sheet:
    state, *other_branches = workspace.jobs.branches(job_id)
    if other_branches:
        raise LockfitError("job.in_conflict")
    if not procedure_named(state.plan.procedure).has_sheet:
        raise LockfitError("sheet.no_sheet_for_job", job=job_id, kind=procedure_label(state.plan.procedure))
    asked, confirmation = state.progress.get(SLIT_STEP), state.progress.get("confirm_values")
    if asked and asked.done:
        if slit not in (None, state.step_tracker.has_slit):
            raise LockfitError("sheet.slit_on_record", job=job_id, answer=Text(f"step.slit.{asked.choice}"))
        slit = state.step_tracker.has_slit
    warnings = list(_warnings(state.plan))
    if state.current and state.current.phase == "mismatch":
        warnings.append(Text("sheet.mismatch"))
    confirmed = bool(confirmation and confirmation.done and confirmation.verdict == "ok")
    tools = (*state.wrenches, *(tool for tool in state.tools if tool.kind != "wrench"))
    return Sheet(state.plan, slit, state.id, state.mode, state.joint, tools, confirmed, warnings=tuple(warnings))


def part_sheet(workspace: Workspace, part: Part, options: SheetOptions) -> Sheet:
    """Unlike a job, a sheet may be made with values still unknown: they become blanks."""
    settings = with_site_tolerances(workspace, options.settings)
    request, notes = _designed(JobRequest(options.procedure, part, {}, settings=settings), options)
    request = with_drawing_values(workspace, request, options.drawing)
    if not 1 <= request.settings.units <= most_units(part):
        raise LockfitError("job.too_many_units", designation=part.designation, most=most_units(part))
    if options.values:
        enterable = job_values.enterable_values(request)
        if unused := [key[:40] for key in options.values if key not in enterable]:
            raise LockfitError("sheet.no_such_value", designation=part.designation, keys=unused, known=enterable)
        by = workspace.author.name if workspace.has_person else ""
        request = job_values.with_entered(request, options.values, by, options.source)
    plan = make_plan(request.procedure, request.part, request.settings)
    return Sheet(plan, options.slit, notes=notes, warnings=_warnings(plan))


def request_sheet(workspace: Workspace, request: JobRequest, slit: bool | None = None) -> Sheet:
    """For a job that has not begun, with its joint. What its design must still settle becomes blanks."""
    request = job_values.without_design(request) if job_values.needs_design(request) else request
    plan = make_plan(request.procedure, request.part, with_site_tolerances(workspace, request.settings))
    return Sheet(plan, slit, joint=request.joint, warnings=_warnings(plan))


def write_sheets(
    workspace: Workspace,
    sheets: Sequence[Sheet],
    path: Path | None = None,
    *,
    language: str | None = None,
    paper: str | None = None,
    second_torque_unit: str | None = None,
    progress: OnProgress = unwatched,
) -> tuple[Path, list[int]]:
    """The file, and the pages that each sheet takes. What is not given follows the laptop's preferences."""
    from lockfit.reports.sheet.pages import draw_sheets

    printed = draw_sheets(
        sheets,
        Wording(language or document_language(workspace)),
        workspace.clock.now(),
        paper=paper or workspace.preferences.paper,
        second_torque_unit=second_torque_unit or workspace.preferences.second_torque_unit,
        organisation=workspace.organisation,
        progress=progress,
    )
    return write_file(path or _new_path(workspace, sheets), printed.pdf), printed.pages


def read_names(workspace: Workspace, path: Path) -> list[str]:
    """The designations and jobs in a list. A bad line is named by its number."""
    catalogue = load_catalogue(workspace.folder)
    lines = _listed_lines(path, catalogue)
    for number, line in lines[: MOST_SHEETS + 1]:
        try:
            _subject(workspace, catalogue, line)
        except LockfitError as error:
            raise LockfitError("sheet.in_line", name=path.name, line=number, problem=error.text) from error
    return [line for _, line in lines]


def unsettled_values(sheet: Sheet) -> list[str]:
    """The values that the sheet marks as unknown or to be confirmed."""
    return [key for key in sheet.plan.uses if sheet.is_marked(sheet.plan.part.value(key))]


def remarks_on(sheets: Sequence[Sheet]) -> list[Text]:
    """What whoever prints the sheets should know: their warnings, and the values that they mark."""
    remarks: list[Text] = []
    for sheet in sheets:
        names = [column_name(key) for key in unsettled_values(sheet)]
        found = [*sheet.warnings, *([Text("sheet.to_settle", names=names)] if names else [])]
        place = " / ".join(filter(None, map(sheet.joint.get, ("machine", "position"))))
        name = sheet.job or place or sheet.plan.part.designation
        remarks += [Text("job.named", name=name, value=text) for text in found]
    return remarks


def _warnings(plan: Plan) -> tuple[Text, ...]:
    departures = departure_warnings(plan) if procedure_named(plan.procedure).work == "fit" else []
    return (*entry_warnings(plan.part), *departures, *plan.cautions)


def _subject(workspace: Workspace, catalogue: Catalogue, name: str) -> Part | str:
    """The part, or the id of the job."""
    job_id = folded(name).upper()
    could_be_job = len(job_id) == _JOB_ID_LENGTH and job_id.isascii() and job_id.isalnum()
    if could_be_job and workspace.jobs.get(job_id):
        return job_id
    if could_be_job and not catalogue.get(name) and not job_id.startswith(("ZJ", "CL")):
        raise LockfitError("job.not_found", job=job_id)
    return catalogue.find(name)


def _require_a_use_for(options: SheetOptions, parts: list[Part]) -> None:
    """An option that is silently dropped would leave a sheet that is not the one asked for."""
    if not parts and replace(options, slit=None) != SheetOptions():
        raise LockfitError("sheet.job_is_frozen")
    if options.values and len({part.designation for part in parts}) > 1:
        raise LockfitError("sheet.values_for_one")
    fits = procedure_named(options.procedure).work == "fit"
    designed = [part.type for part in parts if fits and part.type in _DESIGN_INPUTS]
    taken = {name for type in designed for names in _DESIGN_INPUTS[type] for name in names}
    if unused := [options.names.get(name, name) for name in options.design if name not in taken]:
        raise LockfitError("sheet.design_unused", names=unused)


def _designed(request: JobRequest, options: SheetOptions) -> tuple[JobRequest, tuple[Text, ...]]:
    """With the joint's design in place, and what else the fitter must know of it; with blanks if none was asked for."""
    if not job_values.needs_design(request):
        return request, ()
    part, inputs = request.part, options.design
    needed, optional = _DESIGN_INPUTS.get(part.type, ((), ()))
    given = {name: inputs[name] for name in (*needed, *optional) if name in inputs}
    if not given:
        return job_values.without_design(request), ()
    if missing := [options.names.get(name, name) for name in needed if name not in given]:
        raise LockfitError("sheet.design_incomplete", designation=part.designation, names=missing)
    if part.type == "E":
        return job_values.with_makers_flange(request, given["flange"]), (
            Text(f"guide.design.flange_{given['flange']}"),
        )
    if part.type == "ZJ19":
        return job_values.with_design(request, job_values.designed(design_hydraulic(part, **given), given)), ()
    design = design_zj1(part.d, part=part, **given)
    if request.settings.units not in (1, design.count):
        raise LockfitError("sheet.rings_designed", designation=part.designation, count=design.count)
    request = job_values.with_design(request, job_values.designed(design, given))
    return request, (Text("sheet.bolt_class", grade=design.grade),)


def _new_path(workspace: Workspace, sheets: Sequence[Sheet]) -> Path:
    """Never an existing file: a viewer may still have that open, which on Windows blocks replacing it."""
    first, *others = sheets
    subject = f"{len(sheets)}" if others else f"{first.job or first.plan.part.designation}-{first.plan.procedure}"
    stem = safe_file_name(f"sheet{'s' * bool(others)}-{subject}")
    path, copy = workspace.folder.documents / f"{stem}.pdf", 1
    while path.exists():
        copy += 1
        path = path.with_name(f"{stem}-{copy}.pdf")
    return path


# The text file that lists what to print sheets for.

_HEADINGS = (
    Column("designation", Text("part.designation"), also="designation"),
    Column("job", Text("ui.column.job")),
)


def _listed_lines(path: Path, catalogue: Catalogue) -> list[tuple[int, str]]:
    """Each with its number. A heading, and a line with # in front, are skipped."""
    lines = [(number, line) for number, line in enumerate(_lines(path), 1) if line and not line.startswith("#")]
    has_heading = lines and Headings(_HEADINGS).match(lines[0][1]) and not catalogue.get(lines[0][1])
    return lines[1:] if has_heading else lines


def _lines(path: Path) -> list[str]:
    """As Notepad or a spreadsheet saves them."""
    content = read_file(path, limit_mb=1)
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_utf16 else ("utf-8-sig", "gb18030", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return [visible(line).strip().rstrip(",;").strip('"') for line in text.splitlines()]
    raise LockfitError("sheet.not_a_list", path=path)
