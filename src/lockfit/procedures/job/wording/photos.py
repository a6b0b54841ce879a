"""Photos in words."""

from collections.abc import Sequence
from dataclasses import replace

from lockfit.procedures.job.entry_kinds import Logged
from lockfit.procedures.job.findings import Finding
from lockfit.procedures.job.photos import JobPhoto
from lockfit.procedures.job.state_fold import StateFold
from lockfit.procedures.job.wording.entries import entry_text
from lockfit.procedures.job.wording.results import finding_place
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text

_LONGEST_QUOTE = 60


def photo_name(photo: JobPhoto) -> Text:
    return Text("photo.numbered", number=photo.number)


def photo_references(photos: Sequence[JobPhoto]) -> list[Text]:
    """One line, or none."""
    key = "photo.see_several" if photos[1:] else "photo.see_one"
    return [Text(key, numbers=[photo.number for photo in photos])] if photos else []


def finding_label(state: StateFold, finding: Finding) -> Text:
    """Just enough to tell it from the others. Its whole story stands with the findings."""
    raised = finding.raised
    if finding.problem:
        line = " ".join(finding.problem.text.split())
        start = line if len(line) <= _LONGEST_QUOTE else f"{line[:_LONGEST_QUOTE]}…"
        raised = Logged(raised.entry, replace(finding.problem, text=start))
    return Text("photo.of_finding", what=entry_text(state.plan, raised), place=finding_place(finding))


def photo_place(state: StateFold, photo: JobPhoto) -> Text:
    place = step_title(photo.step) if photo.step else Text("finding.whole_job")
    if photo.before_restart:
        return Text("photo.before_restart", place=place)
    if photo.data.finding is None:
        return place
    finding = next((item for item in state.findings if item.raised.entry.seq == photo.data.finding), None)
    return finding_label(state, finding) if finding else Text("photo.of_withdrawn_finding", place=place)
