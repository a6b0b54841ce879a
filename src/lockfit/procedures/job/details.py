"""The details that are typed for a job, each declared once. Forms, commands, sheets, documents and exports follow."""

from dataclasses import dataclass
from typing import Literal

from lockfit.procedures.messages import Text

Work = Literal["fit", "service", "remove", "inspect"]
"""Putting a part into a joint, working on it there, taking it out, or inspecting a unit that is in no joint."""
ENVIRONMENTS = ("indoor", "outdoor", "corrosive")
"""Mildest first."""


@dataclass(frozen=True)
class Detail:
    name: str
    """Its label is the message `job.joint.<name>`."""
    asked_for: tuple[Work, ...]
    """Work on a fitted part starts from its joint, and an inspection from its batch. These know their own names."""
    offered_again: bool
    """The next job's form begins with this job's answer."""
    choices: tuple[str, ...] = ()
    """Each is the message `job.<name>.<choice>`. Such a detail is a setting of the joint, which is not printed."""
    required: bool = False

    @property
    def label(self) -> Text:
        return Text(f"job.joint.{self.name}")


DETAILS = (
    Detail("machine", asked_for=("fit", "remove"), offered_again=True, required=True),
    Detail("position", asked_for=("fit", "remove"), offered_again=False),
    Detail("work_order", asked_for=("fit", "service", "remove", "inspect"), offered_again=True),
    Detail("serial", asked_for=("fit", "remove"), offered_again=False),
    Detail("environment", asked_for=("fit",), offered_again=True, choices=ENVIRONMENTS),
)
PRINTED = tuple(detail for detail in DETAILS if not detail.choices)


def details_for(work: Work) -> list[Detail]:
    return [detail for detail in DETAILS if work in detail.asked_for]
