"""Whether the laptop's clock agrees with the dates that the logbook already holds, those of its keys among them."""

from datetime import datetime, timedelta

from lockfit.assistant.laptop.clock import is_ahead
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import timestamp
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment
from lockfit.procedures.text.typed import parse_date

LONG_GAP = timedelta(days=21)

_CONFIRMED = "clock_confirmed"


def clock_behind(workspace: Workspace) -> Text | None:
    """Either this clock is wrong now, or a clock was wrong when the record was made. Only a person can tell."""
    now, known = workspace.clock.now(), _latest_known(workspace)
    if known is None or not is_ahead(known, now):
        return None
    return Text("clock.behind", now=moment(now), known=moment(known.astimezone(now.tzinfo)))


def long_gap(workspace: Workspace) -> Text | None:
    """A clock that is ahead looks just like a laptop that lay unused, so this only asks for a glance at the date."""
    now, known = workspace.clock.now(), _latest_known(workspace)
    if known is None or now - known < LONG_GAP:
        return None
    return Text("clock.long_gap", today=now.date(), days=(now - known).days)


def require_believable_clock(workspace: Workspace) -> None:
    """For whatever goes by today's date: a tool's expiry, a signature, a revocation."""
    if problem := clock_behind(workspace):
        raise LockfitError("clock.refused", problem=problem)


def confirm_clock(workspace: Workspace, typed_today: str) -> None:
    """Someone who can see a calendar says what day it is. The later dates known so far then stop counting."""
    now, logbook, field = workspace.clock.now(), workspace.logbook, Text("clock.today")
    if (today := parse_date(typed_today, field)) != now.date():
        raise LockfitError("clock.is_wrong", field=field, today=today, now=moment(now))
    with logbook.transaction():
        disbelieved = logbook.latest_time() or timestamp(now)
        logbook.set_local(_CONFIRMED, f"{timestamp(now)} {disbelieved} {logbook.last_position()}")


def _latest_known(workspace: Workspace) -> datetime | None:
    logbook = workspace.logbook
    latest = logbook.latest_time()
    if confirmed := logbook.local(_CONFIRMED):
        confirmed_at, disbelieved, position = confirmed.split()
        since = logbook.time_of_last_entry(int(position))
        latest = max(confirmed_at, since, latest if latest > disbelieved else "")
    return datetime.fromisoformat(latest) if latest else None
