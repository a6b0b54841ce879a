"""A batch in words. Shared by the screen, the commands and the report, so that they cannot disagree."""

from collections.abc import Sequence
from datetime import datetime

from lockfit.procedures.inspection.batch import Batch, BatchState
from lockfit.procedures.messages import Text
from lockfit.procedures.sampling import EVERY_UNIT
from lockfit.procedures.times import moment

Fact = tuple[Text, Text | str]


def batch_facts(batch: Batch) -> list[Fact]:
    return [
        (Text("batch.maker"), batch.maker),
        (Text("batch.date"), batch.date),
        (Text("batch.serials"), serial_span(batch.serials)),
        (Text("batch.duty"), Text(f"batch.duties.{batch.settings.duty}")),
        (Text("batch.drawing"), batch.drawing),
        *(
            (Text("batch.corrected"), Text("batch.correction", time=_time(c["at"]), by=c["by"], reason=c["reason"]))
            for c in batch.corrections
        ),
    ]


def occasion(batch: Batch) -> Text:
    return Text(f"batch.reasons.{batch.reason}")


def serial_span(serials: Sequence[str]) -> Text:
    if len(serials) <= 3:
        return Text("job.plain", text=serials)
    return Text("batch.in_all", first=serials[0], last=serials[-1], count=len(serials))


def verdict(state: BatchState) -> Text:
    standing = state.standing
    name = Text(f"batch.round.{standing.round}")
    if standing.outcome == "open":
        return Text("batch.verdict.open", round=name, count=len(standing.due) or standing.to_draw)
    if standing.outcome == "not_conforming":
        return Text("batch.verdict.not_accepted")
    return Text("batch.verdict.all_passed" if standing.round == EVERY_UNIT else "batch.verdict.accepted", round=name)


def tally(state: BatchState, most_named: int = 12) -> list[Text]:
    passed, rejected = state.units("passed"), state.units("rejected")
    rest = len(state.batch.serials) - len(passed) - len(rejected)
    lines = [Text("batch.counts", passed=len(passed), rejected=len(rejected), rest=rest)]
    return [*lines, Text("batch.stay_rejected", serials=some_of(rejected, most_named))] if rejected else lines


def some_of(serials: Sequence[str], most: int = 12) -> list[Text | str]:
    more = [Text("batch.and_more", count=len(serials) - most)] if serials[most:] else []
    return [*serials[:most], *more]


def trail(state: BatchState) -> list[tuple[Text, Text, Text | str]]:
    """Each round: its name, how its units were picked, and how they fared."""
    rows: list[tuple[Text, Text, Text | str]] = []
    for draw in state.draws:
        how = Text("batch.drawn", count=len(draw.serials), out_of=draw.out_of, time=_time(draw.at), by=draw.by)
        units = [Text("batch.unit_result", serial=s, result=unit_status(state, s)) for s in draw.serials]
        rows.append((Text(f"batch.round.{draw.round}"), how, Text("job.plain", text=units)))
    if state.standing.round == EVERY_UNIT:
        why = Text("batch.routine_rule" if state.batch.is_routine else "batch.after_two_failures")
        rows.append((Text("batch.round.3"), why, tally(state)[0]))
    return rows


def unit_status(state: BatchState, serial: str) -> Text:
    result, standing = state.results[serial], state.standing
    is_due = standing.round == EVERY_UNIT or serial in standing.due
    return Text("batch.result.due" if result == "uninspected" and is_due else f"batch.result.{result}")


def _time(stored: str) -> str:
    return moment(datetime.fromisoformat(stored))
