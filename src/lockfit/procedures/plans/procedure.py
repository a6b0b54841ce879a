"""All that the rest of Lockfit knows of a procedure. Menus, forms, filters and documents derive from this record."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeVar

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.details import Work as Work
from lockfit.procedures.job.entry_kinds import Abandon, Answer
from lockfit.procedures.job.findings import Finding
from lockfit.procedures.job.hazards import Hazard
from lockfit.procedures.job.outcomes import ACCEPTED, FAILURES, Outcome
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.screws import conditions
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.state_fold import StateFold
from lockfit.procedures.job.steps import Step
from lockfit.procedures.messages import Text, area_messages

JointStatus = Literal["listed", "in_service", "failed", "rejected", "stuck", "removed"]
Question = Literal["wrench", "low_wrench", "gauges", "runout", "drawing", "jacking_holes"]
_SKIN_DEEP = (("check.protection", "bad"), ("check.corrosion", "surface"))
_NO_FAULT = ("cannot", "wrong_part")


class Steps(NamedTuple):
    steps: list[Step]
    uses: tuple[str, ...]
    """The part's values that the steps rest on."""
    hazards: tuple[Hazard, ...] = ()


class DocumentKind(NamedTuple):
    name: str
    """Its title is the message `document.kind.<name>`."""
    prefix: str
    """The two letters that its numbers begin with."""
    certifies: bool = False
    """Only an accepted job gets one."""


JOB_RECORD = DocumentKind("job_record", "JR")


@dataclass(frozen=True)
class Procedure:
    name: str
    build: Callable[[Part, Settings], Steps]
    work: Work
    """All but `fit` take the joint's values as installed, where the logbook has them, and not the catalogue's."""
    asks: tuple[Question, ...] = ()
    """What its form asks, besides the job's details and the part."""
    leaves: Mapping[Outcome, JointStatus] = field(default_factory=dict)
    """What each outcome makes of the joint. Any other leaves it as it was."""
    disturbs_from: tuple[str, ...] = ()
    """Once a job has reached a step with one of these texts, abandoning it does not leave the joint as it was."""
    document: DocumentKind = JOB_RECORD
    has_sheet: bool = False
    inspects: bool = False
    """See `Plan.inspects`. Such a job need not be signed, so it does not wait on the home screen for that."""
    completes_fitting: bool = False
    """It shows what the installation found, and is the work for which a method or a joint sets a time."""
    rank: int = 100
    """Its place in menus."""

    @property
    def on_a_joint(self) -> bool:
        return self.work != "inspect"

    def plan(self, part: Part, settings: Settings) -> Plan:
        steps, uses, hazards = self.build(part, settings)
        steps = [_for_part(step, part) for step in steps]
        hazards = tuple(replace(item, warning=_for_part(item.warning, part)) for item in hazards)
        cautions = part.cautions if self.work == "fit" else ()
        return Plan(self.name, part, settings, tuple(steps), uses, self.inspects, hazards, cautions)

    def document_for(self, outcome: str) -> DocumentKind:
        earned = outcome in ACCEPTED if self.document.certifies else outcome not in ("open", "abandoned")
        return self.document if earned else JOB_RECORD

    def has_disturbed(self, state: StateFold) -> bool:
        reached = any(progress.step.text in self.disturbs_from for progress in state.step_tracker.all_progress)
        return reached and not self.is_withdrawn(state)

    def is_untouched(self, state: StateFold) -> bool:
        """Nothing is recorded as fitted, loosened or found at fault, so the job can still prove to be a slip."""
        worked = (
            item for item in state.step_tracker.all_progress if item.step.text in self.disturbs_from and item.done
        )
        found = self.work == "service" and any(item.what not in _NO_FAULT for item in state.findings)
        return not (found or any(worked) or any(item.begun for item in state.step_tracker.all_progress))

    def is_withdrawn(self, state: StateFold) -> bool:
        """It named the wrong joint or part, and says nothing of any."""
        last = state.last_action.data if state.last_action else None
        return isinstance(last, Abandon) and last.in_error and self.is_untouched(state)

    def effect(self, state: StateFold) -> JointStatus | None:
        """What the job has made of its joint. Walking away from loose screws or a known fault counts as failing."""
        outcome, disturbed = state.outcome, self.has_disturbed(state)
        if outcome == "abandoned" and (disturbed or (self.work == "service" and _leaves_a_fault(state))):
            outcome = "not_conforming"
        untouched = self.work == "remove" and outcome == "not_conforming" and not disturbed
        return None if untouched else self.leaves.get(outcome)

    def leaves_unfit(self, state: StateFold) -> bool:
        """Whether it leaves a part in its joint that cannot be relied on. Rust that is only skin deep is no reason."""
        if self.effect(state) not in FAILURES:
            return False
        if self.work != "service":
            return self.has_disturbed(state)
        faults = (item for item in state.findings if item.remedy in ("failed", None))
        return not all(map(_is_skin_deep, faults)) or _leaves_loose_screws(state)


def _leaves_a_fault(state: StateFold) -> bool:
    """One that is undecided, or a new screw that has not had all its passes."""
    is_undecided = any(item.what not in _NO_FAULT for item in state.step_tracker.open_findings)
    return is_undecided or _leaves_loose_screws(state)


def _leaves_loose_screws(state: StateFold) -> bool:
    return bool(conditions(state.step_tracker) & {"slack", "staged", "tight"})


def _is_skin_deep(finding: Finding) -> bool:
    answer = finding.raised.data
    return isinstance(answer, Answer) and finding.step is not None and (finding.step.text, answer.choice) in _SKIN_DEEP


# Fitting a shared step to its part: no clause outside the standard, and no screws where there is a nut.

_AnyStep = TypeVar("_AnyStep", bound=Step)


def _for_part(step: _AnyStep, part: Part) -> _AnyStep:
    step = step if part.is_standard else uncited(step)
    return _with_a_nut(step) if part.family == "nut" else step


def uncited(step: _AnyStep) -> _AnyStep:
    """What the standard asks of its own parts is only usual practice for any other."""
    return replace(step, clause="", practice=True) if step.clause else step


def _with_a_nut(step: _AnyStep) -> _AnyStep:
    """The message `nut.<key>` takes the place of `<key>`."""
    keys = (key.rpartition(".") for key in area_messages("nut"))
    words = {name: Text(f"nut.{stem}.{name}") for stem, _, name in keys if stem == step.text}
    return replace(step, words={**words, **step.words})
