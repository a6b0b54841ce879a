"""What a re-torque or a check takes over from the joint's installation."""

from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.entry_kinds import Note
from lockfit.procedures.job.wording.job import Remark, findings_and_notes
from lockfit.procedures.messages import STORED_LANGUAGES, Frozen, Text
from lockfit.procedures.text.symbols import spans_of

_MOST_SHOWN, _LONGEST = 8, 300


def installation_findings(workspace: Workspace, installation: str, *, lasting_only: bool) -> tuple[Text, ...]:
    """Then its notes. Whoever puts a wrench on a screw must know that it was replaced, or never reached its torque."""
    state = workspace.jobs.branches(installation)[0]
    lasting = {finding.raised.entry.seq for finding in state.findings if finding.remedy != "put_right"}
    remarks = [
        item for item in findings_and_notes(state, cite_photos=False) if item.entry.seq in lasting or not lasting_only
    ]
    found = sorted(remarks, key=lambda remark: remark.entry.kind == Note.kind)
    more = [Text("joint.retorque_more", count=len(found) - _MOST_SHOWN, job=installation)] * (len(found) > _MOST_SHOWN)
    return (*map(_in_brief, found[:_MOST_SHOWN]), *more)


def _in_brief(remark: Remark) -> Text:
    """It holds a user's words, so nothing will look for symbols in it later: they are spelt out here."""
    text = Text("joint.retorque_found", label=remark.label, story=remark.lines)
    whole = (" ".join("".join(span.text for span in spans_of(text, lang)).split()) for lang in STORED_LANGUAGES)
    english, chinese = (line if len(line) <= _LONGEST else line[:_LONGEST] + "…" for line in whole)
    return Frozen(english, chinese, verbatim=True)
