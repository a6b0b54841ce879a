"""A job on paper: the installation certificate, the removal record, and the record of any other job."""

from collections.abc import Iterator

from reportlab.platypus import Flowable

from lockfit.procedures.catalogue.columns import column_name, column_unit
from lockfit.procedures.catalogue.part import STANDARD, Part
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.job_wording import full_load_notice, job_facts, joint_facts, outcome_label, remarks
from lockfit.procedures.job.state import ACCEPTED, JobState
from lockfit.procedures.job.step_wording import figure_value, step_basis, step_requirements, step_result, step_title
from lockfit.procedures.job.steps import Figure, Step
from lockfit.procedures.messages import Text
from lockfit.reports.issue import Issue, signed_pages
from lockfit.reports.page.blocks import Banner, Heading
from lockfit.reports.page.styles import Style
from lockfit.reports.page.tables import Cell, key_values, table

_DENSE = Style(7.5, space_after=1)
_ANNEX_TABLES = {"oil_MPa": "D.1", "joint_Mt_kNm": "D.1", "X": "C.2"}
_DESIGN_VALUES = (
    "bolt_grade",
    "joint_Mt_kNm",
    "load_kNm",
    "load_kN",
    "hub_od",
    "hub_od_min",
    "hub_yield_MPa",
    "installed_oil_MPa",
)


def draw_job(state: JobState, issue: Issue) -> bytes:
    words, part = issue.words, state.plan.part
    headline: list[tuple[Cell, Cell]] = [(Text("document.part"), part.designation), *joint_facts(state)]
    body = [
        *_banners(state, issue),
        Heading(words, Text("document.job")),
        key_values(words, job_facts(state)),
        Heading(words, Text("document.values")),
        _values(state, issue),
        Heading(words, Text("document.steps")),
        _steps(state, issue),
    ]
    if noted := remarks(state):
        rows = [_remark(entry, text) for entry, text in noted]
        body += [Heading(words, Text("document.remarks")), table(words, None, rows, [18, 82], style=_DENSE)]
    return signed_pages(issue, headline, body)


def _banners(state: JobState, issue: Issue) -> Iterator[Flowable]:
    words, outcome = issue.words, state.outcome
    faults = [step_title(item.step) for item in state.progress.values() if item.decision]
    detail = [Text("document.see_steps", steps=faults)] if faults else []
    if state.mode != "real":
        detail.append(Text(f"document.mode.{state.mode}"))
    if state.paper:
        detail.append(Text("job.on_paper", **state.paper))
    if state.plan.procedure == "installation" and outcome not in ACCEPTED:
        detail.append(Text("document.no_certificate"))
    yield Banner(words, outcome_label(outcome, state.plan.procedure), detail, alert=outcome != "conforming")
    if held := full_load_notice(state, issue.time):
        yield Banner(words, held, Text("document.full_load_clause"), alert=True)


def _remark(entry: Entry, text: Text) -> list[Cell]:
    # A note's own words stand apart from their label, or a bilingual page would print them twice.
    words: Cell = [text, entry.data["text"]] if entry.kind == "note" else text
    return [f"{entry.local_time:%Y-%m-%d %H:%M}\n{entry.by}", words]


def _ratings(state: JobState) -> list[str]:
    """The table's ratings, where they are this joint's: not under a flange or oil, nor with other screws or torque."""
    part = state.plan.part
    if state.plan.procedure != "installation" or part.family in ("flange", "hydraulic"):
        return []
    departs = any(part.value(key).status == "entered" for key in state.plan.uses)
    shown = ("entered",) if departs else ("read", "inferred", "entered")
    return [key for key in ("Mt_kNm", "Ft_kN") if part.value(key).status in shown]


def _table_of(part: Part, key: str) -> Text:
    number = _ANNEX_TABLES.get(key)
    return Text("part.source.table", standard=STANDARD, table=number) if number else part.source()


def _values(state: JobState, issue: Issue) -> Flowable:
    part, confirmation = state.plan.part, state.progress.get("confirm_values")
    rated = _ratings(state)
    rows: list[list[Cell]] = []
    for key in dict.fromkeys([*state.plan.uses, *(key for key in (*rated, *_DESIGN_VALUES) if key in part.values)]):
        value = part.value(key)
        origin = value.origin()
        if value.status in ("read", "inferred") and not value.is_derived:
            origin = Text("job.named", name=_table_of(part, key), value=origin)
        source: list[Text] = [origin]
        if value.status == "inferred" and key in state.plan.uses:
            done = confirmation.done if confirmation and confirmation.verdict == "ok" else None
            source.append(Text("document.confirmed_by", by=done.by) if done else Text("document.not_confirmed"))
        shown = figure_value(Figure(key, value, column_unit(key)), issue.second_torque_unit)
        several = key in rated and state.plan.settings.units > 1
        rows.append([Text("document.per_unit", name=column_name(key)) if several else column_name(key), shown, source])
    header = [Text("document.quantity"), Text("document.value"), Text("document.source")]
    return table(issue.words, header, rows, [30, 17, 53], style=_DENSE)


def _steps(state: JobState, issue: Issue) -> Flowable:
    first_day = state.entries[0].local_time.date()

    def row(step: Step) -> list[Cell]:
        progress = state.progress.get(step.id)
        result = step_result(progress, issue.second_torque_unit) if progress else [Text("document.not_reached")]
        required = step_requirements(step, progress, issue.second_torque_unit, named_wrench=len(state.tools) > 1)
        time = ""
        if progress and progress.done:
            local = progress.done.local_time
            time = f"{local:%H:%M}" if local.date() == first_day else f"{local:%m-%d %H:%M}"
            time += f"\n{progress.done.by}" if len(state.people) > 1 else ""
        return [step_basis(step), step_title(step), required, result, time]

    header = [Text(f"document.column.{name}") for name in ("clause", "step", "required", "result", "time")]
    return table(issue.words, header, [row(step) for step in state.steps], [14, 22, 22, 35, 7], style=_DENSE)
