"""A tool as a job freezes it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lockfit.procedures.job.stored import since
from lockfit.procedures.tools.dial import Dial


@dataclass(frozen=True)
class SingleTool:
    id: str
    kind: str
    low: float | None
    high: float | None
    calibrated: str
    expires: str
    """Empty for a tool that is not in the register."""
    retired: bool
    dial: Dial = since(2, Dial())

    @property
    def sort(self) -> str:
        """Its kind as people name it, which tells a multiplier or a hydraulic wrench from a hand wrench."""
        return self.dial.drive if self.kind == "wrench" else self.kind

    def covers(self, value: float) -> bool:
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)


@dataclass(frozen=True)
class JobTool(SingleTool):
    parts: tuple[SingleTool, ...] = since(2, ())
    """A wrench and the multiplier that it drives, which work as one tool but are calibrated each on its own."""

    @property
    def singles(self) -> tuple[SingleTool, ...]:
        return self.parts or (self,)


class Hand(NamedTuple):
    """Someone at the ring, and their wrench, if the pass takes one."""

    by: str
    wrench: str
    dial: Dial


def singles(tools: Iterable[JobTool]) -> list[SingleTool]:
    """Each calibrated tool once, although a wrench may have worked both alone and with a multiplier."""
    return list({(one.id, one.calibrated, one.dial): one for tool in tools for one in tool.singles}.values())


def dial_of(tools: Iterable[JobTool], wrench: str) -> Dial:
    """`tools` has the latest named first."""
    return next((tool.dial for tool in tools if tool.kind == "wrench" and tool.id == wrench), Dial())
