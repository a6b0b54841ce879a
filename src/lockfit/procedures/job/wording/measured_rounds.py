"""What was measured in each round of each pass, ready for a page."""

from dataclasses import dataclass
from statistics import mean

from lockfit.procedures.job.entry_kinds import Pull
from lockfit.procedures.job.pulls import Band, band_of
from lockfit.procedures.job.state_fold import StateFold
from lockfit.procedures.job.step_progress import Round
from lockfit.procedures.job.steps import Tighten
from lockfit.procedures.job.wording.entries import tool_text
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import exact, rounded


@dataclass(frozen=True)
class MeasuredRound:
    step: Tighten
    title: Text
    stands: bool
    """False for a round of an attempt that was superseded."""
    band: Band
    screws: list[int]
    """All of the pass, in rising order."""
    final: list[Pull]
    """For each measured screw, the pull that it was left at."""
    superseded: list[Pull]
    """Those after which the screw was pulled again, or was confirmed by key."""
    by_key: list[int]

    @property
    def tools(self) -> list[str]:
        return list(dict.fromkeys(tool_text(pull.measurement) for pull in (*self.final, *self.superseded)))

    def spread(self) -> Text | None:
        if not (torques := [pull.measurement.value for pull in self.final]):
            return None
        average = rounded(float(mean(map(exact, torques))), 2)
        return Text("measured.spread", lowest=min(torques), highest=max(torques), mean=average)


def round_title(step: Tighten, number: int) -> Text:
    return Text("measured.in_round", title=step_title(step), number=number) if step.repeats else step_title(step)


def measured_rounds(state: StateFold) -> list[MeasuredRound]:
    return [
        MeasuredRound(
            step,
            round_title(step, number) if stands else Text("rework.superseded_title", title=round_title(step, number)),
            stands,
            band_of(state.plan, step),
            sorted(progress.order),
            final := _final_pulls(one_round),
            [pull for pull in one_round.pulls if pull not in final],
            sorted(turn.screw for turn in one_round.turns if not turn.measurement),
        )
        for progress in state.step_tracker.all_progress
        if isinstance(step := progress.step, Tighten)
        for stands in [progress is state.progress.get(step.id)]
        for number, one_round in enumerate(progress.rounds, 1)
        if one_round.pulls
    ]


def _final_pulls(one_round: Round) -> list[Pull]:
    turns = {turn.screw: turn for turn in one_round.turns}
    last = {pull.screw: pull for pull in one_round.pulls}
    return [
        pull
        for screw, pull in sorted(last.items())
        if screw not in turns or turns[screw].measurement == pull.measurement
    ]
