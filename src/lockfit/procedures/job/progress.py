"""What has happened on one step."""

from dataclasses import dataclass, field
from typing import Literal

from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.steps import Step, Verdict

Phase = Literal["answer", "decide", "mismatch", "set_wrench", "screws", "ask_again", "done"]
"""What a step needs next."""


@dataclass
class Round:
    """One time round the ring."""

    screws: list[int] = field(default_factory=list)
    """Those confirmed one by one."""
    as_whole: bool = False
    """The rest were confirmed together."""
    again: bool | None = None


@dataclass
class Progress:
    step: Step
    order: tuple[int, ...] = ()
    answers: list[Entry] = field(default_factory=list)
    """Every attempt, the superseded ones included."""
    wrench_set: bool = False
    rounds: list[Round] = field(default_factory=lambda: [Round()])
    decision: Entry | None = None
    """A deviation or a rejection."""
    done: Entry | None = None

    @property
    def phase(self) -> Phase:
        step, this_round = self.step, self.rounds[-1]
        if self.done:
            return "done"
        if step.kind == "tighten":
            if step.sets_wrench and not self.wrench_set:
                return "set_wrench"
            return "ask_again" if this_round.as_whole or len(this_round.screws) == len(self.order) else "screws"
        if step.objection or self.verdict == "out":
            return "decide"
        return "mismatch" if self.verdict == "mismatch" else "answer"

    @property
    def begun(self) -> bool:
        """Whether any screw of this pass has been confirmed, alone or with the rest."""
        return bool(self.rounds[0].screws) or self.rounds[0].as_whole

    @property
    def next_screw(self) -> int | None:
        return self.order[len(self.rounds[-1].screws)] if self.phase == "screws" else None

    @property
    def choice(self) -> str:
        return str(self.answers[-1].data.get("choice", "")) if self.answers else ""

    @property
    def readings(self) -> dict[str, str]:
        return dict(self.answers[-1].data.get("readings", {})) if self.answers else {}

    @property
    def verdict(self) -> Verdict | None:
        """Of the latest answer."""
        return verdict_of(self.step, self.answers[-1]) if self.answers else None

    @property
    def deviated(self) -> bool:
        return self.decision is not None and self.decision.kind == "deviation"

    @property
    def rejected(self) -> bool:
        return self.decision is not None and self.decision.kind == "reject"


def verdict_of(step: Step, answer: Entry) -> Verdict:
    if step.kind == "choose":
        return next(option.verdict for option in step.options if option.key == answer.data["choice"])
    return "ok" if all(item.accepts(answer.data["readings"]) for item in step.fields) else "out"
