"""The top of page 1: the outcome, the joint and the job, beside the QR code and the ring."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from lockfit.procedures.job.as_fitted import ratings
from lockfit.procedures.job.entry_kinds import Abandon, Pull
from lockfit.procedures.job.outcomes import ACCEPTED
from lockfit.procedures.job.photos import photos_of
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.entries import number_runs
from lockfit.procedures.job.wording.job import job_facts, joint_facts, outcome_label
from lockfit.procedures.job.wording.results import finding_number
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import procedure_named
from lockfit.procedures.plans.notices import job_notices
from lockfit.reports.issue import Issue, supersession
from lockfit.reports.job_document.ring import ring_drawings
from lockfit.reports.job_document.sections import section
from lockfit.reports.job_document.values import withholds_rating
from lockfit.reports.page.blocks import Banner, TitleBlock
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import BODY, DENSE, LABEL, STRONG
from lockfit.reports.page.tables import Cell, Table, side_by_side, stack
from lockfit.reports.page.wording import Wording

_RINGS_IN_A_ROW = 4


def head(state: JobState, issue: Issue, annexes: Sequence[Text]) -> list[Flowable]:
    """One ring stands under the QR code. Several stand side by side, where they take less of the page."""
    words, shown = issue.words, ring_drawings(state, issue.words)
    under_code, across = (shown[0], []) if len(shown) == 1 else ([], shown)
    issued = Paragraph(words, f"{issue.organisation}  ·  {issue.number}", BODY)
    below = [issued, *_banners(state, issue), _facts(state, issue, annexes)]
    rows = (across[at : at + _RINGS_IN_A_ROW] for at in range(0, len(across), _RINGS_IN_A_ROW))
    return [
        TitleBlock(words, issue.title, below, issue.qr_text, issue.logo, under_code),
        *(_row(words, r) for r in rows),
    ]


def _row(words: Wording, shown: list[list[Flowable]]) -> Flowable:
    margin = (_RINGS_IN_A_ROW - len(shown)) / 2
    if not margin:
        return side_by_side(words, shown, [1] * len(shown))
    return side_by_side(words, [None, *shown, None], [margin, *[1] * len(shown), margin])


def notices(state: JobState, issue: Issue) -> Iterator[Flowable]:
    """Whatever qualifies the whole document, and may be too long for its head."""
    for label, replaced in supersession(issue):
        yield section(issue.words, [label], [[replaced]])
    if state.outcome == "abandoned":
        yield section(issue.words, [Text("document.why_abandoned")], [[state.logged(Abandon)[-1].data.reason]])
    if state.plan.cautions:
        is_fitting = procedure_named(state.plan.procedure).work == "fit"
        heading = Text("document.cautions" if is_fitting else "document.installation_findings")
        yield section(issue.words, [heading], [[caution] for caution in state.plan.cautions])


def _banners(state: JobState, issue: Issue) -> Iterator[Flowable]:
    words, outcome = issue.words, state.outcome
    said = {notice.name: notice.text for notice in job_notices(state, issue.time)}
    held = said.pop("full_load", None)  # it has a banner of its own
    provisos = _provisos(state, list(said.values()))
    yield Banner(words, outcome_label(outcome, state.plan.procedure), provisos, alert=outcome != "conforming")
    if held:
        yield Banner(words, held, Text("document.full_load_clause"), alert=True)


def _provisos(state: JobState, said: list[Text]) -> list[Text]:
    procedure = procedure_named(state.plan.procedure)
    faults = [finding_number(state.findings, finding) for finding in state.findings if finding.remedy != "put_right"]
    lines = [Text(f"document.see_{'several' if faults[1:] else 'one'}", numbers=number_runs(faults))] if faults else []
    if state.mode != "real":
        lines.append(Text(f"document.mode.{state.mode}"))
        lines += [Text("document.simulated")] * any(pull.data.measurement.is_simulated for pull in state.logged(Pull))
    lines += said
    if procedure.document.certifies and state.outcome not in ACCEPTED:
        lines.append(Text("document.no_certificate"))
    elif withholds_rating(state):
        lines.append(Text("document.no_rating"))
    elif procedure.document.certifies and any(rating.why for rating in ratings(state.plan).values()):
        lines.append(Text("document.reduced_rating"))
    return lines


def _facts(state: JobState, issue: Issue, annexes: Sequence[Text]) -> Flowable:
    words = issue.words
    joint = [(Text("document.part"), state.plan.part.designation), *joint_facts(state)]
    facts: list[tuple[Text, Cell]] = [
        *((label, Paragraph(words, fact, STRONG)) for label, fact in joint),
        *job_facts(state),
    ]
    if annexes:
        facts.append((Text("document.annex"), Text("job.plain", text=annexes)))
    if photos := photos_of(state):
        facts.append((Text("photo.photos"), Text("photo.in_annex", count=len(photos))))
    label_share = 0.34 if words.languages[1:] else 0.25
    rows = [[stack(words, label, LABEL), stack(words, fact, DENSE)] for label, fact in facts]
    return Table(rows, [label_share, 1 - label_share], tight=True)
