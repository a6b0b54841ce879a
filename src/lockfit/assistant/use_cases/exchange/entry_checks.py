"""What an entry from elsewhere, and the job it belongs to, must pass before the logbook takes it."""

from collections.abc import Sequence

from lockfit.assistant.logbook.job_rows import summarise
from lockfit.assistant.use_cases.exchange.bundle import MALFORMED, Refusal
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.branches import all_branches, live_branches
from lockfit.procedures.job.entry import Entry, canonical_json, timestamp
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording import job
from lockfit.procedures.messages import Text

_LARGEST_NUMBER = 2**53


def read_entry(body: str) -> Entry:
    try:
        entry = Entry.parse(body)
        # JSON can spell what neither SQLite nor a screen can take: NaN, half a character, the year 1.
        canonical_json(entry[:-2]).encode()
        if not (is_count(entry.seq) and entry.at == timestamp(entry.time) and "1900" < entry.at < "9000"):
            raise ValueError
    except MALFORMED as error:
        if isinstance(error, LockfitError) and error.key == "job.entry_too_new":
            raise Refusal(error.key, **error.text.params) from None
        raise Refusal("exchange.entry_malformed") from None
    return entry


def is_count(number: object) -> bool:
    return type(number) is int and 0 <= number < _LARGEST_NUMBER


def replayed(job_id: str, entries: Sequence[Entry]) -> list[JobState]:
    """The job's live branches, once every branch, set aside or not, has been replayed under the job's rules."""
    try:
        if sum(not entry.prev for entry in entries) > 1:
            raise ValueError
        states = {branch[-1].hash: JobState(branch) for branch in all_branches(entries)}
        live = [states[branch[-1].hash] for branch in live_branches(entries)]
        for state in states.values():
            _require_showable(state)
    except MALFORMED as error:
        broken = isinstance(error, LockfitError) and error.key == "job.chain_broken"
        raise Refusal("exchange.job_chain" if broken else "exchange.job_replay", job=shown(job_id)) from None
    if live[0].mode != "real":
        raise Refusal("exchange.job_not_real", job=shown(job_id))
    return live


def shown(name: str) -> str:
    """A name from elsewhere, fit for one line of a message."""
    return "".join(character if character.isprintable() else "?" for character in name[:40])


def _require_showable(state: JobState) -> None:
    """The rules check what they act on. Lists and records also read the rest, so read it here first."""
    if not isinstance(summarise(state).designation, str):
        raise TypeError
    job.job_heading(state).render()
    for step in state.plan.steps:
        step.with_frozen_words()
        for figure in step.figures:
            Text(figure.name).render()
    for _, text in job.described_entries(state):
        text.render()
