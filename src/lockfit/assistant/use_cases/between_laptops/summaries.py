"""The summaries of incoming jobs, worked out before the logbook is locked."""

from collections.abc import Sequence

from lockfit.assistant.logbook.job_rows import job_rows
from lockfit.assistant.logbook.transfer import Incoming
from lockfit.assistant.use_cases.between_laptops.entry_checks import shown
from lockfit.assistant.use_cases.between_laptops.refusal import MALFORMED, Refusal
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.state import JobState


def stage_summary(incoming: Incoming, branches: Sequence[JobState]) -> None:
    try:
        incoming.summarise(job_rows(*branches))
    except MALFORMED as error:
        if isinstance(error, LockfitError) and error.key.startswith("logbook.") and error.key != "logbook.failed":
            raise  # the disk's fault; `logbook.failed` is SQLite refusing a value
        raise Refusal("exchange.job_replay", job=shown(branches[0].id)) from None
