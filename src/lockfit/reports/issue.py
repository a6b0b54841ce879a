"""What every signed document shares: its number, its signer, and the blocks that show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from reportlab.platypus import Flowable

from lockfit.procedures.catalogue.part import STANDARD
from lockfit.procedures.messages import Text
from lockfit.procedures.times import moment
from lockfit.reports.page.blocks import Heading, TitleBlock
from lockfit.reports.page.document import WATERMARKS, build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SMALL
from lockfit.reports.page.tables import Cell, key_values
from lockfit.reports.page.wording import Wording


@dataclass(frozen=True)
class Issue:
    kind: str
    """Its title is the message `document.kind.<kind>`."""
    number: str
    organisation: str
    signer: str
    time: datetime
    mode: str
    record_hash: str
    qr_text: str
    words: Wording
    paper: str = "A4"
    second_torque_unit: str = "none"
    supersedes: tuple[str, ...] = ()
    supersede_reason: str = ""
    needs_countersignature: bool = False


def signed_pages(issue: Issue, headline: Sequence[tuple[Cell, Cell]], body: Sequence[Flowable]) -> bytes:
    """The title with its QR code, then `body`, then how to check the signature. Not yet signed."""
    words, title = issue.words, Text(f"document.kind.{issue.kind}")
    facts = [(Text("document.number"), issue.number), *headline, (Text("document.organisation"), issue.organisation)]
    if issue.needs_countersignature:
        facts.append((Text("document.countersignature"), Text("document.needs_countersignature")))
    story = [
        TitleBlock(words, title, key_values(words, facts, label_share=0.3), issue.qr_text),
        *body,
        Heading(words, Text("document.signature")),
        key_values(words, _signature_facts(issue)),
        Paragraph(words, Text("document.how_to_verify"), SMALL),
    ]
    return build_pdf(
        story,
        title,
        issue.number,
        issue.paper,
        WATERMARKS[issue.mode],
        words=words,
        now=issue.time,
        organisation=issue.organisation,
        footer=STANDARD,
    )


def _signature_facts(issue: Issue) -> list[tuple[Cell, Cell]]:
    facts: list[tuple[Cell, Cell]] = [(Text("document.signed_by"), f"{issue.signer}  ·  {moment(issue.time)}")]
    if issue.supersedes:
        reason = issue.supersede_reason or Text("document.interim_replaced")
        facts.append((Text("document.supersedes"), Text("job.named", name=issue.supersedes, value=reason)))
    return [*facts, (Text("document.record_hash"), issue.record_hash)]
