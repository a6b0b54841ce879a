"""Every photo that an entry names: its file is there, and is the one that was attached."""

from lockfit.assistant.logbook.auditing import FiledEntries
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.use_cases.audit.findings import AuditFinding, Report, entry_name
from lockfit.assistant.use_cases.photos.stored import photo_named_in
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text


def check_photos(logbook: Logbook, report: Report) -> None:
    for position, stream, seq, body in FiledEntries(logbook).perhaps_naming_photos():
        if not (digest := photo_named_in(body.decode(errors="replace"))):
            continue
        report.photos.add(digest)
        try:
            logbook.file(digest)
        except LockfitError as error:
            if error.key != "logbook.file_damaged":
                raise
            text = Text("photo.audit_damaged", entry=entry_name(stream, seq))
            report.add(AuditFinding("photo", text, stream, seq, position))
